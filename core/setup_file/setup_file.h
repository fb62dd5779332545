// Reads setups from TOML text, from a file or from the examples built into the programs, and saves them.
#pragma once

#include "core/setup_file/setup_notes.h"

#include <filesystem>
#include <string_view>

namespace chatter {

/// Throws Error, naming `origin`, the line and the cause, for anything unknown, missing or impossible.
/// The files of measured responses are relative to the folder of `origin`.
Setup parseSetup(std::string_view text, const std::string& origin);

/// The setup in this file or, if there is no such file, the example of this name. Throws Error.
/// A setup that has no name gets that of its file.
Setup loadSetup(const std::filesystem::path& fileOrExample);

/// Whether it has modes of an example, and is no longer that example.
[[nodiscard]] bool borrowsExampleModes(const Setup& setup);

/// TOML that parses to an equal setup, with each value in as few digits as that takes.
std::string setupText(const Setup& setup);

/// A measured response that has no file gets one beside it.
/// Throws Error, and then leaves any file of that name as it was.
void saveSetup(const Setup& setup, const std::filesystem::path& file, const SetupNotes& notes = {});

} // namespace chatter
