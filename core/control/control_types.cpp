#include "core/control/control_types.h"

#include "core/stability/planning/machine_load.h"

#include <algorithm>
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

ControlLimits controlLimitsOf(const Setup* setup, const TypedLimits& typed) {
    // By way of the setup, so that its highest cutting speed still binds.
    Setup changed = setup ? *setup : Setup();
    const ControlLimits given = controlLimitsOf(setup);
    MachineLimits& machine = changed.machine;
    machine.minRpm = typed.minRpm ? typed.minRpm : machine.minRpm;
    machine.maxRpm = typed.maxRpm ? typed.maxRpm : machine.maxRpm;
    if (typed.minSpindle || typed.maxSpindle) {
        const auto [least, most] = given.spindleOverride;
        machine.spindleOverride = {typed.minSpindle.value_or(least), typed.maxSpindle.value_or(most)};
    }
    if (typed.minFeed || typed.maxFeed) {
        const auto [least, most] = given.feedOverride;
        machine.feedOverride = {typed.minFeed.value_or(least), typed.maxFeed.value_or(most)};
    }
    return controlLimitsOf(&changed);
}

ControlLimits narrowed(ControlLimits limits, const SpeedLimits& speeds) {
    if (speeds.minRpm) {
        limits.minRpm = std::max(*speeds.minRpm, limits.minRpm.value_or(0.0));
    }
    if (speeds.maxRpm) {
        limits.maxRpm = std::min(*speeds.maxRpm, limits.maxRpm.value_or(HUGE_VAL));
    }
    return limits;
}

} // namespace chatter
