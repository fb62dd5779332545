#include "core/control/next_try.h"

#include "core/advise/speed_search.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A smaller change of an override is no new try.
constexpr double leastChange = 0.009;
/// The published rule for grinding gives directions, but no amounts.
constexpr double grindingStep = 0.1;

std::optional<Overrides> untried(double speedRpm, const OverrideRange& overrides, const Attempt& attempt) {
    const std::optional<Overrides> target = overrides.forSpeed(speedRpm);
    if (!target) {
        return std::nullopt;
    }
    const double reachedRpm = attempt.tried.back().speedRpm.value() * target->spindle / attempt.now.spindle;
    const auto isThis = [&](const Observation& earlier) {
        return std::abs(reachedRpm / earlier.speedRpm.value() - 1.0) < leastChange;
    };
    return std::ranges::none_of(attempt.tried, isThis) ? target : std::nullopt;
}

std::optional<Overrides> mostPromising(const Interval& range, const OverrideRange& overrides,
                                       const Attempt& attempt) {
    std::optional<Overrides> best;
    double bestScore = 0.0;
    for (const double speedRpm : scannedSpeedsRpm(range)) {
        const double score = pocketPromise(speedRpm, attempt.teeth.value_or(1), attempt.tried);
        if (const auto target = untried(speedRpm, overrides, attempt); target && score > bestScore) {
            best = target;
            bestScore = score;
        }
    }
    return best;
}

std::optional<Overrides> bySpeed(const Advice& advice, const OverrideRange& overrides,
                                 const Attempt& attempt) {
    const std::optional<Interval> range = overrides.speedsRpm();
    if (!range || advice.code == advice_code::speedWillNotCure || advice.code == advice_code::noListedSpeed) {
        return std::nullopt;
    }
    const bool blind = advice.grinding || !attempt.teeth || !(attempt.tried.back().chatterHz > 0.0);
    // To follow the tone again and again only creeps along one lobe.
    if (blind || attempt.tried.size() == 1 || !advice.safeDepths.empty() || !advice.chances.empty()) {
        for (const double speedRpm : advice.speedsRpm) {
            const double reached = std::clamp(speedRpm, range->low, range->high);
            if (const auto target = untried(speedRpm, overrides, attempt);
                target && std::abs(reached / speedRpm - 1.0) < leastChange) {
                return target;
            }
        }
    }
    return blind ? std::nullopt : mostPromising(*range, overrides, attempt);
}

std::optional<Overrides> forGrinding(const Advice& advice, const OverrideRange& overrides,
                                     const Attempt& attempt) {
    if (!advice.speedsRpm.empty()) {
        return advice.depth ? std::nullopt : bySpeed(advice, overrides, attempt);
    }
    const auto slower =
        untried(attempt.tried.back().speedRpm.value() * (1.0 - grindingStep), overrides, attempt);
    if (slower && slower->spindle < attempt.now.spindle && !attempt.last) {
        return slower;
    }
    const auto faster = overrides.forFeed(attempt.now.feed * (1.0 + grindingStep));
    return faster && faster->feed > attempt.now.feed + leastChange ? faster : std::nullopt;
}

} // namespace

std::optional<Overrides> nextOverrides(const Advice& advice, const OverrideRange& overrides,
                                       const Attempt& attempt) {
    if (advice.feedFactor) {
        const std::optional<Overrides> target = overrides.forFeed(*advice.feedFactor);
        return target && target->feed < attempt.now.feed - leastChange ? target : std::nullopt;
    }
    return advice.grinding ? forGrinding(advice, overrides, attempt) : bySpeed(advice, overrides, attempt);
}

} // namespace chatter
