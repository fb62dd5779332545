// Tap tests in a file: JSON, with each hit's samples as they were measured.
#pragma once

#include "core/tap/tap_test.h"

#include <filesystem>

namespace chatter {

inline constexpr int tapFileFormat = 1;
inline constexpr std::string_view tapFileEnding = ".tap";

struct TapFile {
    std::optional<TapTest> present;
    std::vector<TapTest> kept;
    std::optional<std::size_t> presentKeptAs;
};

/// Throws Error, naming the file, the place and the cause; also for a newer format.
TapFile loadTapFile(const std::filesystem::path& file);

/// Throws Error, and then leaves any file of that name as it was.
void saveTapFile(const TapFile& tests, const std::filesystem::path& file);

} // namespace chatter
