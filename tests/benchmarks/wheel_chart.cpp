// The wheel model's chart against the published contour algorithm: speed, agreement, and the cost of each
// layer. With the argument "all", every cell is checked against the converged contour, which takes minutes.
#include "core/base/parallel.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "tests/support/wheel_contour.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <numeric>
#include <random>
#include <thread>

using namespace chatter;

namespace {

const ChartGrid publishedGrid{{500.0, 5000.0, 1000}, {0.03e-3, 30e-3, 500}};
constexpr std::size_t timedCells = 2'000;
/// With no miss among these, agreement is above 99.99 % with 95 % confidence: 0.9999^30000 = 0.05.
constexpr std::size_t checkedCells = 30'000;

/// The least of three runs, in seconds.
template <class Work>
double timeOf(const Work& work) {
    std::chrono::duration<double> least = std::chrono::hours(1);
    for (int run = 0; run < 3; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        least = std::min<std::chrono::duration<double>>(least, std::chrono::steady_clock::now() - start);
    }
    return least.count();
}

/// How many of `cells`, indices into the chart, pass the test.
template <class Test>
std::size_t countCells(const Setup& setup, const Chart& chart, std::span<const std::size_t> cells,
                       const Test& test) {
    std::atomic<std::size_t> count = 0;
    parallelFor(cells.size(), [&](std::size_t i) {
        const std::size_t depths = chart.grid.depths.count;
        const OperatingPoint point{chart.grid.speedsRpm.at(cells[i] / depths),
                                   chart.grid.depths.at(cells[i] % depths)};
        count += test(test::WheelContour(setup, point), chart.cells[cells[i]].stability) ? 1 : 0;
    });
    return count;
}

bool compareWithContour(const Setup& setup, const Model& model, bool everyCell) {
    Chart chart;
    const double plain = timeOf([&] { chart = *solveChart(model, publishedGrid, Layer::Class); });
    const double growth = timeOf([&] { solveChart(model, publishedGrid, Layer::Growth); });
    // Every cell is as likely to be drawn as any other, so no weights are needed.
    std::vector<std::size_t> cells(chart.cells.size());
    std::iota(cells.begin(), cells.end(), 0);
    std::ranges::shuffle(cells, std::mt19937(1));

    std::size_t publishedMisses = 0;
    const double sampled = timeOf([&] {
        publishedMisses =
            countCells(setup, chart, std::span(cells).first(timedCells),
                       [](const test::WheelContour& contour, Stability found) {
                           return (contour.publishedCount() == 0) != (found == Stability::Stable);
                       });
    });
    const double baseline = sampled * static_cast<double>(cells.size()) / timedCells;
    fmt::print("1000 x 500 cells on {} threads\n", std::thread::hardware_concurrency());
    fmt::print("published algorithm {:8.1f} s, from {} cells, in {} of which it differs\n", baseline,
               timedCells, publishedMisses);
    fmt::print("class               {:8.3f} s, {:.0f} times faster (at least 200)\n", plain,
               baseline / plain);
    fmt::print("growth              {:8.3f} s, {:.1f} times the class (at most 20)\n", growth,
               growth / plain);

    const std::size_t checked = everyCell ? cells.size() : checkedCells;
    const std::size_t misses =
        countCells(setup, chart, std::span(cells).first(checked), [](const auto& contour, Stability found) {
            return (contour.convergedCount() == 0) != (found == Stability::Stable);
        });
    const double agreement = 1.0 - static_cast<double>(misses) / static_cast<double>(checked);
    fmt::print("converged contour   differs in {} of {} cells: {:.4f} % agree (at least 99.99)\n", misses,
               checked, agreement / percent);
    return baseline >= 200.0 * plain && growth <= 20.0 * plain && agreement >= 0.9999;
}

void timeInteraction(const char* example) {
    const auto model = makeModel(loadSetup(example));
    const Interval speeds = model->traits().speedsRpm;
    const double deepest = model->traits().depths.high;
    fmt::print("\n{}, {:g} to {:g} rpm, to {:g} mm, in ms\n  100 x 60 cells:", example, speeds.low,
               speeds.high, deepest / millimetre);
    const ChartGrid preview{{speeds.low, speeds.high, 100}, {0.0, deepest, 60}};
    for (const Layer layer : model->traits().layers) {
        fmt::print(" {} {:.1f}", layerInfo(layer).name,
                   1e3 * timeOf([&] { solveChart(*model, preview, layer); }));
    }
    fmt::print("\n  bands at 100 speeds: {:.1f}\n",
               1e3 * timeOf([&] { solveBands(*model, preview.speedsRpm, deepest); }));
    for (const OperatingPoint point : {OperatingPoint{3100.0, deepest / 2.0}, {3100.0, 1e-6}, {1.0, 1e-6}}) {
        NyquistPlot plot;
        const double drawing = timeOf([&] { plot = model->nyquist(point); });
        fmt::print("  {:g} rpm, {:g} mm: point {:.2f}, Nyquist plot {:.2f} ({} samples)\n", point.speedRpm,
                   point.depth / millimetre, 1e3 * timeOf([&] { return model->solve(point); }), 1e3 * drawing,
                   plot.loci.front().size());
    }
}

} // namespace

int main(int argc, char** argv) {
    const Setup setup = loadSetup("wheel-basic");
    const bool met =
        compareWithContour(setup, *makeModel(setup), argc > 1 && std::string_view(argv[1]) == "all");
    for (const char* example : {"wheel-basic", "wheel-weighted", "wheel-makino-g7"}) {
        timeInteraction(example);
    }
    return met ? 0 : 1;
}
