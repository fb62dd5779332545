#include "core/io/setup/conflict.h"

#include "core/base/units.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// Pitches are copied from a drawing, where they are rounded.
constexpr double pitchSumTolerance = 0.1 * degree;

std::optional<SetupConflict> secondDirection(std::span<const Mode> modes, std::string_view reason) {
    for (std::size_t index = 0; index < modes.size(); ++index) {
        if (modes[index].direction != Direction::X) {
            return {{"mode", index, "direction", fmt::format("must be \"x\" or left out: {}", reason)}};
        }
    }
    return std::nullopt;
}

std::optional<SetupConflict> conflictIn(const Turning& /*turning*/, std::span<const Mode> modes) {
    return secondDirection(modes, "turning has one direction, that of the chip's thickness");
}

std::optional<SetupConflict> conflictIn(const WheelRegeneration& wheel, std::span<const Mode> modes) {
    constexpr std::string_view table = "wheel_regeneration";
    if (wheel.dulling && wheel.grindingRatio) {
        return {{table, 0, "grinding_ratio", "cannot stand beside dulling_j_per_m5; give one of the two"}};
    }
    if (!wheel.dulling && !wheel.grindingRatio) {
        return {{table, 0, "grinding_ratio", "is missing; give it or dulling_j_per_m5"}};
    }
    if (wheel.grainHalfBase >= wheel.radius) {
        return {{table, 0, "grain_half_base_mm",
                 fmt::format("must be below the wheel's radius, {:g} mm", wheel.radius / millimetre)}};
    }
    return secondDirection(modes, "this model of grinding has one direction, normal to the ground surface");
}

std::optional<SetupConflict> conflictIn(const Milling& milling, std::span<const Mode> /*modes*/) {
    if (milling.radialDepth > milling.diameter) {
        return {{"milling", 0, "radial_depth_mm",
                 fmt::format("cannot exceed the cutter's diameter, {:g} mm", milling.diameter / millimetre)}};
    }
    if (milling.pitches.empty()) {
        return std::nullopt;
    }
    if (std::ssize(milling.pitches) != milling.teeth) {
        return {{"milling", 0, "pitch_deg",
                 fmt::format("needs one angle for each of the {} teeth, not {}", milling.teeth,
                             milling.pitches.size())}};
    }
    const double sum = std::accumulate(milling.pitches.begin(), milling.pitches.end(), 0.0);
    if (std::abs(sum - twoPi) > pitchSumTolerance) {
        return {{"milling", 0, "pitch_deg", fmt::format("must add up to 360, not {:g}", sum / degree)}};
    }
    return std::nullopt;
}

} // namespace

std::optional<SetupConflict> findConflict(const Setup& setup) {
    const MachineLimits& machine = setup.machine;
    if (machine.minRpm && machine.maxRpm && *machine.minRpm > *machine.maxRpm) {
        return {{"machine", 0, "min_rpm", fmt::format("cannot exceed max_rpm, {:g}", *machine.maxRpm)}};
    }
    return std::visit([&](const auto& process) { return conflictIn(process, setup.modes); }, setup.process);
}

} // namespace chatter
