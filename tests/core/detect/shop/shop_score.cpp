#include "tests/core/detect/shop/shop_score.h"

#include "core/base/parallel.h"

namespace chatter::test {

bool ShopResult::right() const {
    return chatters ? trueAlarms > 0 : found.verdict == CutState::Stable;
}

bool ShopResult::calledStable() const {
    return chatters && (found.verdict == CutState::Stable || found.verdict == CutState::NoCut);
}

ShopResult judgeShopCut(const ShopCut& cut, const CutConditions& conditions) {
    Analysis analysis(cut.stream, {.conditions = conditions});
    analysis.push(cut.signal);
    ShopResult result{.chatters = cut.chatters, .seconds = cut.seconds(), .found = analysis.summary()};
    for (const Episode& episode : result.found.episodes) {
        ++(cut.truthOver(episode.start, episode.end) == Truth::Calm ? result.falseAlarms : result.trueAlarms);
    }
    return result;
}

void ShopTotals::add(const ShopResult& result) {
    constexpr double secondsPerHour = 3600.0;
    ++cuts;
    right += result.right() ? 1 : 0;
    unknown += result.found.verdict == CutState::Unknown ? 1 : 0;
    if (result.chatters) {
        ++chattering;
        calledStable += result.calledStable() ? 1 : 0;
    } else {
        stableAlarmed += result.falseAlarms > 0 ? 1 : 0;
        falseAlarms += result.falseAlarms;
        stableHours += result.seconds / secondsPerHour;
    }
}

ShopTotals surveyShop(ShopCut (*make)(std::uint64_t), std::uint64_t firstSeed, std::size_t count,
                      bool withSpeed) {
    std::vector<ShopResult> results(count);
    parallelFor(count, [&](std::size_t index) {
        const ShopCut cut = make(firstSeed + index);
        results[index] = judgeShopCut(cut, withSpeed ? cut.typed : CutConditions());
    });
    ShopTotals totals;
    for (const ShopResult& result : results) {
        totals.add(result);
    }
    return totals;
}

} // namespace chatter::test
