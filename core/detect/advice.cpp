#include "core/detect/advice.h"

#include "core/base/units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double defaultRange = 2.0;
// No real tool has more waves than this between two teeth; the bound keeps the list finite.
constexpr double maxWaves = 10'000.0;

// Two speeds are the same trial if they are within 1 %, the accuracy of a typed speed, and also put the
// tooth at the same phase of the wave, to a tenth of a cycle. At high wave counts the phase decides.
bool sameTrial(double speedRpm, double triedRpm, double waves) {
    constexpr double speedTolerance = 0.01;
    constexpr double phaseTolerance = 0.1;
    return std::abs(triedRpm / speedRpm - 1.0) < std::min(speedTolerance, phaseTolerance / waves);
}

} // namespace

Advice adviseSpeeds(double chatterHz, std::optional<double> presentRpm, std::optional<int> teeth,
                    const SpeedLimits& limits, std::span<const double> triedRpm) {
    Advice advice{.chatterHz = chatterHz, .presentRpm = presentRpm};
    const bool rangeKnown = presentRpm || (limits.minRpm && limits.maxRpm);
    if (!teeth || !rangeKnown) {
        const std::string_view missing = teeth        ? "the spindle speed"
                                         : rangeKnown ? "the number of teeth (1 for turning)"
                                                      : "the spindle speed and the number of teeth";
        advice.note = fmt::format("Give {} to get a speed to change to.", missing);
        return advice;
    }

    // A cut may run beyond the one limit that is given. The range then reaches from that limit.
    const double allowedRpm = std::min(std::max(presentRpm.value_or(0.0), limits.minRpm.value_or(0.0)),
                                       limits.maxRpm.value_or(HUGE_VAL));
    const double lowest = limits.minRpm.value_or(allowedRpm / defaultRange);
    const double highest = limits.maxRpm.value_or(allowedRpm * defaultRange);
    const double oneWaveRpm = secondsPerMinute * chatterHz / *teeth;
    const auto fewest = static_cast<int>(std::clamp(std::ceil(oneWaveRpm / highest), 1.0, maxWaves + 1.0));
    const auto most = static_cast<int>(std::min(std::floor(oneWaveRpm / lowest), maxWaves));
    for (int waves = fewest; waves <= most; ++waves) {
        const double speedRpm = oneWaveRpm / waves;
        const auto isThis = [&](double tried) { return sameTrial(speedRpm, tried, waves); };
        if (!(presentRpm && isThis(*presentRpm)) && std::ranges::none_of(triedRpm, isThis)) {
            advice.speedsRpm.push_back(speedRpm);
        }
    }
    if (presentRpm) {
        std::ranges::stable_sort(advice.speedsRpm, {},
                                 [&](double speedRpm) { return std::abs(speedRpm - *presentRpm); });
    }
    if (advice.speedsRpm.empty()) {
        advice.note =
            fmt::format("No {}speed from {:.0f} to {:.0f} rpm suits this chatter. Reduce the depth of cut.",
                        fewest <= most ? "untried " : "", lowest, highest);
    }
    return advice;
}

Advice adviseRemedy(const ChatteringCut& cut) {
    Advice advice{.chatterHz = cut.chatterHz, .presentRpm = cut.speedRpm};
    if (cut.feedFactor) {
        advice.feedFactor = cut.feedFactor;
    } else if (cut.grinding) {
        advice.grinding = true;
        advice.note = "Lower the speed; if that fails, the depth; then raise the feed.";
    } else if (cut.chatterHz > 0.0) {
        return adviseSpeeds(cut.chatterHz, cut.speedRpm, cut.teeth, cut.limits, cut.triedRpm);
    } else {
        advice.note = "No chatter frequency was found, so no speed follows from it. Reduce the depth of cut, "
                      "or use the method auto to get a speed.";
    }
    return advice;
}

Advice adviceFor(const ChatteringCut& cut, const Adviser* adviser, const std::stop_token& stop) {
    return adviser ? adviser->advise(cut, stop) : adviseRemedy(cut);
}

} // namespace chatter
