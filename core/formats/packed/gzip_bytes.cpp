#include "core/formats/packed/gzip_bytes.h"

#include "core/base/error.h"
#include "core/formats/packed/unpack_limit.h"
#include "core/signal/block.h"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <limits>

namespace chatter {
namespace {

constexpr std::size_t unpackedAtOnce = 32 * 1024;
constexpr std::size_t packedAtOnce = 16 * 1024;
constexpr std::size_t mostCursors = maxChannels + 8;

} // namespace

/// A place in the stream, with the bytes just before it, as readers step back a little.
class GzipBytes::Cursor {
public:
    Cursor() {
        constexpr int withGzipHeader = MAX_WBITS + 16;
        if (inflateInit2(&zip, withGzipHeader) != Z_OK) {
            throw std::bad_alloc();
        }
    }
    Cursor(const Cursor& other)
        : held(other.held), start(other.start), consumed(other.consumed), memberEnded(other.memberEnded) {
        if (inflateCopy(&zip, &other.zip) != Z_OK) {
            throw std::bad_alloc();
        }
    }
    Cursor& operator=(const Cursor&) = delete;
    ~Cursor() { inflateEnd(&zip); }

    [[nodiscard]] std::uint64_t end() const { return start + held.size(); }

    mutable z_stream zip{}; ///< as inflateCopy() takes no const source
    std::string held;
    std::uint64_t start = 0;    ///< of the bytes held
    std::uint64_t consumed = 0; ///< of the packed bytes
    bool memberEnded = false;
};

bool isGzip(std::string_view head) {
    return head.starts_with("\x1F\x8B\x08");
}

GzipBytes::GzipBytes(std::string name, std::uint64_t packedBytes, Packed packed)
    : name_(std::move(name)), packedBytes_(packedBytes), packed_(std::move(packed)) {}

GzipBytes::~GzipBytes() = default;

GzipBytes::Cursor& GzipBytes::cursorFor(std::uint64_t offset) {
    auto nearest = cursors_.end();
    for (auto cursor = cursors_.begin(); cursor != cursors_.end(); ++cursor) {
        if (cursor->start <= offset && (nearest == cursors_.end() || cursor->start > nearest->start)) {
            nearest = cursor;
        }
    }
    if (nearest == cursors_.end()) {
        cursors_.emplace_front();
    } else if (offset > nearest->end()) {
        cursors_.push_front(*nearest); // its own reader may come back to it
    } else {
        cursors_.splice(cursors_.begin(), cursors_, nearest);
    }
    if (cursors_.size() > mostCursors) {
        cursors_.pop_back();
    }
    return cursors_.front();
}

/// False at the end.
bool GzipBytes::advance(Cursor& cursor) {
    const std::string input = packed_(cursor.consumed, packedAtOnce);
    // Files that were appended to have several members. Tape and block devices pad with zeros.
    if (cursor.memberEnded && input.find_first_not_of('\0') == std::string::npos) {
        size_ = cursor.end();
        return false;
    }
    if (cursor.memberEnded) {
        inflateReset(&cursor.zip);
    }
    const std::size_t dropped = cursor.held.size() - std::min(cursor.held.size(), unpackedAtOnce);
    cursor.held.erase(0, dropped);
    cursor.start += dropped;
    const std::size_t kept = cursor.held.size();
    cursor.held.resize(kept + unpackedAtOnce);
    z_stream& zip = cursor.zip;
    zip.next_in = reinterpret_cast<const Bytef*>(input.data());
    zip.avail_in = static_cast<uInt>(input.size());
    zip.next_out = reinterpret_cast<Bytef*>(&cursor.held[kept]);
    zip.avail_out = unpackedAtOnce;
    const int status = inflate(&zip, Z_NO_FLUSH);
    cursor.held.erase(kept + unpackedAtOnce - zip.avail_out);
    cursor.consumed += input.size() - zip.avail_in;
    cursor.memberEnded = status == Z_STREAM_END;
    if (status == Z_BUF_ERROR) {
        size_ = cursor.end();
        cutShort_ = true;
        return false;
    }
    if (status != Z_OK && !cursor.memberEnded) {
        throw Error(fmt::format("{}, byte {}: the packed data is damaged ({}); copy the file again", name_,
                                cursor.consumed, zip.msg != nullptr ? zip.msg : "no cause given"));
    }
    checkUnpackedSize(name_, packedBytes_, cursor.end());
    return true;
}

std::string GzipBytes::read(std::uint64_t offset, std::size_t count) {
    Cursor& cursor = cursorFor(offset);
    std::string bytes;
    while (bytes.size() < count) {
        if (const std::uint64_t next = offset + bytes.size(); next < cursor.end()) {
            bytes.append(cursor.held, next - cursor.start, count - bytes.size());
        } else if (!advance(cursor)) {
            break;
        }
    }
    return bytes;
}

std::uint64_t GzipBytes::size() {
    if (!size_) {
        read(std::numeric_limits<std::int64_t>::max(), 1);
    }
    return size_.value_or(0);
}

bool GzipBytes::isCutShort() {
    size();
    return cutShort_;
}

double GzipBytes::progress() const {
    return cursors_.empty() ? 0.0
                            : std::min(1.0, static_cast<double>(cursors_.front().consumed) /
                                                static_cast<double>(packedBytes_));
}

} // namespace chatter
