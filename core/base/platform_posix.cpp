#include "core/base/platform.h"

#include <cerrno>
#include <csignal>
#include <cstdlib>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace chatter {
namespace {

std::error_code outcomeOf(int result) {
    return {result == 0 ? 0 : errno, std::generic_category()};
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
    for (const auto& [variable, below] : {std::pair{"XDG_CACHE_HOME", ""}, std::pair{"HOME", ".cache"}}) {
        if (const char* value = secure_getenv(variable); value != nullptr && *value == '/') {
            return std::filesystem::path(value) / below;
        }
    }
    return "/var/tmp";
}

FolderLock lockFolder(const std::filesystem::path& folder, IfLocked ifLocked) {
    std::FILE* const opened = std::fopen(folder.c_str(), "re");
    if (opened == nullptr) {
        return nullptr;
    }
    const FolderLock lock(opened, [](std::FILE* file) { std::fclose(file); });
    return flock(fileno(opened), LOCK_EX | (ifLocked == IfLocked::Wait ? 0 : LOCK_NB)) == 0 ? lock : nullptr;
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
