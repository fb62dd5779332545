#include "core/process/machine_load.h"

#include <algorithm>
#include <cmath>

#include "core/process/coefficients.h"

namespace chatter {
namespace {

/// For each metre of the chart's depth, to which the load of every process is proportional.
struct Removal {
    double rate = 0.0;           ///< m²/s
    double specificEnergy = 0.0; ///< J/m³
};

std::optional<Removal> removalOf(const Turning& turning, double feed, double /*speedRpm*/) {
    if (!turning.diameter) {
        return std::nullopt;
    }
    return Removal{pi * *turning.diameter * feed, tangentialCoefficient(turning)};
}

std::optional<Removal> removalOf(const Milling& milling, double feed, double /*speedRpm*/) {
    return Removal{milling.radialDepth * feed, milling.kt};
}

std::optional<Removal> removalOf(const WheelRegeneration& wheel, double feed, double /*speedRpm*/) {
    return Removal{wheel.width * feed, wheel.specificEnergy};
}

std::optional<Removal> removalOf(const GritRegeneration& wheel, double feed, double speedRpm) {
    if (!wheel.feed) {
        return std::nullopt;
    }
    // The mean of force over chip area along the arc, weighted by the chip. Midpoints: good to 0.01 %.
    constexpr int steps = 200;
    const Interval arc = cuttingArc(wheel);
    const double feedPerGrit = feed / (spindleHz(speedRpm) * wheel.grits);
    double force = 0.0;
    double chips = 0.0;
    for (int step = 0; step < steps; ++step) {
        const double chip = feedPerGrit * std::sin(std::lerp(arc.low, arc.high, (step + 0.5) / steps));
        force += chip * std::pow(chip / wheel.referenceChip, wheel.forceExponent - 1.0);
        chips += chip;
    }
    return Removal{wheel.depth * feed, wheel.kt * force / chips};
}

std::optional<double> diameterOf(const Setup& setup) {
    return std::visit(
        [](const auto& process) -> std::optional<double> {
            if constexpr (requires { process.radius; }) {
                return 2.0 * process.radius;
            } else {
                return process.diameter;
            }
        },
        setup.process);
}

} // namespace

MachineLoad machineLoad(const Setup& setup, const OperatingPoint& point) {
    if (!(point.speedRpm > 0.0)) {
        return {};
    }
    const double feed = feedSpeed(setup, point.speedRpm);
    const std::optional<Removal> removal = std::visit(
        [&](const auto& process) { return removalOf(process, feed, point.speedRpm); }, setup.process);
    if (!removal) {
        return {};
    }
    const double rate = removal->rate * point.depth;
    const double power = rate * removal->specificEnergy;
    return {rate, power, power / angularSpeed(point.speedRpm)};
}

Interval allowedSpeedsRpm(const Setup& setup) {
    const MachineLimits& machine = setup.machine;
    Interval allowed{machine.minRpm.value_or(0.0), machine.maxRpm.value_or(INFINITY)};
    if (const std::optional<double> diameter = diameterOf(setup); diameter && machine.maxCuttingSpeed) {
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
