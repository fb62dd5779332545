// How well hidden machines are learnt from the cuts that are proposed. Arguments: the first seed, the count,
// and 0 to 2 for one row alone.
#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "tests/support/hidden_machine.h"

#include <fmt/core.h>

#include <array>
#include <string>

using namespace chatter;
using namespace chatter::test;

namespace {

struct Trial {
    const char* name;
    HiddenMachine (*machine)(std::uint64_t seed);
    double wrongVerdicts;
};

void report(const std::vector<std::vector<Lesson>>& machines) {
    for (const std::size_t cuts : {0U, 3U, 5U, 8U}) {
        std::vector<double> shares;
        int stable = 0;
        double called = 0.0;
        double were = 0.0;
        for (const std::vector<Lesson>& lessons : machines) {
            shares.push_back(lessons[cuts].share);
            stable += lessons[cuts].stable ? 1 : 0;
            called += lessons[cuts].calledSafe;
            were += lessons[cuts].wereSafe;
        }
        fmt::print("  after {} cuts: best is stable on {} of {}, with a median {:.0f} % of the true best; "
                   "{:.1f} % of the cuts called 90 % safe are\n",
                   cuts, stable, machines.size(), median(shares) / percent, were / called / percent);
    }
}

} // namespace

int main(int count, char** words) {
    const std::uint64_t firstSeed = count > 1 ? std::stoull(words[1]) : 70'000;
    constexpr std::array trials{Trial{"typed modes", machineWithTypedModes, 0.0},
                                Trial{"typed modes, one verdict in 20 wrong", machineWithTypedModes, 0.05},
                                Trial{"the tool's dimensions", machineWithToolAlone, 0.0}};
    for (std::size_t row = 0; row < trials.size(); ++row) {
        if (count > 3 && std::stoul(words[3]) != row) {
            continue;
        }
        const Trial& trial = trials.at(row);
        std::vector<std::vector<Lesson>> machines(count > 2 ? std::stoul(words[2]) : 100);
        parallelFor(machines.size(), [&](std::size_t i) {
            machines[i] = learnByCutting(trial.machine(firstSeed + i), 8, trial.wrongVerdicts, firstSeed + i);
        });
        fmt::print("From {}\n", trial.name);
        report(machines);
    }
}
