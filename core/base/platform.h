// What the standard library cannot do with files and the process. A port replaces platform_posix.cpp.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>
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

/// Where they keep what must not be lost. It may not exist yet.
std::filesystem::path dataFolder();

/// By how many seconds this computer's local time is ahead of UTC, so many seconds after 1970 began.
int utcOffsetAt(long long unixTime);

/// Held until it is destroyed or the process dies. It binds only others who ask for the lock.
using FolderLock = std::shared_ptr<void>;
enum class IfLocked { Wait, GiveUp };
/// Null if it cannot be had.
FolderLock lockFolder(const std::filesystem::path& folder, IfLocked ifLocked);

/// Tells others that this very file is being written, until it is destroyed or the process dies. It follows
/// the file through a renaming. Null on a file system without locks.
using WriterMark = std::shared_ptr<void>;
WriterMark markAsBeingWritten(const std::filesystem::path& file);
/// Nothing if that cannot be told.
std::optional<bool> isBeingWritten(const std::filesystem::path& file);

/// Or on any other that may be shared between computers, such as one in user space.
bool isOnNetworkDrive(const std::filesystem::path& path);

/// While it lives, a signal that ends the program removes this file first. See
/// removeUnfinishedFilesOnSignals().
using RemovalOnSignal = std::shared_ptr<void>;
RemovalOnSignal removeOnSignal(const std::filesystem::path& file);
/// For main(). It leaves alone the signals that the program was told to ignore.
void removeUnfinishedFilesOnSignals();
/// For a signal's handler: removes those files, and ends the program as the signal would have.
void endBySignal(int number);

/// Of a shared library, such as "avformat" 59, which stays loaded. Null if either is not there.
void* libraryFunction(std::string_view library, int version, const char* name);

bool errorsGoToTerminal();

/// For Ctrl-C, a request to end, and a terminal that closes. It may do only what a signal handler may.
void handleStopSignals(void (*handler)(int number));

/// From now on a write to a pipe that nobody reads fails, and does not end the program.
void surviveBrokenPipes();

} // namespace chatter
