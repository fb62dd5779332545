#include "core/control/control_types.h"

#include "core/advise/speed_rule.h"
#include "core/process/machine_load.h"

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
    limits.speedsRpm = setup->machine.speedsRpm;
    limits.spindleOverride = setup->machine.spindleOverride.value_or(limits.spindleOverride);
    limits.feedOverride = setup->machine.feedOverride.value_or(limits.feedOverride);
    limits.stated = setup->machine.spindleOverride || setup->machine.feedOverride;
    return limits;
}

ControlLimits controlLimitsOf(const Setup* setup, const TypedLimits& typed) {
    ControlLimits limits = controlLimitsOf(setup);
    const auto [minSpindle, maxSpindle] = limits.spindleOverride;
    const auto [minFeed, maxFeed] = limits.feedOverride;
    limits.spindleOverride = {typed.minSpindle.value_or(minSpindle), typed.maxSpindle.value_or(maxSpindle)};
    limits.feedOverride = {typed.minFeed.value_or(minFeed), typed.maxFeed.value_or(maxFeed)};
    limits.stated = limits.stated || typed.minSpindle || typed.maxSpindle || typed.minFeed || typed.maxFeed;
    return narrowed(limits, typed.speeds());
}

ControlLimits narrowed(ControlLimits limits, const SpeedLimits& speeds) {
    SpeedLimits both = intersection({limits.minRpm, limits.maxRpm, limits.speedsRpm}, speeds);
    limits.minRpm = both.minRpm;
    limits.maxRpm = both.maxRpm;
    limits.speedsRpm = std::move(both.speedsRpm);
    return limits;
}

} // namespace chatter
