// Simulated hammer hits on a setup that need not be in a file.
#pragma once

#include "core/monitor/source.h"
#include "core/process/setup.h"

namespace chatter {

/// As "hammer:SETUP?direction=x&" followed by `parameters`, such as "faults=1&speed=0".
/// Throws UsageError if the setup has no mode in this direction.
std::unique_ptr<Source> openHammer(const Setup& setup, Direction direction, std::string_view parameters = {});

} // namespace chatter
