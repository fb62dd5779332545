#include "core/process/conflict.h"

#include "core/base/units.h"

#include <fmt/core.h>

#include <algorithm>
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

std::optional<SetupConflict> pitchConflict(std::string_view table, std::span<const double> pitches, int count,
                                           std::string_view edges) {
    if (pitches.empty()) {
        return std::nullopt;
    }
    if (std::ssize(pitches) != count) {
        return {{table, 0, "pitch_deg",
                 fmt::format("needs one angle for each of the {} {}, not {}", count, edges, pitches.size())}};
    }
    const double sum = std::accumulate(pitches.begin(), pitches.end(), 0.0);
    if (std::abs(sum - twoPi) > pitchSumTolerance) {
        return {{table, 0, "pitch_deg", fmt::format("must add up to 360, not {:g}", sum / degree)}};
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
    return pitchConflict("milling", milling.pitches, milling.teeth, "teeth");
}

std::optional<SetupConflict> conflictIn(const GritRegeneration& wheel, std::span<const Mode> modes) {
    constexpr std::string_view table = "grit_regeneration";
    if (wheel.depth > wheel.radius) {
        return {{table, 0, "depth_mm",
                 fmt::format("cannot exceed the wheel's radius, {:g} mm", wheel.radius / millimetre)}};
    }
    if (wheel.forceExponent != 1.0 && !wheel.feed) {
        return {{table, 0, "force_exponent", "needs the feed, feed_mm_per_min, unless it is 1"}};
    }
    if (wheel.pitchSeed && !wheel.pitches.empty()) {
        return {{table, 0, "pitch_seed", "cannot stand beside pitch_deg; give one of the two"}};
    }
    if (wheel.pitchScatter && (wheel.pitchSeed || !wheel.pitches.empty())) {
        return {{table, 0, "pitch_scatter", "cannot stand beside pitch_deg or pitch_seed; give only one"}};
    }
    const auto turns = [](const Mode& one, const Mode& next) { return one.direction != next.direction; };
    if (const auto before = std::ranges::adjacent_find(modes, turns); before != modes.end()) {
        return {{"mode", static_cast<std::size_t>(before - modes.begin()) + 1, "direction",
                 "must be left out: this model of grinding has one direction, normal to the ground surface"}};
    }
    return pitchConflict(table, wheel.pitches, wheel.grits, "grits");
}

} // namespace

std::optional<SetupConflict> findConflict(const Setup& setup) {
    const MachineLimits& machine = setup.machine;
    if (machine.minRpm && machine.maxRpm && *machine.minRpm > *machine.maxRpm) {
        return {{"machine", 0, "min_rpm", fmt::format("cannot exceed max_rpm, {:g}", *machine.maxRpm)}};
    }
    for (std::size_t index = 0; index < setup.modes.size(); ++index) {
        if (std::ranges::any_of(setup.responses, [&](const MeasuredResponse& response) {
                return response.direction == setup.modes[index].direction ||
                       !std::holds_alternative<Milling>(setup.process);
            })) {
            return {{"mode", index, "direction",
                     "is that of a measured response, which stands in place of modes"}};
        }
    }
    return std::visit([&](const auto& process) { return conflictIn(process, setup.modes); }, setup.process);
}

} // namespace chatter
