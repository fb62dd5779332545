// What Asio and Qt cannot do with serial ports and Bluetooth. A port replaces system_ports_posix.cpp.
#pragma once

#include "devices/discovery.h"
#include "devices/transports/links.h"

#include <filesystem>

namespace chatter {

/// Opens none of them, as that would restart an Arduino. `root` holds `dev` and `sys`.
FoundKind findSerialPorts(const std::filesystem::path& root = "/");

/// Sets any baud rate, also one such as 250000 that POSIX has no name for. False if the driver refuses.
bool setAnyBaud(int port, int baud);

/// Another program that has the port open, such as "bCNC (process 1234)". Most senders take no lock, so they
/// are looked for among the processes that this user may see. It does not open the port.
std::optional<std::string> holderOf(const std::filesystem::path& port);

/// Keeps other programs off the port: two readers would each get a part of the bytes. False if one has it.
bool claimPort(int port);
void releasePort(int port);

/// What the computer lacks for Bluetooth, and what to do; empty if nothing.
std::string bluetoothMissing(const std::filesystem::path& root = "/");

/// The address family and the protocol of an RFCOMM socket.
extern const std::uint16_t bluetoothFamily;
extern const int rfcommProtocol;

/// The bytes of the system's `sockaddr` for it.
std::vector<std::uint8_t> rfcommSocketAddress(const BluetoothAddress& address, int channel);

} // namespace chatter
