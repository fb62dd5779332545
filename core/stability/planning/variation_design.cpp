#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/process/machine_load.h"
#include "core/process/process_kind.h"
#include "core/stability/planning/remedies.h"
#include "core/wording/stability.h"

#include <algorithm>

namespace chatter {
namespace {

constexpr double worthwhileSwingGain = 1.05;
constexpr double mostSwingGain = 8.0;

/// Periods are in tenths of a second, as controls take them.
std::vector<SpeedVariation> trialSwings(const Setup& setup, double speedRpm, double mostAcceleration) {
    const Interval allowed = allowedSpeedsRpm(setup);
    std::vector<SpeedVariation> trials;
    for (const double amplitude : {2.0, 5.0, 10.0, 15.0, 20.0, 30.0}) {
        if (speedRpm * (1.0 + amplitude * percent) > allowed.high ||
            speedRpm * (1.0 - amplitude * percent) < allowed.low) {
            continue;
        }
        const double quickest =
            SpeedVariation{amplitude * percent, 1.0}.acceleration(speedRpm) / mostAcceleration;
        const double shortest = std::max({quickest, 2.0 / spindleHz(speedRpm), 0.2});
        for (const double factor : {1.0, 1.5, 2.5}) {
            if (const double period = std::ceil(10.0 * factor * shortest - 1e-9) / 10.0; period <= 10.0) {
                trials.push_back({amplitude * percent, period});
            }
        }
    }
    return trials;
}

/// From `start` up, to 1 %. 0 if that is not calm itself.
double calmLimit(const Setup& setup, const OperatingPoint& start, const std::stop_token& stop) {
    constexpr double stride = 1.2;
    const std::unique_ptr<Model> model = makeModel(setup);
    const auto calm = [&](double depth) {
        const PointResult result = stop.stop_requested() || depth >= model->traits().deepest
                                       ? PointResult()
                                       : model->solve({start.speedRpm, depth});
        return result.stability == Stability::Stable && result.burstGain <= harmfulBurstGain;
    };
    Interval depths{0.0, start.depth};
    while (depths.high < mostSwingGain * start.depth && calm(depths.high)) {
        depths = {depths.high, stride * depths.high};
    }
    while (depths.low > 0.0 && depths.high > (1.0 + percent) * depths.low) {
        const double middle = (depths.low + depths.high) / 2.0;
        (calm(middle) ? depths.low : depths.high) = middle;
    }
    return depths.low;
}

} // namespace

std::optional<VariationDesign> designVariation(const Setup& setup, double speedRpm,
                                               const std::stop_token& stop) {
    if (setup.process.kind().grinding) {
        throw UsageError(say::variationNotForGrinding());
    }
    if (!setup.responses.empty()) {
        throw UsageError(say::variationNeedsModes());
    }
    constexpr double deepest = 100.0 * millimetre;
    Setup steady = setup;
    steady.variation = {};
    VariationDesign design{.limitBefore = limitAt(*makeModel(steady), speedRpm, deepest, stop),
                           .mostAcceleration = setup.machine.acceleration.value_or(usualAcceleration)};
    design.limitAfter = design.limitBefore;
    const std::vector<SpeedVariation> trials = design.limitBefore < deepest
                                                   ? trialSwings(setup, speedRpm, design.mostAcceleration)
                                                   : std::vector<SpeedVariation>();
    std::vector<double> limits(trials.size());
    const auto tryOne = [&](std::size_t index) {
        Setup varied = setup;
        varied.variation = trials[index];
        limits[index] = calmLimit(varied, {speedRpm, worthwhileSwingGain * design.limitBefore}, stop);
    };
    if (!parallelFor(trials.size(), tryOne, stop) || stop.stop_requested()) {
        return std::nullopt;
    }
    if (const auto best = std::ranges::max_element(limits); best != limits.end() && *best > 0.0) {
        design.variation = trials[static_cast<std::size_t>(best - limits.begin())];
        design.limitAfter = *best;
    }
    return design;
}

} // namespace chatter
