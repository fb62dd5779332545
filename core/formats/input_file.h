// A file opened for reading, whose failures are Errors that name it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

namespace chatter {

class InputFile {
public:
    explicit InputFile(std::filesystem::path path);

    /// The next bytes: fewer than `count` only at the end.
    std::string read(std::size_t count);
    void rewind() { seek(0); }
    void seek(std::uintmax_t offset);

    [[nodiscard]] std::uintmax_t size() const { return size_; }
    /// The part read so far, from 0 to 1.
    [[nodiscard]] double progress() const;

private:
    std::filesystem::path path_;
    std::ifstream stream_;
    std::uintmax_t size_ = 0;
    std::uintmax_t position_ = 0;
};

} // namespace chatter
