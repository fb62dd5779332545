// The unpacked bytes of a gzip file, from any place, in constant memory.
#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <string>

namespace chatter {

bool isGzip(std::string_view head);

/// Reading on from where any earlier read ended is quick, so channels can be read side by side.
/// Throws Error on damage and past the limit on unpacked size. A file that is cut short just ends.
class GzipBytes {
public:
    /// Gives the packed bytes at an offset: fewer than asked for only at the end.
    using Packed = std::function<std::string(std::uint64_t offset, std::size_t count)>;

    GzipBytes(std::string name, std::uint64_t packedBytes, Packed packed);
    GzipBytes(const GzipBytes&) = delete;
    GzipBytes& operator=(const GzipBytes&) = delete;
    ~GzipBytes();

    /// Fewer than `count` only at the end.
    std::string read(std::uint64_t offset, std::size_t count);

    /// The first call of either unpacks the whole file.
    std::uint64_t size();
    bool isCutShort();

    /// The part of the packed file that the last read reached, from 0 to 1.
    [[nodiscard]] double progress() const;

private:
    class Cursor;

    Cursor& cursorFor(std::uint64_t offset);
    bool advance(Cursor& cursor);

    std::string name_;
    std::uint64_t packedBytes_;
    Packed packed_;
    std::list<Cursor> cursors_; ///< the last used first
    std::optional<std::uint64_t> size_;
    bool cutShort_ = false;
};

} // namespace chatter
