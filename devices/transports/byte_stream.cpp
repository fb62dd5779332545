#include "devices/transports/byte_stream.h"

#include "core/base/text.h"
#include "devices/transports/host_and_port.h"
#include "devices/transports/links.h"

#include <charconv>

namespace chatter {
namespace {

/// Grbl's, and that of most sketches.
constexpr int usualBaud = 115200;
constexpr int lastRfcommChannel = 30;

bool parseHexPair(std::string_view text, std::uint8_t& value) {
    const char* end = text.data() + text.size();
    return text.size() == 2 && std::from_chars(text.data(), end, value, 16).ptr == end;
}

std::unique_ptr<ByteStream> serialAt(const Address& address) {
    const int baud = address.wholeNumber("baud").value_or(usualBaud);
    if (address.target().empty() || baud == 0) {
        address.refuse("write a port and its baud rate, such as serial:/dev/ttyUSB0?baud=115200");
    }
    return openSerial(address.target(), baud);
}

std::unique_ptr<ByteStream> tcpAt(const Address& address, const std::stop_token& stop) {
    std::string_view target = address.target();
    target.remove_prefix(target.starts_with("//") ? 2 : 0);
    const auto [host, port] = splitHostAndPort(target);
    if (host.empty() || port == 0) {
        address.refuse("write tcp:HOST:PORT, with a port from 1 to 65535 and an IPv6 address in [brackets]");
    }
    return openTcp(host, port, stop);
}

std::unique_ptr<ByteStream> bluetoothAt(const Address& address, const std::stop_token& stop) {
    const std::vector<std::string_view> parts = split(address.target(), ':');
    BluetoothAddress device{};
    for (std::size_t index = 0; index < device.size(); ++index) {
        if (parts.size() != device.size() || !parseHexPair(parts[index], device[index])) {
            address.refuse("write the device's address as six pairs, such as bluetooth:98:D3:31:F5:2A:10");
        }
    }
    const std::string link = lowerCase(address.text("link").value_or("rfcomm"));
    if (link == "ble") {
        return openBleUart(address.target(), stop);
    }
    const int channel = address.wholeNumber("channel").value_or(1);
    if (link != "rfcomm" || channel < 1 || channel > lastRfcommChannel) {
        address.refuse("link must be rfcomm or ble, and channel from 1 to 30");
    }
    return openRfcomm(address.target(), device, channel, stop);
}

} // namespace

std::unique_ptr<ByteStream> openByteStream(const Address& address, const std::stop_token& stop) {
    if (address.scheme() == "serial") {
        return serialAt(address);
    }
    if (address.scheme() == "tcp") {
        return tcpAt(address, stop);
    }
    if (address.scheme() != "bluetooth") {
        address.refuse("write serial:PORT?baud=N, tcp:HOST:PORT or bluetooth:ADDRESS");
    }
    return bluetoothAt(address, stop);
}

std::vector<std::string_view> transportParameters(std::string_view scheme) {
    if (scheme == "serial") {
        return {"baud"};
    }
    if (scheme == "bluetooth") {
        return {"link", "channel"};
    }
    return {};
}

} // namespace chatter
