// The time to learn from cuts and propose the best and the next, against an exact chart of 400 × 200 cells.
#include "core/base/random.h"
#include "core/learn/proposal.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <ctime>

using namespace chatter;

namespace {

struct Took {
    double cpu = INFINITY;
    double clock = INFINITY;
};

/// The best of three, in seconds.
template <typename Work>
Took timed(const Work& work) {
    Took best;
    for (int run = 0; run < 3; ++run) {
        const std::clock_t cpu = std::clock();
        const auto begun = std::chrono::steady_clock::now();
        work();
        best.cpu = std::min(best.cpu, static_cast<double>(std::clock() - cpu) / CLOCKS_PER_SEC);
        best.clock = std::min(
            best.clock, std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
    }
    return best;
}

/// All over the chart, on a machine that is a little off the setup. Each that chatters has its tone.
std::vector<Observation> someCuts(Setup truth, const ChartGrid& grid, std::size_t count) {
    for (Mode& mode : truth.modes) {
        mode.frequencyHz *= 1.04;
    }
    const std::unique_ptr<Model> model = makeModel(truth);
    Random random(1);
    std::vector<Observation> cuts;
    while (cuts.size() < count) {
        const OperatingPoint point{random.uniform(grid.speedsRpm.first, grid.speedsRpm.last),
                                   random.uniform(0.02, 0.5) * grid.depths.last};
        const PointResult result = model->solve(point);
        const bool stable = result.stability == Stability::Stable;
        cuts.push_back({.outcome = stable ? Outcome::Stable : Outcome::Chatter,
                        .speedRpm = point.speedRpm,
                        .depth = point.depth,
                        .chatterHz = stable ? std::nullopt : result.chatterHz});
    }
    return cuts;
}

} // namespace

int main() {
    for (const char* name : {"milling-4-flutes", "milling-deep-pocket", "milling-from-tool"}) {
        const Setup setup = loadSetup(name);
        const std::unique_ptr<Model> model = makeModel(setup);
        const ModelTraits& traits = model->traits();
        const ChartGrid grid{{traits.speedsRpm.low, traits.speedsRpm.high, 400},
                             {0.0, traits.depths.high, 200}};
        const Took chart = timed([&] { solveChart(*model, grid, Layer::Class); });
        fmt::print("{}: an exact chart takes {:.3f} CPU s\n", name, chart.cpu);
        for (const std::size_t count : {5U, 50U, 500U}) {
            const std::vector<Observation> cuts = someCuts(setup, grid, count);
            const Took update =
                timed([&] { propose(Belief(setup, cuts), {traits.speedsRpm, traits.depths.high}); });
            fmt::print("  {:3} cuts: {:.3f} CPU s, {:.1f} charts; {:.3f} s by the clock\n", count, update.cpu,
                       update.cpu / chart.cpu, update.clock);
        }
    }
}
