// How many simulated cuts automatic control cures, by what it is told. Arguments: the first seed, the count,
// and 0, 1 or 2 for one row alone.
#include "tests/support/closed_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string>

using namespace chatter::test;

int main(int count, char** words) {
    const std::uint64_t firstSeed = count > 1 ? std::stoull(words[1]) : 70'000;
    const std::size_t cuts = count > 2 ? std::stoul(words[2]) : 100;
    constexpr std::array names{"the exact setup", "the tool's dimensions", "nothing"};
    for (std::size_t row = 0; row < names.size(); ++row) {
        if (count > 3 && std::stoul(words[3]) != row) {
            continue;
        }
        const auto knowledge = static_cast<Knowledge>(row);
        const auto chattering = controlAll(curableCuts(cuts, firstSeed, knowledge), 5.0);
        fmt::print(
            "knowing {}: {} of {} cured within three changes; {} never heard, {} heard but left, {} undone\n",
            names.at(row), std::ranges::count_if(chattering, &LoopResult::curedInTime), cuts,
            std::ranges::count(chattering, false, &LoopResult::heard),
            std::ranges::count_if(chattering,
                                  [](const LoopResult& each) { return each.heard && each.changes == 0; }),
            std::ranges::count(chattering, true, &LoopResult::undone));
        if (count <= 3) {
            std::vector<ControlledCut> stable;
            while (stable.size() < cuts) {
                stable.push_back(drawControlledCut(firstSeed + stable.size(), knowledge, {0.3, 0.8}));
            }
            fmt::print("  {} of {} stable cuts untouched\n",
                       std::ranges::count(controlAll(stable, 3.0), 0, &LoopResult::changes), cuts);
        }
    }
}
