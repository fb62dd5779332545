#include "core/base/platform.h"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ctime>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <dlfcn.h>
#include <fcntl.h>
#include <string>
#include <sys/file.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace chatter {
namespace {

std::error_code outcomeOf(int result) {
    return {result == 0 ? 0 : errno, std::generic_category()};
}

/// A byte far beyond any that a file has, or that SQLite locks.
struct flock markerOf(short type) {
    constexpr off_t place = off_t{1} << 62;
    return {.l_type = type, .l_whence = SEEK_SET, .l_start = place, .l_len = 1};
}

std::shared_ptr<std::FILE> openToLock(const std::filesystem::path& path) {
    std::FILE* const opened = std::fopen(path.c_str(), "re");
    return opened == nullptr ? nullptr
                             : std::shared_ptr<std::FILE>(opened, [](std::FILE* file) { std::fclose(file); });
}

/// A handler can take no lock. Whoever takes a name out of its place owns it.
std::array<std::atomic<const std::string*>, 64> unfinishedFiles{};

std::filesystem::path userFolder(const char* ownVariable, const char* belowHome) {
    for (const auto& [variable, below] : {std::pair{ownVariable, ""}, std::pair{"HOME", belowHome}}) {
        if (const char* value = secure_getenv(variable); value != nullptr && *value == '/') {
            return std::filesystem::path(value) / below;
        }
    }
    return "/var/tmp";
}

} // namespace

int descriptorOf(std::FILE* file) {
    return fileno(file);
}

std::error_code flushToDisk(std::FILE* file) {
    if (const std::error_code failure = outcomeOf(std::fflush(file))) {
        return failure;
    }
    // Some network file systems have no such call.
    const std::error_code failure = outcomeOf(fsync(fileno(file)));
    const bool absent = failure == std::errc::invalid_argument || failure == std::errc::not_supported ||
                        failure == std::errc::function_not_supported;
    return absent ? std::error_code() : failure;
}

std::error_code renameToNew(const std::filesystem::path& from, const std::filesystem::path& to) {
    const std::error_code failure =
        outcomeOf(renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE));
    if (failure != std::errc::invalid_argument && failure != std::errc::function_not_supported) {
        return failure;
    }
    // Network file systems lack that flag.
    if (std::error_code ignored; std::filesystem::exists(to, ignored)) {
        return std::make_error_code(std::errc::file_exists);
    }
    return outcomeOf(std::rename(from.c_str(), to.c_str()));
}

bool mayWrite(const std::filesystem::path& path) {
    return access(path.c_str(), W_OK) == 0;
}

bool meansDiskFull(int number) {
    return number == ENOSPC || number == EDQUOT;
}

std::filesystem::path cacheFolder() {
    return userFolder("XDG_CACHE_HOME", ".cache");
}

std::filesystem::path dataFolder() {
    return userFolder("XDG_DATA_HOME", ".local/share");
}

int utcOffsetAt(long long unixTime) {
    const std::time_t time = unixTime;
    std::tm local{};
    tzset();
    return localtime_r(&time, &local) != nullptr ? static_cast<int>(local.tm_gmtoff) : 0;
}

FolderLock lockFolder(const std::filesystem::path& folder, IfLocked ifLocked) {
    const std::shared_ptr<std::FILE> lock = openToLock(folder);
    return lock && flock(fileno(lock.get()), LOCK_EX | (ifLocked == IfLocked::Wait ? 0 : LOCK_NB)) == 0
               ? lock
               : nullptr;
}

WriterMark markAsBeingWritten(const std::filesystem::path& file) {
    const std::shared_ptr<std::FILE> opened = openToLock(file);
    struct flock marker = markerOf(F_RDLCK);
    return opened && fcntl(fileno(opened.get()), F_OFD_SETLK, &marker) == 0 ? opened : nullptr;
}

std::optional<bool> isBeingWritten(const std::filesystem::path& file) {
    std::error_code ignored;
    const std::shared_ptr<std::FILE> opened =
        std::filesystem::is_regular_file(file, ignored) ? openToLock(file) : nullptr;
    struct flock marker = markerOf(F_WRLCK);
    if (!opened || fcntl(fileno(opened.get()), F_OFD_GETLK, &marker) != 0) {
        return std::nullopt;
    }
    return marker.l_type != F_UNLCK;
}

bool isOnNetworkDrive(const std::filesystem::path& path) {
    // NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph, the two of AFS, and VirtualBox's shared folders.
    constexpr std::array<std::uint32_t, 10> shared{0x6969,     0x517B,     0xFF534D42, 0xFE534D42,
                                                   0x65735546, 0x01021997, 0x00C36400, 0x5346414F,
                                                   0x6B414653, 0x786F4256};
    struct statfs system{};
    return statfs(path.c_str(), &system) == 0 &&
           std::ranges::count(shared, static_cast<std::uint32_t>(system.f_type)) > 0;
}

RemovalOnSignal removeOnSignal(const std::filesystem::path& file) {
    auto name = std::make_unique<const std::string>(file.string());
    for (std::atomic<const std::string*>& place : unfinishedFiles) {
        if (const std::string* none = nullptr; place.compare_exchange_strong(none, name.get())) {
            return {nullptr, [&place, kept = name.release()](void* /*nothing*/) {
                        if (const std::string* mine = kept; place.compare_exchange_strong(mine, nullptr)) {
                            delete kept;
                        }
                    }};
        }
    }
    return nullptr;
}

void removeUnfinishedFilesOnSignals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        if (std::signal(number, SIG_IGN) != SIG_IGN) {
            std::signal(number, endBySignal);
        }
    }
}

void endBySignal(int number) {
    for (std::atomic<const std::string*>& place : unfinishedFiles) {
        if (const std::string* name = place.exchange(nullptr)) {
            unlink(name->c_str());
        }
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void* libraryFunction(std::string_view library, int version, const char* name) {
    const std::string file = "lib" + std::string(library) + ".so." + std::to_string(version);
    void* const loaded = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
    return loaded != nullptr ? dlsym(loaded, name) : nullptr;
}

bool errorsGoToTerminal() {
    return isatty(STDERR_FILENO) != 0;
}

void handleStopSignals(void (*handler)(int number)) {
    std::signal(SIGINT, handler);
    std::signal(SIGTERM, handler);
    // Under nohup it is meant to outlast its terminal.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) {
        std::signal(SIGHUP, handler);
    }
}

void surviveBrokenPipes() {
    std::signal(SIGPIPE, SIG_IGN);
}

} // namespace chatter
