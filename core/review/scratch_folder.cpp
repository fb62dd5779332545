#include "core/review/scratch_folder.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>

#include <sys/file.h>

namespace chatter {
namespace {

using Lock = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

constexpr std::string_view prefix = "import-";

/// Null if another holds it and `how` does not wait.
Lock lockOn(const std::filesystem::path& folder, int how) {
    Lock lock(std::fopen(folder.c_str(), "re"), std::fclose);
    if (lock && flock(fileno(lock.get()), how) != 0) {
        lock.reset();
    }
    return lock;
}

std::filesystem::path cacheFolder() {
    for (const auto& [variable, below] : {std::pair{"XDG_CACHE_HOME", ""}, std::pair{"HOME", ".cache"}}) {
        if (const char* value = secure_getenv(variable); value != nullptr && *value == '/') {
            return std::filesystem::path(value) / below;
        }
    }
    return "/var/tmp";
}

void removeAbandoned(const std::filesystem::path& parent) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(parent, ignored)) {
        if (entry.path().filename().string().starts_with(prefix) && lockOn(entry.path(), LOCK_EX | LOCK_NB)) {
            std::filesystem::remove_all(entry.path(), ignored);
        }
    }
}

} // namespace

ScratchFolder::ScratchFolder() : lock_(nullptr, std::fclose) {
    const std::filesystem::path parent = cacheFolder() / "chatterscope" / "review";
    std::error_code failure;
    std::filesystem::create_directories(parent, failure);
    // So that nobody takes the new folder for abandoned before it is locked.
    const Lock turn = lockOn(parent, LOCK_EX);
    removeAbandoned(parent);
    std::string name = (parent / fmt::format("{}XXXXXX", prefix)).string();
    if (failure || mkdtemp(name.data()) == nullptr) {
        throw Error(fmt::format(
            "{}: a working copy cannot be made there: {}; set XDG_CACHE_HOME to another folder",
            parent.string(), failure ? failure.message() : std::generic_category().message(errno)));
    }
    path_ = name;
    lock_ = lockOn(path_, LOCK_EX);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

} // namespace chatter
