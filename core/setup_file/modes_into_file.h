// Puts the modes of a tap test into a setup file.
#pragma once

#include "core/process/setup.h"

#include <filesystem>

namespace chatter {

/// They replace what that place had, and `spread` widens the uncertainty where it is larger. A file that
/// does not exist gets an example process. Returns warnings. Throws Error, and then leaves the file as it
/// was.
std::vector<std::string> putModesIntoFile(const std::filesystem::path& file, TapPlace place,
                                          std::span<const Mode> modes, const Uncertainty& spread);

/// Through withRing, into a file that exists. Returns and throws likewise.
[[nodiscard]] std::vector<std::string> putRingIntoFile(const std::filesystem::path& file,
                                                       std::span<const Mode> heard);

} // namespace chatter
