// The "HOST:PORT" within the address of a sensor, a control or a broker.
#pragma once

#include <string>
#include <string_view>

namespace chatter {

struct HostAndPort {
    std::string host; ///< without the brackets in which an IPv6 address stands; may be empty
    int port = 0;     ///< 0 unless it is a whole number from 1 to 65535

    [[nodiscard]] std::string text() const;
};

/// `usualPort` is for a text that names none.
HostAndPort splitHostAndPort(std::string_view text, int usualPort = 0);

} // namespace chatter
