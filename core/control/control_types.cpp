#include "core/control/control_types.h"

#include "core/stability/planning/machine_load.h"

#include <cmath>

namespace chatter {

ControlLimits controlLimitsOf(const Setup* setup) {
    ControlLimits limits;
    if (setup == nullptr) {
        return limits;
    }
    const Interval speeds = allowedSpeedsRpm(*setup);
    if (speeds.low > 0.0) {
        limits.minRpm = speeds.low;
    }
    if (std::isfinite(speeds.high)) {
        limits.maxRpm = speeds.high;
    }
    limits.spindleOverride = setup->machine.spindleOverride.value_or(limits.spindleOverride);
    limits.feedOverride = setup->machine.feedOverride.value_or(limits.feedOverride);
    limits.stated = setup->machine.spindleOverride || setup->machine.feedOverride;
    return limits;
}

} // namespace chatter
