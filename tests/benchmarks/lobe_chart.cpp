// The exact lobe chart against plain semi-discretisation: speed and error, then how its cost grows.
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "semi_discretisation.h"
#include "tests/support/linear_stability.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <thread>
#include <utility>

using namespace chatter;
using namespace chatter::test;

namespace {

const ChartGrid fullGrid{{5000.0, 25'000.0, 400}, {0.0, 10.0 * millimetre, 200}};
/// A hundredth of the plain error.
constexpr Eigen::Index fineSteps = 400;

struct Boundaries {
    int found = 0;
    int disputed = 0; ///< by the tests' power iteration, which is quick but can itself be some per cent off
    int wrong = 0;    ///< of those, by fine semi-discretisation too
};

/// A boundary is right if it lies between the cells where the chart has it, give or take 1 % of the depth.
void checkColumn(const Setup& setup, const Chart& chart, std::size_t speed, Boundaries& boundaries) {
    const double speedRpm = chart.grid.speedsRpm.at(speed);
    const auto quick = [&](double depth) { return growthRate(setup, speedRpm, depth) < 0.0; };
    const auto fine = [&](double depth) {
        return SemiDiscretisation(setup, fineSteps).multiplier({speedRpm, depth}) < 1.0;
    };
    for (std::size_t i = 1; i < chart.grid.depths.count; ++i) {
        const bool below = chart.at(speed, i - 1).stability == Stability::Stable;
        const double low = chart.grid.depths.at(i - 1);
        const double high = chart.grid.depths.at(i);
        const auto confirmedBy = [&](const auto& stableAt) {
            return (stableAt(low) == below || stableAt(0.99 * low) == below) &&
                   (stableAt(high) != below || stableAt(1.01 * high) != below);
        };
        if (below == (chart.at(speed, i).stability == Stability::Stable)) {
            continue;
        }
        ++boundaries.found;
        if (!confirmedBy(quick)) {
            ++boundaries.disputed;
            boundaries.wrong += confirmedBy(fine) ? 0 : 1;
        }
    }
}

/// Cell by cell against single points, and at the boundaries of every tenth speed against other methods.
bool checkChart(const Setup& setup, const Model& model, const Chart& chart) {
    std::size_t differing = 0;
    Boundaries boundaries;
    for (std::size_t speed = 0; speed < chart.grid.speedsRpm.count; ++speed) {
        for (std::size_t depth = 1; depth < chart.grid.depths.count; ++depth) {
            const OperatingPoint point{chart.grid.speedsRpm.at(speed), chart.grid.depths.at(depth)};
            differing += model.solve(point).stability == chart.at(speed, depth).stability ? 0 : 1;
        }
        if (speed % 10 == 0) {
            checkColumn(setup, chart, speed, boundaries);
        }
    }
    fmt::print(
        "  {} cells differ from single points; of {} boundaries, {} are over 1 % off by power iteration, "
        "and {} of these by {} steps too\n",
        differing, boundaries.found, boundaries.disputed, boundaries.wrong, fineSteps);
    return boundaries.wrong == 0 && differing * 10'000 <= chart.cells.size();
}

/// How far from the exact limit the baseline's lies, at worst over nine speeds, by the secant method.
double baselineError(const SemiDiscretisation& baseline, const Model& model) {
    double worst = 0.0;
    for (int speedRpm = 5000; speedRpm <= 25'000; speedRpm += 2500) {
        const double limit = model.stableBands(speedRpm, 1.0).front().upper.value();
        const auto excess = [&](double depth) { return baseline.multiplier({1.0 * speedRpm, depth}) - 1.0; };
        double last = 1.01 * limit;
        double depth = limit;
        for (int round = 0; round < 8 && std::abs(depth - last) > 1e-5 * limit; ++round) {
            const double here = excess(depth);
            last = std::exchange(depth, depth - here * (depth - last) / (here - excess(last)));
        }
        worst = std::max(worst, std::abs(depth / limit - 1.0));
    }
    return worst;
}

bool compare(const char* name) {
    constexpr double leastGain = 500.0;
    const Setup setup = loadSetup(name);
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    const SemiDiscretisation baseline(setup, plainSteps);
    Chart chart;
    const Seconds exact = timeOf([&] { chart = *solveChart(*model, fullGrid, Layer::Class); }, 5);

    const Seconds plain = timeOfChart(baseline, fullGrid);
    fmt::print("{}\n  baseline {:.1f} s ({:.1f} s CPU), exact {:.3f} s ({:.3f} s CPU): {:.0f} times faster, "
               "{:.0f} by CPU (at least {:.0f})\n",
               name, plain.wall, plain.cpu, exact.wall, exact.cpu, plain.wall / exact.wall,
               plain.cpu / exact.cpu, leastGain);
    const OperatingPoint slow{5000.0, millimetre};
    fmt::print("  multiplier at 5000 rpm and 1 mm: exact {:.6f}, baseline {:.6f}; its limits are up to "
               "{:.1f} % off\n",
               model->solve(slow).multiplier.value(), baseline.multiplier(slow),
               baselineError(baseline, *model) / percent);
    const bool right = checkChart(setup, *model, chart);
    fmt::print("  700 x 450 cells, s CPU:");
    for (const Layer layer : model->traits().layers) {
        const ChartGrid window{{5000.0, 25'000.0, 700}, {0.0, 10.0 * millimetre, 450}};
        fmt::print(" {} {:.2f}", layerInfo(layer).name,
                   timeOf([&] { solveChart(*model, window, layer); }, 1).cpu);
    }
    fmt::print("\n");
    return right && plain.cpu >= leastGain * exact.cpu;
}

/// In ms of CPU, as a mean over nearby speeds.
double columnCost(const Setup& setup, double speedRpm) {
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    const ChartGrid grid{{speedRpm, 1.1 * speedRpm, 20}, fullGrid.depths};
    return 1e3 * timeOf([&] { solveChart(*model, grid, Layer::Class, {}, 1); }).cpu / 20.0;
}

bool reportGrowth() {
    Setup setup = loadSetup("milling-4-flutes");
    fmt::print("milling-4-flutes, ms CPU for a column of 200 depths\n  by rpm:");
    for (const double speedRpm : {20'000.0, 5000.0, 1000.0, 300.0, 100.0}) {
        fmt::print(" {:g}: {:.2f};", speedRpm, columnCost(setup, speedRpm));
    }
    fmt::print("\n  by modes of 600 to 1500 Hz, at 10000 rpm:");
    std::map<int, double> costs;
    for (const int count : {2, 4, 8, 16, 24}) {
        setup.modes.clear();
        for (int i = 0; i < count; ++i) {
            setup.modes.push_back(
                {i % 2 == 0 ? Direction::X : Direction::Y, 1500.0 - 900.0 * i / count, 0.03, 2e7});
        }
        costs[count] = columnCost(setup, 10'000.0);
        fmt::print(" {}: {:.2f};", count, costs[count]);
    }
    fmt::print("\n  24 modes take {:.1f} times as long as 4 (at most 6)\n", costs[24] / costs[4]);
    return costs[24] <= 6.0 * costs[4];
}

} // namespace

int main() {
    fmt::print("400 x 200 cells on {} threads; the baseline from {} of them\n",
               std::thread::hardware_concurrency(), timedCells);
    bool met = true;
    for (const char* name : {"milling-1dof-slot", "milling-1dof-light", "milling-2dof-light"}) {
        met = compare(name) && met;
    }
    return reportGrowth() && met ? 0 : 1;
}
