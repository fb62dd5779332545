#include "core/learn/safe_map.h"

#include "core/process/engagement.h"
#include "core/process/keys.h"
#include "core/stability/judge_cuts.h"
#include "core/stability/planning/width.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace chatter::learn {
namespace {

constexpr double evenChance = 0.5;
/// A speed this near to a cut's, as a share, is taken to behave like it.
constexpr double nearSpeed = 0.015;

bool isNearSpeed(double speedRpm, double otherRpm) {
    return std::abs(speedRpm / otherRpm - 1.0) <= nearSpeed;
}

/// Those that were learnt from, and were no wider than the setup's own cut.
std::vector<OperatingPoint> chatteringPoints(const Belief& belief) {
    constexpr double noise = 1.01;
    const double ownWidth = widthOfCut(belief, {}).value_or(0.0);
    std::vector<OperatingPoint> points;
    for (std::size_t i = 0; i < belief.cuts().size(); ++i) {
        if (const Observation& cut = belief.cuts()[i];
            belief.fit().chances[i] && cut.outcome == Outcome::Chatter &&
            widthOfCut(belief, cut).value_or(0.0) <= noise * ownWidth) {
            points.push_back(pointOf(cut));
        }
    }
    return points;
}

/// The lightest depth that is more likely to chatter than not.
double likeliestLimit(const SafeMap& map, std::size_t speed) {
    for (std::size_t row = 0; row < map.depths.size(); ++row) {
        if (map.chances.at(speed, row) < evenChance) {
            return map.depths[row];
        }
    }
    return INFINITY;
}

/// Where a depth that is safe elsewhere is likely to chatter, and the limit is near its lowest. A belief that
/// does not know where its lobes lie has no such speed, since it is as unsure of one as of another.
std::vector<bool> lowestSpeeds(const Belief& belief, const SafeMap& map, std::size_t telltale) {
    constexpr double nearLowest = 1.3;
    std::vector<double> limits;
    for (std::size_t speed = 0; speed < map.speedsRpm.size(); ++speed) {
        limits.push_back(likeliestLimit(map, speed));
    }
    const double lowest = std::ranges::min(limits);
    std::vector<bool> low;
    for (std::size_t speed = 0; speed < limits.size(); ++speed) {
        const double chance = map.chances.at(speed, telltale);
        // A wheel has no one limit.
        low.push_back(belief.monotonic() ? chance < evenChance && limits[speed] <= nearLowest * lowest
                                         : chance < riskiestTest);
    }
    return low;
}

/// A list that is any longer would not be read. Those with a cut that chattered stay, and then the widest.
void keepChiefRanges(std::vector<AvoidedSpeeds>& ranges, bool geared) {
    const std::size_t most = geared ? 12 : 6;
    std::ranges::stable_sort(ranges, std::greater(), [](const AvoidedSpeeds& range) {
        return std::tuple(range.chatteredAt.has_value(), range.speedsRpm.high - range.speedsRpm.low,
                          range.speedsRpm.low);
    });
    ranges.resize(std::min(ranges.size(), most));
    std::ranges::sort(ranges, {}, [](const AvoidedSpeeds& range) { return range.speedsRpm.low; });
}

std::vector<AvoidedSpeeds> poorRanges(const Belief& belief, const SafeMap& map, const std::vector<bool>& poor,
                                      const std::vector<OperatingPoint>& chattering) {
    const bool geared = !belief.setup().machine.speedsRpm.empty();
    std::vector<AvoidedSpeeds> ranges;
    for (std::size_t speed = 0; speed < poor.size(); ++speed) {
        if (!poor[speed]) {
            continue;
        }
        const double speedRpm = map.speedsRpm[speed];
        if (geared || speed == 0 || !poor[speed - 1]) {
            ranges.push_back({.speedsRpm = {speedRpm, speedRpm}});
        }
        AvoidedSpeeds& range = ranges.back();
        range.speedsRpm.high = speedRpm;
        for (const OperatingPoint& cut : chattering) {
            if (isNearSpeed(speedRpm, cut.speedRpm)) {
                range.chatteredAt = std::min(cut.depth, range.chatteredAt.value_or(INFINITY));
            }
        }
    }
    return ranges;
}

} // namespace

std::optional<double> widthOfCut(const Belief& belief, const Observation& cut) {
    if (!hasRadialDepth(belief.setup())) {
        return std::nullopt;
    }
    const auto own =
        std::ranges::find_if(cut.settings, [](const auto& each) { return each.first == radialDepthKey; });
    return own == cut.settings.end() ? engagementOf(belief.setup()).sweptWidth : own->second * millimetre;
}

SafeMap safeMap(const Belief& belief, const Setup& cutting, std::vector<double> speedsRpm,
                std::vector<double> depths, const std::stop_token& stop) {
    SafeMap map{.speedsRpm = std::move(speedsRpm), .depths = std::move(depths)};
    if (!map.speedsRpm.empty() && !map.depths.empty()) {
        map.chances = belief.chances(cutting, map.speedsRpm, map.depths, stop);
    }
    for (std::size_t speed = 0; speed < map.speedsRpm.size(); ++speed) {
        const DepthLimits limits = depthLimits(cutting, map.speedsRpm[speed]);
        const double most = std::min(limits.byPower.value_or(INFINITY), limits.byTorque.value_or(INFINITY));
        const auto driven =
            static_cast<std::size_t>(std::ranges::upper_bound(map.depths, most) - map.depths.begin());
        std::optional<std::size_t> deepest;
        for (std::size_t row = 0; row < driven; ++row) {
            if (map.chances.at(speed, row) >= safeChance) {
                deepest = row;
            } else if (belief.monotonic()) {
                break;
            }
        }
        map.driven.push_back(driven);
        map.deepestSafe.push_back(deepest);
    }
    return map;
}

std::optional<std::size_t> bestSpeed(const SafeMap& map, const Setup& cutting, Aim aim) {
    const Engagement engagement = engagementOf(cutting);
    std::optional<std::size_t> best;
    std::pair<double, double> most;
    for (std::size_t speed = 0; speed < map.speedsRpm.size(); ++speed) {
        if (const std::optional<std::size_t> row = map.deepestSafe[speed]) {
            const double feed = engagement.feedAt(map.speedsRpm[speed]);
            // A feed that does not go with the speed leaves the choice to the chance.
            const std::pair worth{map.depths[*row] * (aim == Aim::Removal && feed > 0.0 ? feed : 1.0),
                                  engagement.feedPerEdge > 0.0 ? feed : map.chances.at(speed, *row)};
            if (worth >= most) {
                most = worth;
                best = speed;
            }
        }
    }
    return best;
}

SpeedVerdicts judgeSpeeds(const Belief& belief, const SafeMap& map) {
    const std::optional<std::size_t> best = bestSpeed(map, belief.setup(), Aim::Removal);
    if (!best) {
        return {.othersRpm = map.speedsRpm};
    }
    const std::size_t telltale = std::ranges::max(map.deepestSafe).value_or(0);
    SpeedVerdicts verdicts{.telltaleDepth = map.depths[telltale]};
    const std::vector<OperatingPoint> chattering = chatteringPoints(belief);
    std::vector<bool> poor = lowestSpeeds(belief, map, telltale);
    bool allCarryAll = true;
    for (std::size_t speed = 0; speed < poor.size(); ++speed) {
        const double speedRpm = map.speedsRpm[speed];
        // Any speed chatters at some depth, so a deeper cut says nothing against it.
        const bool chattered = std::ranges::any_of(chattering, [&](const OperatingPoint& cut) {
            return isNearSpeed(speedRpm, cut.speedRpm) && cut.depth <= verdicts.telltaleDepth &&
                   map.chances.at(speed, telltale) < safeChance;
        });
        poor[speed] = (poor[speed] || chattered) && !isNearSpeed(speedRpm, map.speedsRpm[*best]);
        if (!poor[speed]) {
            verdicts.othersRpm.push_back(speedRpm);
        }
        allCarryAll =
            allCarryAll && (map.driven[speed] == 0 || map.deepestSafe[speed] == map.driven[speed] - 1);
    }
    verdicts.avoided = poorRanges(belief, map, poor, chattering);
    const std::size_t all = verdicts.avoided.size();
    keepChiefRanges(verdicts.avoided, !belief.setup().machine.speedsRpm.empty());
    verdicts.moreToAvoid = verdicts.avoided.size() < all;
    verdicts.toldApart = allCarryAll || !verdicts.avoided.empty();
    return verdicts;
}

} // namespace chatter::learn
