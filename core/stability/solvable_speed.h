// The speeds at which every stability model works.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// Beyond any machine's, and within what double precision can solve.
inline constexpr Interval solvableRpm{0.1, 1e6};

constexpr bool solvableSpeed(double speedRpm) {
    return speedRpm >= solvableRpm.low && speedRpm <= solvableRpm.high;
}

} // namespace chatter
