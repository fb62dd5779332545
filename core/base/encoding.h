// Text encodings: telling them from a file's first bytes, and turning them into UTF-8.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace chatter {

struct Encoding {
    const char* wideName = nullptr; ///< iconv's name for UTF-16 or UTF-32; null if ASCII is stored as it is
    std::size_t markBytes = 0;      ///< of the byte-order mark
};

Encoding detectEncoding(std::string_view head);

/// Converts a stream to UTF-8, piece by piece. What is not valid becomes U+FFFD.
class Decoder {
public:
    explicit Decoder(const char* encodingName);
    std::string decode(std::string_view bytes);

private:
    std::unique_ptr<void, int (*)(void*)> converter_;
    std::size_t unitBytes_;
    std::string unfinished_; ///< the start of a character that the last piece cut
};

bool isUtf8(std::string_view text);

/// The text itself if it is UTF-8, else decoded as Windows-1252.
std::string toUtf8(std::string_view text);

} // namespace chatter
