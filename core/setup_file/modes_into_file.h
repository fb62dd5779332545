// Puts the modes of a tap test into a setup file.
#pragma once

#include "core/process/setup.h"

#include <filesystem>

namespace chatter {

/// They replace what that direction had, and `spread` widens the uncertainty where it is larger. A file that
/// does not exist gets an example process. Returns warnings. Throws Error, and then leaves the file as it
/// was.
std::vector<std::string> putModesIntoFile(const std::filesystem::path& file, Direction direction,
                                          std::span<const Mode> modes, const Uncertainty& spread);

} // namespace chatter
