// A frequency response as a file holds it, and the formats that give one.
#pragma once

#include "core/dynamics/frf.h"

#include <filesystem>
#include <optional>
#include <string>

namespace chatter {

inline constexpr std::size_t mostFrfLines = 1'000'000; // far beyond any analyser's

struct StoredFrf {
    std::vector<double> frequenciesHz;
    std::vector<std::complex<double>> values;
    std::vector<double> coherence;     ///< empty, or one for each value
    std::string unit;                  ///< as written, such as "g/N"; empty if there is none
    std::optional<double> usableHz;    ///< up to which the analyser's filter passes
    std::vector<std::string> comments; ///< lines of the header
    std::vector<std::string> warnings;
};

/// False too for what is no table of numbers.
bool isFrfText(const std::filesystem::path& path);
/// Of a workbook, the sheet named, or else the first that holds a response.
StoredFrf readFrfText(const std::filesystem::path& path, const std::optional<std::string>& sheet);
void writeFrfCsv(const Frf& frf, const std::vector<std::string>& comments, const std::filesystem::path& path);

bool isFrfUff(const std::filesystem::path& path);
StoredFrf readFrfUff(const std::filesystem::path& path);
/// With at most three comments.
void writeFrfUff(const Frf& frf, const std::vector<std::string>& comments, const std::filesystem::path& path);

} // namespace chatter
