// How often the default detector is right in the simulated shop, and how often it alarms on stable work.
#include "tests/core/detect/shop/shop_score.h"

#include <fmt/core.h>

using namespace chatter::test;

namespace {

void print(std::string_view name, const ShopTotals& totals) {
    fmt::print("{:<22}{:>6}{:>7.1f} %{:>8.1f} %{:>9} of {:<5}{:>8} in {:.1f} h\n", name, totals.cuts,
               100.0 * totals.right / totals.cuts, 100.0 * totals.unknown / totals.cuts, totals.calledStable,
               totals.chattering, totals.falseAlarms, totals.stableHours);
}

} // namespace

int main() {
    // These seeds played no part in the design or the training.
    constexpr std::uint64_t firstCut = 900'000;
    constexpr std::uint64_t firstWork = 950'000;
    fmt::print("{:<22}{:>6}{:>9}{:>10}{:>18}{:>18}\n", "", "cuts", "right", "unknown", "called stable",
               "false alarms");
    print("shop cuts", surveyShop(shopCut, firstCut, 2000));
    print("with no speed", surveyShop(shopCut, firstCut, 400, false));
    print("stable shop work", surveyShop(stableShopWork, firstWork, 1120));
}
