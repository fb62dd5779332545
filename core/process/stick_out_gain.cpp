#include "core/process/stick_out_gain.h"

#include "core/base/random.h"
#include "core/process/predicted_modes.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace chatter {
namespace {

/// The depth that is stable at any speed goes with the inverse of this: the lowest real part of the response.
double deepestTrough(std::span<const Mode> modes) {
    double lowest = 0.0;
    for (const Mode& mode : modes) {
        // A mode alone has it one damping ratio above its frequency, and its neighbours move it.
        for (const double above : {0.5, 0.75, 1.0, 1.3, 1.7, 2.5}) {
            const double omega = naturalFrequency(mode) * (1.0 + above * mode.dampingRatio);
            if (mode.direction != Direction::Z) {
                lowest = std::min(lowest, receptance(modes, mode.direction, {0.0, omega}).real());
            }
        }
    }
    return -lowest;
}

} // namespace

std::vector<StickOutGain> stickOutGains(const Setup& setup, double step, const std::stop_token& stop) {
    constexpr std::size_t machines = 31;
    constexpr std::size_t tail = machines / 10;
    constexpr double rounding = 1e-9;

    Setup tried = withPredictedModes(setup);
    // A flexible workpiece takes its share of the gain.
    tried.modes = resonancesOf(tried);
    const double present = setup.tool.stickOut.value_or(0.0);
    const double shortest = std::max(present / 2.0, setup.tool.fluteLength.value_or(0.0));
    std::vector<double> atPresent;
    std::vector<StickOutGain> gains;
    for (int steps = 0; step > 0.0 && present - steps * step > shortest - rounding; ++steps) {
        const double stickOut = present - steps * step;
        tried.tool.stickOut = stickOut;
        std::vector<double> factors;
        for (std::size_t machine = 0; machine < machines; ++machine) {
            Random random(std::uint64_t{machine});
            const double trough = deepestTrough(drawnModes(tried, random));
            if (steps == 0) {
                atPresent.push_back(trough);
            }
            factors.push_back(atPresent[machine] / trough);
        }
        if (stop.stop_requested()) {
            return {};
        }
        std::ranges::sort(factors);
        gains.push_back({stickOut, factors[machines / 2], {factors[tail], factors[machines - 1 - tail]}});
    }
    return gains;
}

} // namespace chatter
