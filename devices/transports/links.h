// The kinds of ByteStream, for openByteStream() to choose from. All throw Error with cause and remedy.
#pragma once

#include "devices/transports/byte_stream.h"

#include <array>
#include <cstdint>

namespace chatter {

/// In the order in which it is printed.
using BluetoothAddress = std::array<std::uint8_t, 6>;

std::unique_ptr<ByteStream> openSerial(const std::string& port, int baud);
std::unique_ptr<ByteStream> openTcp(const std::string& host, int port, const std::stop_token& stop);
std::unique_ptr<ByteStream> openRfcomm(const std::string& name, const BluetoothAddress& address, int channel,
                                       const std::stop_token& stop);
std::unique_ptr<ByteStream> openBleUart(const std::string& address, const std::stop_token& stop);

/// The stream that openRfcomm() gives, on a socket that is connected already. It closes the socket.
/// For trying that stream where there is no Bluetooth.
std::unique_ptr<ByteStream> adoptRfcomm(const std::string& name, int socket);

} // namespace chatter
