// Opens a machine's control by its address, such as "linuxcnc:mill" or "grbl:serial:/dev/ttyUSB0".
#pragma once

#include "core/base/message.h"
#include "core/monitor/source.h"

#include <string_view>

namespace chatter {

/// Returns at once, and connects by itself, and again where that is harmless; MachineState tells how that
/// goes. Null for "sim:", which is the source's own machine. Throws UsageError for a wrong address.
std::shared_ptr<Machine> openMachine(std::string_view address);

/// What the user has to know before this address is opened; mostly nothing. It connects to nothing.
Message connectionHazard(std::string_view address);

struct MachineKind {
    std::string_view label;
    std::string_view form; ///< its address, with capitals for what the user fills in
};

std::vector<MachineKind> machineKinds();

} // namespace chatter
