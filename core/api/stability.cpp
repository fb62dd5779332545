#include "bridge.h"
#include "core/stability/chart.h"

#include <chatterscope/stability.h>

namespace chatterscope {
namespace {

Stability fromCore(chatter::Stability stability) {
    switch (stability) {
    case chatter::Stability::Stable:
        return Stability::Stable;
    case chatter::Stability::Unstable:
        return Stability::Unstable;
    case chatter::Stability::InfinitelyUnstable:
        return Stability::InfinitelyUnstable;
    case chatter::Stability::Undecided:
        break;
    }
    return Stability::Undecided;
}

std::optional<chatter::Solver> toCore(Solver solver) {
    switch (solver) {
    case Solver::Exact:
        return chatter::Solver::Exact;
    case Solver::MultiFrequency:
        return chatter::Solver::MultiFrequency;
    case Solver::ZeroOrder:
        return chatter::Solver::ZeroOrder;
    case Solver::Best:
        break;
    }
    return std::nullopt;
}

std::unique_ptr<chatter::Model> modelOf(const Setup& setup, Solver solver) {
    return chatter::makeModel(SetupAccess::of(setup), {.solver = toCore(solver)});
}

chatter::GridAxis axisOf(const Range& range, double unit = 1.0) {
    return {range.first * unit, range.last * unit, range.count};
}

std::vector<double> valuesOf(const Range& range) {
    std::vector<double> values;
    for (std::size_t index = 0; index < range.count; ++index) {
        values.push_back(axisOf(range).at(index));
    }
    return values;
}

} // namespace

Point solvePoint(const Setup& setup, double speedRpm, double depthMm, Solver solver) {
    return translated([&] {
        const chatter::PointResult result =
            modelOf(setup, solver)->solve({speedRpm, depthMm * chatter::millimetre});
        return Point{fromCore(result.stability), english(result.doubt), result.growthRate, result.chatterHz,
                     result.multiplier};
    });
}

Chart solveChart(const Setup& setup, const Range& speedsRpm, const Range& depthsMm, Solver solver) {
    const chatter::Chart solved = translated([&] {
        const chatter::ChartGrid grid{axisOf(speedsRpm), axisOf(depthsMm, chatter::millimetre)};
        return chatter::solveChart(*modelOf(setup, solver), grid, chatter::Layer::Class).value();
    });
    Chart chart{valuesOf(speedsRpm), valuesOf(depthsMm)};
    for (std::size_t speed = 0; speed < speedsRpm.count; ++speed) {
        std::vector<Stability>& column = chart.cells.emplace_back();
        for (std::size_t depth = 0; depth < depthsMm.count; ++depth) {
            column.push_back(fromCore(solved.at(speed, depth).stability));
        }
    }
    return chart;
}

} // namespace chatterscope
