// Reads setups: from TOML text, from a file, or from the examples built into the programs.
#pragma once

#include "core/dynamics/setup.h"

#include <filesystem>
#include <string_view>

namespace chatter {

/// Throws Error, naming `origin`, the line and the cause, for anything unknown, missing or impossible.
Setup parseSetup(std::string_view text, const std::string& origin);

/// The setup in this file or, if there is no such file, the example of this name. Throws Error.
/// A setup that has no name gets that of its file.
Setup loadSetup(const std::filesystem::path& fileOrExample);

} // namespace chatter
