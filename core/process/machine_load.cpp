#include "core/process/machine_load.h"

#include "core/process/edge_slices.h"
#include "core/process/materials.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

MachineLoad loadOf(const Engagement& engagement, const OperatingPoint& point) {
    if (!(point.speedRpm > 0.0) || !engagement.sweptWidth) {
        return {};
    }
    double section = *engagement.sweptWidth * point.depth;
    double rubbingTorque = 0.0;
    if (engagement.contact == ContactKind::Teeth) {
        const bool round = engagement.shape.cornerRadius > 0.0;
        section = round ? 0.0 : section;
        for (const Slice& slice : slicesOf(engagement, {0.0, point.depth})) {
            const Interval arc = slice.arc();
            const double across = slice.radius * (std::cos(arc.low) - std::cos(arc.high));
            section += round ? across * slice.width * slice.edgeSine : 0.0;
            rubbingTorque += engagement.law.kte * slice.width * slice.radius * engagement.edges *
                             (arc.high - arc.low) / twoPi;
        }
    } else if (engagement.contact == ContactKind::Continuous) {
        rubbingTorque = engagement.law.kte * point.depth * engagement.diameter.value_or(0.0) / 2.0;
    }
    const double rate = section * engagement.feedAt(point.speedRpm);
    const double spin = angularSpeed(point.speedRpm);
    const double power = rate * engagement.specificEnergy(point.speedRpm) + rubbingTorque * spin;
    return {rate, power, power / spin};
}

/// The depth at which the load reaches `limit`.
std::optional<double> depthAtLoad(const Engagement& engagement, double speedRpm, std::optional<double> limit,
                                  std::optional<double> MachineLoad::* part) {
    constexpr int halvings = 40;
    const auto loadAt = [&](double depth) {
        return (loadOf(engagement, {speedRpm, depth}).*part).value_or(0.0);
    };
    if (!limit || !(loadAt(1.0) > 0.0)) {
        return std::nullopt;
    }
    // Above the corner the load is a straight line.
    Interval depths{0.0, engagement.shape.cornerHeight()};
    if (const double ofCorner = loadAt(depths.high); ofCorner < *limit) {
        return depths.high + (*limit - ofCorner) / (loadAt(depths.high + 1.0) - ofCorner);
    }
    for (int count = 0; count < halvings; ++count) {
        const double middle = (depths.low + depths.high) / 2.0;
        (loadAt(middle) < *limit ? depths.low : depths.high) = middle;
    }
    return depths.low;
}

} // namespace

MachineLoad machineLoad(const Setup& setup, const OperatingPoint& point) {
    return loadOf(engagementOf(setup), point);
}

Interval allowedSpeedsRpm(const Setup& setup) {
    const MachineLimits& machine = setup.machine;
    Interval allowed{machine.minRpm.value_or(0.0), topSpeedRpm(machine).value_or(INFINITY)};
    if (!machine.speedsRpm.empty()) {
        allowed.low = std::max(allowed.low, std::ranges::min(machine.speedsRpm));
    }
    if (const std::optional<double> diameter = engagementOf(setup).diameter;
        diameter && machine.maxCuttingSpeed) {
        allowed.high = std::min(allowed.high, secondsPerMinute * *machine.maxCuttingSpeed / (pi * *diameter));
    }
    return allowed;
}

Interval advisableSpeedsRpm(const Setup& setup) {
    Interval speeds = allowedSpeedsRpm(setup);
    const std::optional<double> top = topCuttingSpeed(setup);
    if (const std::optional<double> atOneRpm = cuttingSpeedAt(setup, 1.0); top && atOneRpm) {
        speeds.high = std::min(speeds.high, *top / *atOneRpm);
    }
    return speeds;
}

std::vector<double> gearsWithin(const MachineLimits& machine, Interval speedsRpm) {
    std::vector<double> gears = machine.speedsRpm;
    std::erase_if(gears, [&](double gear) { return gear < speedsRpm.low || gear > speedsRpm.high; });
    std::ranges::sort(gears);
    gears.erase(std::unique(gears.begin(), gears.end()), gears.end());
    return gears;
}

double nearestGear(const MachineLimits& machine, double speedRpm) {
    const auto distance = [&](double gear) { return std::abs(std::log(gear / speedRpm)); };
    return machine.speedsRpm.empty() ? speedRpm : std::ranges::min(machine.speedsRpm, {}, distance);
}

std::optional<double> topSpeedRpm(const MachineLimits& machine) {
    if (machine.speedsRpm.empty()) {
        return machine.maxRpm;
    }
    return std::min(std::ranges::max(machine.speedsRpm), machine.maxRpm.value_or(INFINITY));
}

std::optional<double> powerAt(const MachineLimits& machine, double speedRpm) {
    const std::vector<double>& speeds = machine.curveSpeedsRpm;
    const std::vector<double>& powers = machine.curvePowers;
    if (speeds.empty() || speeds.size() != powers.size()) {
        return machine.power;
    }
    const auto above = static_cast<std::size_t>(std::ranges::lower_bound(speeds, speedRpm) - speeds.begin());
    double power = powers.back();
    if (above == 0) {
        power = powers.front() * speedRpm / speeds.front();
    } else if (above < speeds.size()) {
        power = std::lerp(powers[above - 1], powers[above],
                          (speedRpm - speeds[above - 1]) / (speeds[above] - speeds[above - 1]));
    }
    return std::min(power, machine.power.value_or(INFINITY));
}

std::optional<double> cuttingSpeedAt(const Setup& setup, double speedRpm) {
    const std::optional<double> diameter = engagementOf(setup).diameter;
    return diameter ? std::optional(pi * *diameter * spindleHz(speedRpm)) : std::nullopt;
}

std::optional<double> toolReach(const Setup& setup) {
    if (engagementOf(setup).contact != ContactKind::Teeth) {
        return std::nullopt;
    }
    return setup.tool.fluteLength > 0.0 ? setup.tool.fluteLength : setup.tool.stickOut;
}

DepthLimits depthLimits(const Setup& setup, double speedRpm) {
    const Engagement engagement = engagementOf(setup);
    return {depthAtLoad(engagement, speedRpm, powerAt(setup.machine, speedRpm), &MachineLoad::power),
            depthAtLoad(engagement, speedRpm, setup.machine.torque, &MachineLoad::torque)};
}

MachineEnvelope envelopeOver(const Setup& setup, Interval speedsRpm) {
    constexpr int steps = 120; // enough for a smooth hyperbola
    MachineEnvelope envelope{.speedsRpm = advisableSpeedsRpm(setup)};
    for (int step = 0; step <= steps; ++step) {
        const double speedRpm = std::lerp(speedsRpm.low, speedsRpm.high, static_cast<double>(step) / steps);
        const DepthLimits limits = depthLimits(setup, speedRpm);
        if (limits.byPower) {
            envelope.byPower.push_back({speedRpm, *limits.byPower});
        }
        if (limits.byTorque) {
            envelope.byTorque.push_back({speedRpm, *limits.byTorque});
        }
    }
    return envelope;
}

std::optional<double> removalRateAt(const Setup& setup, const OperatingPoint& point,
                                    std::optional<double> feed) {
    const double programmed = feedSpeed(setup, point.speedRpm);
    const std::optional<double> rate = machineLoad(setup, point).removalRate;
    return rate && programmed > 0.0 ? std::optional(*rate * feed.value_or(programmed) / programmed)
                                    : std::nullopt;
}

Excess excessOf(const Setup& setup, const OperatingPoint& point, const MachineLoad& load) {
    const double speedRpm = point.speedRpm;
    // A best cut lies on the limit itself, and must not pass it by rounding.
    constexpr double slack = 1.0 + 1e-6;
    const Interval allowed = allowedSpeedsRpm(setup);
    return {.speed = speedRpm < allowed.low || speedRpm > allowed.high,
            .power = load.power > slack * powerAt(setup.machine, speedRpm).value_or(INFINITY),
            .torque = load.torque > slack * setup.machine.torque.value_or(INFINITY),
            .acceleration = setup.variation.acceleration(speedRpm) >
                            slack * setup.machine.acceleration.value_or(INFINITY),
            .cuttingSpeed =
                cuttingSpeedAt(setup, speedRpm) > slack * topCuttingSpeed(setup).value_or(INFINITY),
            .fluteLength = point.depth > slack * toolReach(setup).value_or(INFINITY)};
}

} // namespace chatter
