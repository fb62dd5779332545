// A byte stream read as lines of text, as controls send them.
#pragma once

#include "devices/transports/byte_stream.h"

#include <deque>

namespace chatter {

class LineLink {
public:
    using Clock = std::chrono::steady_clock;

    LineLink(const Address& address, std::stop_token stop);

    /// The next line that is not empty, ended by CR or LF; nothing if there is none by `deadline`.
    /// One too long to be a reply is skipped. Throws Error when the far end has gone.
    std::optional<std::string> next(Clock::time_point deadline);

    [[nodiscard]] ByteStream& stream() { return *stream_; }

private:
    std::stop_token stop_;
    std::unique_ptr<ByteStream> stream_;
    std::string partial_;
    std::deque<std::string> lines_;
};

} // namespace chatter
