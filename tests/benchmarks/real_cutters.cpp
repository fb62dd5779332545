// What a helix, a ball and a measured response cost a lobe chart.
#include "core/formats/frf_file.h"
#include "core/process/milling/milling.h"
#include "core/process/structure_edit.h"
#include "core/setup_file/setup_file.h"
#include "semi_discretisation.h"
#include "tests/support/paths.h"

#include <fmt/format.h>

using namespace chatter;
using namespace chatter::test;

namespace {

const ChartGrid grid{{5000.0, 25'000.0, 400}, {0.0, 20.0 * millimetre, 200}};

Seconds timeOfExact(const Setup& setup) {
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    return timeOf([&] { solveChart(*model, grid, Layer::Class); });
}

/// At every eighth speed.
std::size_t cellsUnlikePoints(const Setup& setup) {
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    const ChartGrid sparse{{grid.speedsRpm.first, grid.speedsRpm.last, grid.speedsRpm.count / 8},
                           grid.depths};
    const Chart chart = solveChart(*model, sparse, Layer::Class).value();
    std::vector<std::size_t> unlike(sparse.speedsRpm.count);
    parallelFor(unlike.size(), [&](std::size_t speed) {
        for (std::size_t depth = 1; depth < sparse.depths.count; ++depth) {
            const PointResult point = model->solve({sparse.speedsRpm.at(speed), sparse.depths.at(depth)});
            unlike[speed] += point.stability == chart.at(speed, depth).stability ? 0 : 1;
        }
    });
    return std::reduce(unlike.begin(), unlike.end());
}

bool againstStraightTeeth(const char* name, double most) {
    const Setup setup = loadSetup(name);
    Setup plain = setup;
    Milling straight = setup.process.as<Milling>();
    straight.helices.clear();
    straight.cornerRadius = 0.0;
    plain.process = straight;
    const double own = timeOfExact(setup).cpu;
    const double other = timeOfExact(plain).cpu;
    const std::size_t unlike = cellsUnlikePoints(setup);
    fmt::print("{}: {:.2f} s, with straight square teeth {:.2f} s: {:.1f} times (at most {:g}); {} of 10000 "
               "cells differ from single points\n",
               name, own, other, own / other, most, unlike);
    return own <= most * other && unlike <= 1;
}

bool againstSlices() {
    constexpr double leastGain = 300.0;
    const Setup setup = loadSetup("milling-deep-pocket");
    const SemiDiscretisation baseline(setup, plainSteps);
    const double plain = timeOfChart(baseline, grid, 1).cpu;
    const double own = timeOfExact(setup).cpu;
    const OperatingPoint point{13'396.0, 14.2 * millimetre};
    fmt::print("milling-deep-pocket by semi-discretisation: {:.0f} s, {:.0f} times as long (at least {:g}); "
               "multipliers {:.4f} and, exact, {:.4f}\n",
               plain, plain / own, leastGain, baseline.multiplier(point),
               makeModel(setup, {.solver = Solver::Exact})->solve(point).multiplier.value());
    return plain >= leastGain * own;
}

void reportMeasuredResponse() {
    const auto file = measuredData("taps/tool-frf.txt");
    if (!file) {
        fmt::print("The measured data is absent, so no chart is made from a response.\n");
        return;
    }
    const Frf frf = loadFrf(*file).frf;
    const ChartGrid small{{5000.0, 25'000.0, 200}, {0.0, 10.0 * millimetre, 100}};
    for (const char* name : {"milling-4-flutes", "milling-2dof-light", "milling-deep-pocket"}) {
        const Setup setup =
            withResponse(withResponse(loadSetup(name), {Direction::X}, frf), {Direction::Y}, frf);
        const auto timeWith = [&](Solver solver) {
            return timeOf([&] { solveChart(*makeModel(setup, {solver}), small, Layer::Class); }, 1).cpu;
        };
        fmt::print("{} with tool-frf.txt, 200 x 100 cells: multi-frequency {:.2f} s, zero order {:.3f} s\n",
                   name, timeWith(Solver::MultiFrequency), timeWith(Solver::ZeroOrder));
    }
}

} // namespace

int main() {
    fmt::print("400 x 200 cells, in CPU seconds\n");
    bool met = againstStraightTeeth("milling-deep-pocket", 3.0);
    met = againstStraightTeeth("milling-helix-uneven", 15.0) && met;
    met = againstStraightTeeth("milling-ball", 15.0) && met;
    met = againstSlices() && met;
    reportMeasuredResponse();
    return met ? 0 : 1;
}
