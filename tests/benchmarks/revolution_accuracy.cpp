// The shipped weights of `revolution` on simulated turning. Usage: revolution_accuracy [FIRST_SEED]
#include "core/analysis/analysis.h"
#include "core/base/statistics.h"
#include "tests/core/detect/revolution_training.h"

#include <fmt/core.h>

#include <string>

using namespace chatter;
using namespace chatter::test;

namespace {

/// These seeds have no part in the training, nor in the choice of any constant.
constexpr std::uint64_t heldOutSeed = 8'000'000;
constexpr std::uint64_t cutsOfEachKind = 200;

struct Tally {
    int alarms = 0;
    int unknown = 0;
    std::vector<double> delays; ///< from the tool's entry

    void add(const TurnedCut& cut, const Tuning& weights) {
        Analysis analysis(cut.stream, {.method = "revolution",
                                       .conditions = {cut.plan.speedRpm, 1},
                                       .profile = {{"revolution", weights}}});
        analysis.push(cut.signal);
        const AnalysisSummary summary = analysis.summary();
        unknown += summary.verdict == CutState::Unknown ? 1 : 0;
        if (!summary.episodes.empty()) {
            ++alarms;
            delays.push_back(summary.episodes.front().alarm - cut.plan.airTime);
        }
    }
};

struct Group {
    std::string_view name;
    TurningKind kind;
    std::optional<double> toneShare;
};

void report(const Group& group, std::uint64_t firstSeed) {
    Tally shipped;
    Tally withoutSteadiness;
    for (std::uint64_t seed = firstSeed; seed < firstSeed + cutsOfEachKind; ++seed) {
        const TurnedCut cut = drawnCut(group.kind, seed, group.toneShare);
        shipped.add(cut, {});
        withoutSteadiness.add(cut, {{"weight_steady_ci", 0.0}});
    }
    fmt::print("{:<24}{:>6}{:>8}{:>9}{:>14}{:>27}\n", group.name, cutsOfEachKind, shipped.alarms,
               shipped.unknown, shipped.delays.empty() ? "" : fmt::format("{:.2f} s", median(shipped.delays)),
               withoutSteadiness.alarms);
}

} // namespace

int main(int count, char** arguments) {
    constexpr Group groups[] = {{"stable", TurningKind::Stable},
                                {"stable, near the limit", TurningKind::NearLimit},
                                {"stable, faint tone", TurningKind::FaintTone},
                                {"ringing at 10 %", TurningKind::Ringing, 0.1},
                                {"ringing at 15 %", TurningKind::Ringing, 0.15},
                                {"irregular", TurningKind::Irregular},
                                {"unstable", TurningKind::Unstable}};
    std::uint64_t seed = count > 1 ? std::stoull(arguments[1]) : heldOutSeed;
    fmt::print("{:<24}{:>6}{:>8}{:>9}{:>14}{:>27}\n", "", "cuts", "alarms", "unknown", "median delay",
               "alarms without steadiness");
    for (const Group& group : groups) {
        report(group, seed);
        seed += cutsOfEachKind;
    }
}
