// The serial ports and Bluetooth devices that are there.
#pragma once

#include "devices/discovery.h"

#include <filesystem>

namespace chatter {

/// Opens none of them, as that would restart an Arduino. `root` holds `dev` and `sys`.
FoundKind findSerialPorts(const std::filesystem::path& root = "/");

/// What the computer lacks for Bluetooth, and what to do; empty if nothing.
std::string bluetoothMissing(const std::filesystem::path& root = "/");

/// With a `scan` of 0 it only says what is missing.
FoundKind findBluetoothDevices(std::chrono::seconds scan, const std::stop_token& stop);

} // namespace chatter
