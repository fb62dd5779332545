#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/stability/chart.h"
#include "core/stability/chip/traits.h"
#include "core/stability/planning/remedies.h"
#include "core/wording/stability.h"

#include <algorithm>

namespace chatter {

std::optional<double> dampingFromQuietCut(const Setup& setup, const OperatingPoint& point,
                                          const std::stop_token& stop) {
    constexpr std::size_t speedsInLobe = 17;
    constexpr double widestLobe = 0.2;
    constexpr double firstGuess = 1e4;
    constexpr double closeness = 0.005;
    if (!findParameter(setup, processDampingKey)) {
        throw UsageError(say::dampingNotForGrinding());
    }
    checkCut(cutterOf(setup), point);
    // Lobes are close at such speeds, so a machinist sees their floor: all of the next lobe down is quiet.
    const double lobe = std::min(widestLobe, spindleHz(point.speedRpm) * teethOf(setup) /
                                                 weakestResonance(setup).frequencyHz);
    const ChartGrid grid{{point.speedRpm * (1.0 - lobe), point.speedRpm, speedsInLobe},
                         {point.depth, point.depth, 1}};
    const auto quiet = [&](double damping) {
        const std::optional<Chart> chart =
            solveChart(*makeModel(withValue(setup, processDampingKey, damping)), grid, Layer::Class, stop);
        if (chart && std::ranges::count(chart->cells, Stability::Undecided, &Cell::stability) > 0) {
            throw UsageError(say::dampingCannotBeSolved());
        }
        return !chart || std::ranges::count(chart->cells, Stability::Unstable, &Cell::stability) == 0;
    };
    if (quiet(0.0) && !stop.stop_requested()) {
        throw UsageError(say::stableWithoutDamping());
    }
    Interval dampings{0.0, firstGuess};
    while (!quiet(dampings.high)) {
        dampings = {dampings.high, 4.0 * dampings.high};
        if (dampings.high > key_range::processDampings.high) {
            throw UsageError(say::noDampingExplains());
        }
    }
    while (dampings.high - dampings.low > closeness * dampings.high && dampings.high > 1.0) {
        const double middle = (dampings.low + dampings.high) / 2.0;
        (quiet(middle) ? dampings.high : dampings.low) = middle;
    }
    return stop.stop_requested() ? std::nullopt : std::optional(dampings.high);
}

} // namespace chatter
