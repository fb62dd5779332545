// A folder for large files that last as long as their owner. In the user's cache, since /tmp may be memory.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>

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
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_; ///< the system lets go of it if the process dies
};

} // namespace chatter
