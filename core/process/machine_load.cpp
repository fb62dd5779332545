#include "core/process/machine_load.h"

#include "core/process/engagement.h"

#include <algorithm>
#include <cmath>

namespace chatter {

MachineLoad machineLoad(const Setup& setup, const OperatingPoint& point) {
    const Engagement engagement = engagementOf(setup);
    if (!(point.speedRpm > 0.0) || !engagement.sweptWidth) {
        return {};
    }
    const double rate = *engagement.sweptWidth * engagement.feedAt(point.speedRpm) * point.depth;
    const double power = rate * engagement.specificEnergy(point.speedRpm);
    return {rate, power, power / angularSpeed(point.speedRpm)};
}

Interval allowedSpeedsRpm(const Setup& setup) {
    const MachineLimits& machine = setup.machine;
    Interval allowed{machine.minRpm.value_or(0.0), machine.maxRpm.value_or(INFINITY)};
    if (const std::optional<double> diameter = engagementOf(setup).diameter;
        diameter && machine.maxCuttingSpeed) {
        allowed.high = std::min(allowed.high, secondsPerMinute * *machine.maxCuttingSpeed / (pi * *diameter));
    }
    return allowed;
}

DepthLimits depthLimits(const Setup& setup, double speedRpm) {
    const MachineLoad perMetre = machineLoad(setup, {speedRpm, 1.0});
    const auto depthAt = [](std::optional<double> limit, std::optional<double> load) {
        return limit && load && *load > 0.0 ? std::optional(*limit / *load) : std::nullopt;
    };
    return {depthAt(setup.machine.power, perMetre.power), depthAt(setup.machine.torque, perMetre.torque)};
}

std::optional<double> removalRateAt(const Setup& setup, const OperatingPoint& point,
                                    std::optional<double> feed) {
    const double programmed = feedSpeed(setup, point.speedRpm);
    const std::optional<double> rate = machineLoad(setup, point).removalRate;
    return rate && programmed > 0.0 ? std::optional(*rate * feed.value_or(programmed) / programmed)
                                    : std::nullopt;
}

Excess excessOf(const Setup& setup, double speedRpm, const MachineLoad& load) {
    // A best cut lies on the limit itself, and must not pass it by rounding.
    constexpr double slack = 1.0 + 1e-6;
    const Interval allowed = allowedSpeedsRpm(setup);
    return {.speed = speedRpm < allowed.low || speedRpm > allowed.high,
            .power = load.power > slack * setup.machine.power.value_or(INFINITY),
            .torque = load.torque > slack * setup.machine.torque.value_or(INFINITY)};
}

} // namespace chatter
