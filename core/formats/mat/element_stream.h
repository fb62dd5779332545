// The bytes of one variable of a version 5 MAT file, inflated as they are read.
#pragma once

#include "core/formats/columns/binary_file.h"

#include <memory>

struct z_stream_s;

namespace chatter::mat {

/// A copy goes on from the same place, so several columns can be read side by side.
class ElementStream {
public:
    /// Of the file's bytes from `start` to `end`.
    ElementStream(std::shared_ptr<BinaryFile> file, std::uint64_t start, std::uint64_t end, bool compressed);
    ElementStream(const ElementStream& other);
    ElementStream& operator=(const ElementStream&) = delete;
    ~ElementStream();

    /// Valid until the next call. Throws Error if there are not so many.
    std::string_view take(std::size_t count);
    /// Moves on to this position, or to the end if that comes first.
    void skipTo(std::uint64_t position);
    /// Reads to the end, where compressed data has its checksum.
    void verify();
    [[nodiscard]] std::uint64_t position() const { return position_; }

    [[noreturn]] void refuse(std::string_view cause) const;

private:
    std::string_view inflateUpTo(std::size_t count);

    std::shared_ptr<BinaryFile> file_;
    std::uint64_t start_;
    std::uint64_t end_;
    std::uint64_t consumed_ = 0; ///< of the compressed bytes
    std::uint64_t position_ = 0;
    std::unique_ptr<z_stream_s> zip_; ///< null if not compressed
    std::string inflated_;
};

} // namespace chatter::mat
