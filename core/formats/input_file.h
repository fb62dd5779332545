// A file opened for reading, whose failures are Errors that name it. One packed with gzip is unpacked.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

namespace chatter {

class GzipBytes;

class InputFile {
public:
    explicit InputFile(const std::filesystem::path& path);

    /// The next bytes: fewer than `count` only at the end.
    std::string read(std::size_t count);
    void rewind() { seek(0); }
    void seek(std::uintmax_t offset) { position_ = offset; }

    /// Of a packed file, the first call of either reads all of it.
    [[nodiscard]] std::uintmax_t size() const;
    [[nodiscard]] bool isPackedAndCutShort() const;

    [[nodiscard]] bool isPacked() const { return unpacked_ != nullptr; }
    /// The part read so far, from 0 to 1.
    [[nodiscard]] double progress() const;

private:
    class Stored;

    std::shared_ptr<Stored> stored_;
    std::shared_ptr<GzipBytes> unpacked_;
    std::uintmax_t position_ = 0;
};

/// For a table that is of no use in part. Throws Error if the file is packed and cut short.
void requireWholeIfPacked(const std::filesystem::path& path);

} // namespace chatter
