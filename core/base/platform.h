// What the standard library cannot do with files and the process. A port replaces platform_posix.cpp.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace chatter {

/// For a C library that takes no FILE.
int descriptorOf(std::FILE* file);

/// Returns once all that was written to the file, by whatever handle, is on the disk.
std::error_code flushToDisk(std::FILE* file);

/// Never replaces a file, even one made a moment ago: that gives `errc::file_exists`.
std::error_code renameToNew(const std::filesystem::path& from, const std::filesystem::path& to);

/// Of a file or a folder.
bool mayWrite(const std::filesystem::path& path);

/// Whether this `errno` tells of a full disk or a spent quota.
bool meansDiskFull(int number);

/// Where the user's programs keep large files that can be made again. It may not exist yet.
std::filesystem::path cacheFolder();

/// Held until it is destroyed or the process dies. It binds only others who ask for the lock.
using FolderLock = std::shared_ptr<void>;
enum class IfLocked { Wait, GiveUp };
/// Null if it cannot be had.
FolderLock lockFolder(const std::filesystem::path& folder, IfLocked ifLocked);

bool errorsGoToTerminal();

/// For Ctrl-C, a request to end, and a terminal that closes. It may do only what a signal handler may.
void handleStopSignals(void (*handler)(int number));

/// From now on a write to a pipe that nobody reads fails, and does not end the program.
void surviveBrokenPipes();

} // namespace chatter
