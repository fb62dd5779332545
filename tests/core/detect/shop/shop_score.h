// How the default detector does on a cut of the simulated shop, run as a user would run it.
#pragma once

#include "core/analysis/analysis.h"
#include "tests/core/detect/shop/shop_cut.h"

namespace chatter::test {

struct ShopResult {
    bool chatters = false;
    double seconds = 0.0;
    AnalysisSummary found;
    int trueAlarms = 0; ///< episodes that meet chatter, or its growth or decay
    int falseAlarms = 0;

    /// A true alarm for a cut that chatters, and the verdict `stable` for one that does not.
    [[nodiscard]] bool right() const;
    /// Chatter with no true alarm and a verdict of `stable` or `no-cut`.
    [[nodiscard]] bool calledStable() const;
};

ShopResult judgeShopCut(const ShopCut& cut, const CutConditions& conditions);

struct ShopTotals {
    int cuts = 0;
    int right = 0;
    int unknown = 0;
    int chattering = 0;
    int calledStable = 0;
    int stableAlarmed = 0; ///< stable cuts with an alarm
    int falseAlarms = 0;   ///< in those
    double stableHours = 0.0;

    void add(const ShopResult& result);
};

/// Of `count` seeds from `firstSeed` on, with the speed and teeth as typed, or with neither.
ShopTotals surveyShop(ShopCut (*make)(std::uint64_t), std::uint64_t firstSeed, std::size_t count,
                      bool withSpeed = true);

} // namespace chatter::test
