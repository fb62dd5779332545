#include "core/review/scratch_folder.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <random>

namespace chatter {
namespace {

constexpr std::string_view prefix = "import-";

void removeAbandoned(const std::filesystem::path& parent) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(parent, ignored)) {
        if (entry.path().filename().string().starts_with(prefix) &&
            lockFolder(entry.path(), IfLocked::GiveUp)) {
            std::filesystem::remove_all(entry.path(), ignored);
        }
    }
}

} // namespace

ScratchFolder::ScratchFolder() {
    const std::filesystem::path parent = cacheFolder() / "chatterscope" / "review";
    std::error_code failure;
    std::filesystem::create_directories(parent, failure);
    // So that nobody takes the new folder for abandoned before it is locked.
    const FolderLock turn = lockFolder(parent, IfLocked::Wait);
    removeAbandoned(parent);
    for (bool made = false; !made && !failure;) {
        path_ = parent / fmt::format("{}{:08x}", prefix, std::random_device{}());
        made = std::filesystem::create_directory(path_, failure);
    }
    if (failure) {
        throw Error(
            fmt::format("{}: a working copy cannot be made there: {}; set XDG_CACHE_HOME to another folder",
                        parent.string(), failure.message()));
    }
    // A file system without permissions is no reason to refuse.
    std::filesystem::permissions(path_, std::filesystem::perms::owner_all, failure);
    lock_ = lockFolder(path_, IfLocked::Wait);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

} // namespace chatter
