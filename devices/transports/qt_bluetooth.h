// The Bluetooth devices that are there.
#pragma once

#include "devices/discovery.h"

namespace chatter {

/// With a `scan` of 0 it only says what is missing.
FoundKind findBluetoothDevices(std::chrono::seconds scan, const std::stop_token& stop);

} // namespace chatter
