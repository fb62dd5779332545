// A folder for large files that last as long as their owner. In the user's cache, since /tmp may be memory.
#pragma once

#include "core/base/platform.h"

#include <filesystem>

namespace chatter {

class ScratchFolder {
public:
    /// Also removes those that a crash has left. Throws Error.
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
    FolderLock lock_; ///< tells it from one that a crash has left
};

} // namespace chatter
