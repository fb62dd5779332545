// Frequency responses in files: UFF 58, CutPro, Testlab text, and three columns of text.
#pragma once

#include "core/dynamics/frf.h"

#include <filesystem>
#include <optional>
#include <string>

namespace chatter {

struct FrfOptions {
    /// Of the response, for each newton: "m/s2", "g", "m/s" or "m". Overrules the file's.
    std::optional<std::string> responseUnit;
    /// Of a workbook with several responses: a name, or a number from 1. Else the first, with a warning.
    std::optional<std::string> sheet;
};

struct LoadedFrf {
    Frf frf; ///< as a receptance in SI, with its sign put right
    /// The file does not tell its unit and none was given, so it is a guess, to be confirmed by the user.
    std::optional<std::string> guessedUnit;
    std::vector<std::string> warnings;
};

/// Whether it holds a frequency response rather than a recording, by its content.
bool isFrfFile(const std::filesystem::path& file);

/// Throws Error with place and cause.
LoadedFrf loadFrf(const std::filesystem::path& file, const FrfOptions& options = {});

/// As ".uff" or ".csv". The file appears only when it is whole.
void saveFrf(const Frf& frf, const std::filesystem::path& file);

} // namespace chatter
