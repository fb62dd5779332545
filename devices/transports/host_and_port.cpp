#include "devices/transports/host_and_port.h"

#include <charconv>
#include <cstdint>

namespace chatter {

std::string HostAndPort::text() const {
    return (host.find(':') == std::string::npos ? host : '[' + host + ']') + ':' + std::to_string(port);
}

HostAndPort splitHostAndPort(std::string_view text, int usualPort) {
    HostAndPort place{.port = usualPort};
    if (const std::size_t colon = text.rfind(':'); colon != std::string_view::npos && !text.ends_with(']')) {
        const char* const end = text.data() + text.size();
        std::uint16_t port = 0;
        place.port = std::from_chars(text.data() + colon + 1, end, port).ptr == end ? port : 0;
        text = text.substr(0, colon);
    }
    place.host = text.starts_with('[') && text.ends_with(']') ? text.substr(1, text.size() - 2) : text;
    return place;
}

} // namespace chatter
