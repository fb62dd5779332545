#include "core/formats/input_file.h"

#include "core/base/error.h"
#include "core/formats/read_watch.h"

#include <fmt/core.h>

#include <cerrno>

namespace chatter {

InputFile::InputFile(std::filesystem::path path) : path_(std::move(path)) {
    std::error_code failure;
    const auto status = std::filesystem::status(path_, failure);
    // Readers look ahead and start again, which a pipe does not allow.
    if (!failure && !std::filesystem::is_regular_file(status)) {
        throw Error(fmt::format("{}: this is {}, not a file", path_.string(),
                                std::filesystem::is_directory(status) ? "a folder" : "a pipe or device"));
    }
    stream_.open(path_, std::ios::binary);
    if (!stream_) {
        throw Error(
            fmt::format("{}: cannot be opened: {}", path_.string(), std::generic_category().message(errno)));
    }
    size_ = std::filesystem::file_size(path_, failure);
}

std::string InputFile::read(std::size_t count) {
    std::string bytes(count, '\0');
    stream_.read(bytes.data(), static_cast<std::streamsize>(count));
    if (stream_.bad()) {
        throw Error(fmt::format("{}: reading failed after {} bytes; check the disk or the connection to it",
                                path_.string(), position_));
    }
    bytes.resize(static_cast<std::size_t>(stream_.gcount()));
    position_ += bytes.size();
    ReadWatch::reached(progress());
    return bytes;
}

void InputFile::seek(std::uintmax_t offset) {
    stream_.clear();
    stream_.seekg(static_cast<std::streamoff>(offset));
    position_ = offset;
}

double InputFile::progress() const {
    return position_ >= size_ ? 1.0 : static_cast<double>(position_) / static_cast<double>(size_);
}

} // namespace chatter
