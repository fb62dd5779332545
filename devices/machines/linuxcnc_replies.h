// What linuxcncrsh's replies say of the machine.
#pragma once

#include "core/monitor/source.h"

namespace chatter {

/// Each is what follows the keyword in the reply to a `get`.
struct LinuxCncReplies {
    std::string programCodes;    ///< "G1 G21 G94 G97 F600 S8000"
    std::string programStatus;   ///< "RUNNING"
    std::string spindle;         ///< "0 FORWARD"
    std::string spindleOverride; ///< "0 110"
    std::string feedOverride;    ///< "80"
    /// The HAL pin that holds the commanded rpm, if halrmt is asked too.
    std::optional<std::string> speedPin;
};

/// Throws Error for a reply that makes no sense.
MachineState linuxCncState(const LinuxCncReplies& replies);

} // namespace chatter
