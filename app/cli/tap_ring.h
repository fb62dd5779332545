// tap --ring: frequencies and damping from recordings with no force.
#pragma once

#include "app/cli/command.h"
#include "core/dynamics/mode.h"

namespace chatter {

/// Returns the exit code.
[[nodiscard]] int runRing(const Arguments& arguments, TapPlace place);

} // namespace chatter
