#include "core/advise/speed_rule.h"

#include "core/advise/program_advice.h"
#include "core/base/round_numbers.h"
#include "core/base/units.h"
#include "core/detect/detector.h"
#include "core/wording/advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double defaultRange = 2.0;
/// Chatter feeds itself best where a tooth meets the wave of the one before a quarter wave out of phase.
constexpr double pocketHalfWidth = 0.25;
/// An error in the speed or the tone shifts that phase by as many times as there are waves between two teeth.
/// With more waves than this, 12, it takes a tooth from the middle of a pocket to the worst phase.
constexpr int mostWaves = static_cast<int>(pocketHalfWidth / speedUncertainty);

/// The speed that puts one wave between two teeth.
double oneWaveRpm(const ChatteringCut& cut) {
    return secondsPerMinute * cut.chatterHz / cut.teeth.value_or(1);
}

bool lobesAreCloseAt(double speedRpm, const ChatteringCut& cut) {
    return oneWaveRpm(cut) / speedRpm > mostWaves;
}

/// In waves, from the middle of the nearest pocket, if the speed and the tone are as far off as they may be.
double worstPhaseError(double speedRpm, const ChatteringCut& cut) {
    const double waves = oneWaveRpm(cut) / speedRpm;
    return std::abs(waves - std::max(std::round(waves), 1.0)) + waves * speedUncertainty;
}

bool untried(double speedRpm, const ChatteringCut& cut) {
    const auto isThis = [&](double tried) { return std::abs(speedRpm / tried - 1.0) < speedUncertainty; };
    const auto toldOf = [&](const Observation& other) {
        return other.judge == Judge::User && other.outcome == Outcome::Chatter && other.depth <= cut.depth &&
               isThis(other.speedRpm.value());
    };
    return !(cut.speedRpm && isThis(*cut.speedRpm)) && std::ranges::none_of(cut.triedRpm, isThis) &&
           std::ranges::none_of(cut.earlier, toldOf);
}

void sortNearestFirst(std::vector<double>& speedsRpm, const ChatteringCut& cut) {
    if (cut.speedRpm) {
        std::ranges::stable_sort(speedsRpm, {},
                                 [&](double speedRpm) { return std::abs(speedRpm - *cut.speedRpm); });
    }
}

struct SpeedRange {
    double lowest = 0.0;
    double highest = HUGE_VAL;
};

/// The given limits, and the defaults for the rest.
SpeedRange rangeOf(const ChatteringCut& cut) {
    const SpeedLimits& limits = cut.limits;
    // A cut may run beyond the one limit that is given. The range then reaches from that limit.
    const double allowedRpm = std::min(std::max(cut.speedRpm.value_or(0.0), limits.minRpm.value_or(0.0)),
                                       limits.maxRpm.value_or(HUGE_VAL));
    SpeedRange range;
    if (limits.speedsRpm.empty()) {
        range = {allowedRpm / defaultRange, allowedRpm * defaultRange};
    }
    // Leaving close lobes takes a leap in speed. On a lathe the work spins, and only the user knows whether
    // the chuck and the tool would take that.
    if (cut.teeth == 1 && cut.speedRpm && lobesAreCloseAt(allowedRpm, cut)) {
        range.highest = allowedRpm;
    }
    return {limits.minRpm.value_or(range.lowest), limits.maxRpm.value_or(range.highest)};
}

Advice withoutSpeed(const ChatteringCut& cut, std::string_view code, Message note) {
    return {.chatterHz = cut.chatterHz,
            .presentRpm = cut.speedRpm,
            .note = std::move(note),
            .code = std::string(code)};
}

Advice withSpeeds(const ChatteringCut& cut, std::vector<double> speedsRpm) {
    return {.chatterHz = cut.chatterHz,
            .presentRpm = cut.speedRpm,
            .speedsRpm = std::move(speedsRpm),
            .code = std::string(advice_code::changeSpeed)};
}

/// Slower, the waves get shorter, and the tool's flank rubs on them and damps them. Empty if it may not be.
Message slowerAdvice(const ChatteringCut& cut, double speedRpm) {
    if (cut.limits.speedsRpm.empty()) {
        if (cut.limits.minRpm.value_or(0.0) > speedRpm * (1.0 - speedUncertainty)) {
            return {};
        }
        return cut.teeth == 1 ? say::takeSlowerGear() : say::runMuchSlower();
    }
    const std::vector<double> listed = untriedListedSpeeds(cut);
    // A lathe runs some percent off its plate, so a gear that close is the present one.
    constexpr double sameGear = 0.08;
    const auto slower =
        std::ranges::find_if(listed, [&](double gear) { return gear < (1.0 - sameGear) * speedRpm; });
    return slower == listed.end() ? Message() : say::takeListedGear(*slower);
}

Advice adviseCloseLobes(const ChatteringCut& cut, double speedRpm) {
    const Message slower = slowerAdvice(cut, speedRpm);
    return withoutSpeed(cut, advice_code::speedWillNotCure,
                        say::speedWillNotCure(oneWaveRpm(cut) / speedRpm,
                                              cut.teeth == 1 ? say::perRevolution() : say::perTooth(),
                                              slower.empty() ? say::raiseFeed() : say::raiseFeedOr(slower)));
}

Advice amongListedSpeeds(const ChatteringCut& cut) {
    std::vector<double> speedsRpm = untriedListedSpeeds(cut);
    std::erase_if(speedsRpm, [&](double gear) { return worstPhaseError(gear, cut) > pocketHalfWidth; });
    std::ranges::stable_sort(speedsRpm, {}, [&](double gear) {
        const double ratio = gear / cut.speedRpm.value_or(gear);
        return std::pair(std::max(ratio, 1.0 / ratio) > defaultRange, worstPhaseError(gear, cut));
    });
    return speedsRpm.empty() ? adviseNoListedSpeed(cut) : withSpeeds(cut, std::move(speedsRpm));
}

Advice amongAllSpeeds(const ChatteringCut& cut) {
    const auto [lowest, highest] = rangeOf(cut);
    std::vector<double> speedsRpm;
    bool anyInRange = false;
    for (int waves = 1; waves <= mostWaves; ++waves) {
        if (const double speedRpm = oneWaveRpm(cut) / waves; speedRpm >= lowest && speedRpm <= highest) {
            anyInRange = true;
            if (untried(speedRpm, cut)) {
                speedsRpm.push_back(speedRpm);
            }
        }
    }
    if (!speedsRpm.empty()) {
        sortNearestFirst(speedsRpm, cut);
        return withSpeeds(cut, std::move(speedsRpm));
    }
    if (const double speedRpm = cut.speedRpm.value_or(highest); lobesAreCloseAt(speedRpm, cut)) {
        return adviseCloseLobes(cut, speedRpm);
    }
    return withoutSpeed(cut, advice_code::noSpeedInLimits,
                        lowest >= highest
                            ? say::limitsLeaveNoSpeed()
                            : (anyInRange ? say::noUntriedSpeedSuits : say::noSpeedSuits)(lowest, highest));
}

Advice askForConditions(const ChatteringCut& cut, bool rangeKnown) {
    if (cut.teeth) {
        return withoutSpeed(cut, advice_code::needsSpeed, say::giveSpeed());
    }
    return rangeKnown ? withoutSpeed(cut, advice_code::needsTeeth, say::giveTeeth())
                      : withoutSpeed(cut, advice_code::needsSpeedAndTeeth, say::giveSpeedAndTeeth());
}

Advice speedsForTone(const ChatteringCut& cut) {
    const SpeedLimits& limits = cut.limits;
    const bool listed = !limits.speedsRpm.empty();
    const bool rangeKnown = cut.speedRpm || listed || (limits.minRpm && limits.maxRpm);
    if (!cut.teeth || !rangeKnown) {
        return askForConditions(cut, rangeKnown);
    }
    return listed ? amongListedSpeeds(cut) : amongAllSpeeds(cut);
}

} // namespace

SpeedLimits intersection(const SpeedLimits& first, const SpeedLimits& second) {
    SpeedLimits both{.minRpm = std::max(first.minRpm, second.minRpm),
                     .maxRpm = first.maxRpm && second.maxRpm ? std::min(first.maxRpm, second.maxRpm)
                                                             : std::max(first.maxRpm, second.maxRpm),
                     .speedsRpm = first.speedsRpm.empty() ? second.speedsRpm : first.speedsRpm};
    if (!first.speedsRpm.empty() && !second.speedsRpm.empty()) {
        std::erase_if(both.speedsRpm,
                      [&](double speedRpm) { return std::ranges::count(second.speedsRpm, speedRpm) == 0; });
        if (both.speedsRpm.empty()) {
            return {.minRpm = maxSpeedRpm, .maxRpm = minSpeedRpm};
        }
    }
    return both;
}

std::vector<double> untriedListedSpeeds(const ChatteringCut& cut) {
    const SpeedRange range = rangeOf(cut);
    std::vector<double> speedsRpm;
    for (const double gear : cut.limits.speedsRpm) {
        if (gear >= range.lowest && gear <= range.highest && untried(gear, cut) &&
            std::ranges::count(speedsRpm, gear) == 0) {
            speedsRpm.push_back(gear);
        }
    }
    sortNearestFirst(speedsRpm, cut);
    return speedsRpm;
}

std::vector<double> settableSpeeds(const ChatteringCut& cut) {
    constexpr double count = 400.0;
    if (!cut.limits.speedsRpm.empty()) {
        return untriedListedSpeeds(cut);
    }
    const auto [lowest, highest] = rangeOf(cut);
    std::vector<double> speedsRpm = cut.reachableRpm;
    if (speedsRpm.empty() && lowest < highest) {
        const double step = roundedUp((highest - lowest) / count, {1.0, 2.0, 5.0});
        for (double steps = std::ceil(lowest / step); steps * step <= highest; ++steps) {
            speedsRpm.push_back(steps * step);
        }
        std::erase_if(speedsRpm, [&](double speedRpm) { return !untried(speedRpm, cut); });
    }
    // Rounding may put the ends of what control reaches a hair outside its limits.
    constexpr double hair = 1e-6;
    std::erase_if(speedsRpm, [&, low = lowest, high = highest](double speedRpm) {
        const auto isThis = [&](double tried) { return std::abs(speedRpm / tried - 1.0) < percent / 2.0; };
        return speedRpm < (1.0 - hair) * low || speedRpm > (1.0 + hair) * high ||
               isThis(cut.speedRpm.value_or(low)) || std::ranges::any_of(cut.triedRpm, isThis);
    });
    return speedsRpm;
}

Advice withRuleWhereUnlikely(Advice advice, const ChatteringCut& cut) {
    // A try costs automatic control two seconds, and a user a pass.
    const double littleHope = cut.reachableRpm.empty() ? 0.3 : 0.05;
    if (advice.chances.empty() || advice.chances.front() >= littleHope || !(cut.chatterHz > 0.0) ||
        !lobesAreCloseAt(advice.speedsRpm.front(), cut)) {
        return advice;
    }
    Advice rule = adviseCloseLobes(cut, cut.speedRpm.value());
    rule.depth = advice.depth;
    rule.safeWidth = advice.safeWidth;
    rule.setupNote = advice.setupNote;
    return rule;
}

Advice adviseNoListedSpeed(const ChatteringCut& cut) {
    if (const std::vector<double>& listed = cut.limits.speedsRpm;
        cut.speedRpm && !listed.empty() && *cut.speedRpm > defaultRange * std::ranges::max(listed)) {
        return withoutSpeed(cut, advice_code::noListedSpeed,
                            say::listIsAnotherMachines(std::ranges::max(listed), *cut.speedRpm));
    }
    if (cut.speedRpm && lobesAreCloseAt(*cut.speedRpm, cut)) {
        return adviseCloseLobes(cut, *cut.speedRpm);
    }
    return withoutSpeed(cut, advice_code::noListedSpeed, say::noListedSpeedHelps());
}

Advice adviseSpeeds(double chatterHz, std::optional<double> presentRpm, std::optional<int> teeth,
                    const SpeedLimits& limits, std::span<const double> triedRpm) {
    return speedsForTone({.chatterHz = chatterHz,
                          .speedRpm = presentRpm,
                          .teeth = teeth,
                          .limits = limits,
                          .triedRpm = {triedRpm.begin(), triedRpm.end()}});
}

Advice adviseWithoutChart(const ChatteringCut& cut) {
    if (cut.feedFactor) {
        Advice advice = withoutSpeed(cut, advice_code::changeFeed, {});
        advice.feedFactor = cut.feedFactor;
        return advice;
    }
    if (cut.grinding) {
        Advice advice = withoutSpeed(cut, advice_code::grinding, say::grindingRule());
        advice.grinding = true;
        return advice;
    }
    if (cut.chatterHz > 0.0) {
        return speedsForTone(cut);
    }
    return withoutSpeed(cut, advice_code::noTone, say::noTone());
}

Advice adviceFor(const ChatteringCut& cut, const Adviser* adviser, const std::stop_token& stop) {
    return adviser ? adviser->advise(cut, stop) : withNextStep(adviseWithoutChart(cut));
}

} // namespace chatter
