#include "core/stability/planning/chart_frame.h"

#include "core/base/round_numbers.h"
#include "core/base/statistics.h"
#include "core/process/machine_load.h"
#include "core/process/values.h"
#include "core/stability/planning/cut_plan.h"

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t probedSpeeds = 150;

Interval framedSpeeds(const Setup& setup, const ModelTraits& traits) {
    // A limit at the very edge would not be seen, nor a best cut on it.
    constexpr double room = 1.04;
    constexpr double machineInView = 2.0;
    const Interval planned = plannedSpeedsRpm(setup, traits);
    if (planned.low >= planned.high) {
        return traits.speedsRpm;
    }
    const double machine = topSpeedRpm(setup.machine).value_or(INFINITY);
    const double high = machine <= machineInView * planned.high ? machine : planned.high;
    const double step = roundedDown(high / 20.0, {1.0, 5.0});
    const double fine = roundedDown(planned.low / 5.0, {1.0, 5.0});
    return {fine * std::floor(planned.low / fine), step * std::ceil(room * high / step)};
}

/// The peaks fit, unless a few of them would leave the rest of the lobes flat at the bottom.
double framedDepth(std::vector<double> limits) {
    constexpr double abovePeak = 1.06;
    constexpr Interval overMedian{1.6, 6.0};
    const double median = quantile(limits, 0.5);
    return std::clamp(abovePeak * std::ranges::max(limits), overMedian.low * median,
                      overMedian.high * median);
}

} // namespace

std::optional<ChartFrame> frameOf(const Model& model, const Setup& setup, std::optional<Interval> speedsRpm,
                                  const std::stop_token& stop) {
    constexpr double pastFirstView = 4.0;
    // A quick model knows no swing of the speed, which may double the limits.
    const double swing = setup.variation.active() ? 2.0 : 1.0;
    const ModelTraits& traits = model.traits();
    const Interval speeds = speedsRpm.value_or(framedSpeeds(setup, traits));
    const GridAxis probed{speeds.low, speeds.high, probedSpeeds};
    const double searched = traits.banded ? traits.depths.high : pastFirstView * traits.depths.high;
    const auto bands = solveBands(model, probed, searched, stop);
    if (!bands) {
        return std::nullopt;
    }
    ChartFrame frame{
        speeds,
        traits.depths,
        {roundedToDigits((speeds.low + speeds.high) / 2.0, 2), roundedToDigits(traits.depths.high / 2.0, 2)}};
    std::vector<double> limits;
    for (const std::vector<StableBand>& found : *bands) {
        if (!found.empty() && found.front().upper != 0.0) {
            limits.push_back((traits.banded ? found.back() : found.front()).upper.value_or(searched));
        }
    }
    if (!limits.empty() && !traits.banded) {
        const double top = roundedUp(swing * framedDepth(limits),
                                     {1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0});
        frame.depths = {0.0, std::min(top, traits.deepest)};
    }
    Setup steady = setup;
    steady.variation = {};
    if (const std::vector<BestCut> cuts = bestCuts(steady, probed, *bands, searched); !cuts.empty()) {
        frame.promising = {roundedToDigits(cuts.front().point.speedRpm, 3),
                           roundedToDigits(std::min(cuts.front().point.depth, frame.depths.high), 2)};
    }
    return frame;
}

} // namespace chatter
