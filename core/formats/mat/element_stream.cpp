#include "core/formats/mat/element_stream.h"

#include "core/base/error.h"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <limits>

namespace chatter::mat {
namespace {

constexpr std::uint64_t bytesAtOnce = 32'768;

} // namespace

ElementStream::ElementStream(std::shared_ptr<BinaryFile> file, std::uint64_t start, std::uint64_t end,
                             bool compressed)
    : file_(std::move(file)),
      start_(start),
      end_(end),
      zip_(compressed ? std::make_unique<z_stream>() : nullptr) {
    if (zip_ && inflateInit(zip_.get()) != Z_OK) {
        throw std::bad_alloc();
    }
}

ElementStream::ElementStream(const ElementStream& other)
    : file_(other.file_),
      start_(other.start_),
      end_(other.end_),
      consumed_(other.consumed_),
      position_(other.position_),
      zip_(other.zip_ ? std::make_unique<z_stream>() : nullptr) {
    if (zip_ && inflateCopy(zip_.get(), other.zip_.get()) != Z_OK) {
        throw std::bad_alloc();
    }
}

ElementStream::~ElementStream() {
    if (zip_) {
        inflateEnd(zip_.get());
    }
}

std::string_view ElementStream::inflateUpTo(std::size_t count) {
    inflated_.resize(count);
    zip_->next_out = reinterpret_cast<Bytef*>(inflated_.data());
    zip_->avail_out = static_cast<uInt>(count);
    for (int status = Z_OK; status == Z_OK && zip_->avail_out > 0;) {
        const std::uint64_t offset = start_ + consumed_;
        // Few bytes for few values, so that they are among those the file has read ahead.
        const std::string_view input =
            file_->bytes(offset, std::min({end_ - offset, bytesAtOnce, count + 64}));
        zip_->next_in = reinterpret_cast<const Bytef*>(input.data());
        zip_->avail_in = static_cast<uInt>(input.size());
        status = inflate(zip_.get(), Z_NO_FLUSH);
        consumed_ += input.size() - zip_->avail_in;
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
            refuse(
                fmt::format("its compressed data is not valid ({})", zip_->msg != nullptr ? zip_->msg : "?"));
        }
    }
    return std::string_view(inflated_).substr(0, count - zip_->avail_out);
}

std::string_view ElementStream::take(std::size_t count) {
    const std::string_view bytes =
        zip_ ? inflateUpTo(count)
             : file_->bytes(start_ + position_, std::min(count, end_ - start_ - position_));
    position_ += bytes.size();
    if (bytes.size() < count) {
        refuse("it ends before its contents do");
    }
    return bytes;
}

void ElementStream::skipTo(std::uint64_t position) {
    if (!zip_) {
        position_ = std::clamp(position, position_, end_ - start_);
        return;
    }
    for (std::size_t got = 1; got > 0 && position_ < position; position_ += got) {
        got = inflateUpTo(std::min(position - position_, bytesAtOnce)).size();
    }
}

void ElementStream::verify() {
    skipTo(std::numeric_limits<std::uint64_t>::max());
}

void ElementStream::refuse(std::string_view cause) const {
    throw Error(file_->at(start_, fmt::format("the variable that starts here is damaged: {}", cause)));
}

} // namespace chatter::mat
