#include "core/formats/input_file.h"

#include "core/base/error.h"
#include "core/formats/packed/gzip_bytes.h"
#include "core/formats/read_watch.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>

namespace chatter {

/// The bytes as they are on the disk.
class InputFile::Stored {
public:
    explicit Stored(const std::filesystem::path& path) : name_(path.string()) {
        std::error_code failure;
        const auto status = std::filesystem::status(path, failure);
        // Readers look ahead and start again, which a pipe does not allow.
        if (!failure && !std::filesystem::is_regular_file(status)) {
            throw Error(fmt::format("{}: this is {}, not a file", name_,
                                    std::filesystem::is_directory(status) ? "a folder" : "a pipe or device"));
        }
        stream_.open(path, std::ios::binary);
        if (!stream_) {
            throw Error(
                fmt::format("{}: cannot be opened: {}", name_, std::generic_category().message(errno)));
        }
        size_ = std::filesystem::file_size(path, failure);
    }

    std::string read(std::uintmax_t offset, std::size_t count) {
        if (offset != position_ || !stream_) {
            stream_.clear();
            stream_.seekg(static_cast<std::streamoff>(offset));
        }
        std::string bytes(count, '\0');
        stream_.read(bytes.data(), static_cast<std::streamsize>(count));
        if (stream_.bad()) {
            throw Error(fmt::format(
                "{}: reading failed after {} bytes; check the disk or the connection to it", name_, offset));
        }
        bytes.resize(static_cast<std::size_t>(stream_.gcount()));
        position_ = offset + bytes.size();
        ReadWatch::reached(partAt(position_));
        return bytes;
    }

    [[nodiscard]] std::uintmax_t size() const { return size_; }
    [[nodiscard]] double partAt(std::uintmax_t offset) const {
        return offset >= size_ ? 1.0 : static_cast<double>(offset) / static_cast<double>(size_);
    }

private:
    std::string name_;
    std::ifstream stream_;
    std::uintmax_t size_ = 0;
    std::uintmax_t position_ = 0;
};

InputFile::InputFile(const std::filesystem::path& path) : stored_(std::make_shared<Stored>(path)) {
    if (isGzip(stored_->read(0, 3))) {
        unpacked_ = std::make_shared<GzipBytes>(path.string(), stored_->size(),
                                                [stored = stored_](std::uint64_t offset, std::size_t count) {
                                                    return stored->read(offset, count);
                                                });
    }
}

std::string InputFile::read(std::size_t count) {
    std::string bytes = unpacked_ ? unpacked_->read(position_, count) : stored_->read(position_, count);
    position_ += bytes.size();
    return bytes;
}

std::uintmax_t InputFile::size() const {
    return unpacked_ ? unpacked_->size() : stored_->size();
}

bool InputFile::isPackedAndCutShort() const {
    return unpacked_ && unpacked_->isCutShort();
}

double InputFile::progress() const {
    return unpacked_ ? unpacked_->progress() : stored_->partAt(position_);
}

void requireWholeIfPacked(const std::filesystem::path& path) {
    if (const InputFile file(path); file.isPackedAndCutShort()) {
        throw Error(fmt::format("{}: the packed file is cut short after {} unpacked bytes; copy it again",
                                path.string(), file.size()));
    }
}

} // namespace chatter
