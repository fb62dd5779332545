#include "core/learn/chance_chart.h"

#include "core/learn/doubts.h"
#include "core/learn/proposal.h"
#include "core/process/engagement.h"
#include "core/process/parameters.h"
#include "core/stability/planning/width.h"
#include "core/stability/solvable_speed.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace chatter {
namespace {

constexpr double narrowestWidth = 1e-3 * millimetre;

Cell cellOfChance(double chance) {
    return {chance >= safeChance ? Stability::Stable : Stability::Unstable,
            static_cast<float>(chance / percent)};
}

std::vector<double> valuesFrom(const GridAxis& axis, double least) {
    std::vector<double> values;
    for (std::size_t i = 0; i < axis.count; ++i) {
        values.push_back(std::max(axis.at(i), least));
    }
    return values;
}

Setup withWidth(const Setup& setup, double width) {
    return withValue(setup, radialDepthKey,
                     std::clamp(width, narrowestWidth, engagementOf(setup).diameter.value()) / millimetre);
}

} // namespace

std::optional<Chart> chanceChart(const Belief& belief, const ChartGrid& grid, std::optional<double> atDepth,
                                 const std::stop_token& stop) {
    // The machines' margins at so many speeds are held at a time.
    constexpr std::size_t batch = 1024;
    checkGrid(grid);
    const std::vector<double> speedsRpm = valuesFrom(grid.speedsRpm, solvableRpm.low);
    const std::vector<double> rows = valuesFrom(grid.depths, narrowestWidth);
    Chart chart{grid, Layer::Chance, std::vector<Cell>(speedsRpm.size() * rows.size())};
    for (std::size_t first = 0; first < speedsRpm.size() && !stop.stop_requested(); first += batch) {
        const auto some = std::span(speedsRpm).subspan(first, std::min(batch, speedsRpm.size() - first));
        const auto cells = std::span(chart.cells).subspan(first * rows.size());
        if (!atDepth) {
            std::ranges::transform(belief.chances(belief.setup(), some, rows, stop).values, cells.begin(),
                                   cellOfChance);
        }
        for (std::size_t row = 0; atDepth && row < rows.size() && !stop.stop_requested(); ++row) {
            const Chances chances =
                belief.chances(withWidth(belief.setup(), rows[row]), some, {&*atDepth, 1}, stop);
            for (std::size_t speed = 0; speed < some.size(); ++speed) {
                cells[speed * rows.size() + row] = cellOfChance(chances.at(speed, 0));
            }
        }
    }
    return stop.stop_requested() ? std::nullopt : std::optional(std::move(chart));
}

std::vector<JudgedCut> cutsAsBelieved(const Belief& belief) {
    const std::vector<std::size_t> disputed = disputedCuts(belief);
    std::vector<JudgedCut> judged;
    for (std::size_t i = 0; i < belief.cuts().size(); ++i) {
        JudgedCut& each = judged.emplace_back(JudgedCut{.cut = belief.cuts()[i]});
        if (const std::optional<double> chance = belief.fit().chances[i]) {
            each.predicted.stability = *chance > 0.5 ? Stability::Stable : Stability::Unstable;
            each.right = std::ranges::count(disputed, i) == 0;
        }
    }
    return judged;
}

ChartGrid gridForScreen(const Belief& belief, ChartGrid grid, bool overWidth) {
    // A wheel solves each cell on each machine, and a chart over the width each row.
    const std::size_t speeds = !belief.monotonic() ? 140 : overWidth ? 240 : 800;
    const std::size_t rows = !belief.monotonic() || overWidth ? 60 : 400;
    grid.speedsRpm.count = std::min(grid.speedsRpm.count, speeds);
    grid.depths.count = std::min(grid.depths.count, rows);
    return grid;
}

std::optional<double> safeDepth(const Belief& belief, const OperatingPoint& point, double lengthUnit) {
    constexpr double sought = 20.0;
    if (!belief.monotonic()) {
        return std::nullopt;
    }
    const std::vector<double> depths = roundDepths(sought * point.depth, lengthUnit);
    const std::vector<float> chances = belief.chances(belief.setup(), {&point.speedRpm, 1}, depths).values;
    const auto unsafe = std::ranges::find_if(chances, [](double chance) { return chance < safeChance; });
    return unsafe == chances.begin() ? std::nullopt
                                     : std::optional(depths.begin()[unsafe - chances.begin() - 1]);
}

std::optional<double> safeWidth(const Belief& belief, const OperatingPoint& point,
                                const std::stop_token& stop) {
    constexpr double thinnestShare = 0.01;
    constexpr int halvings = 7;
    const Setup& setup = belief.setup();
    if (!hasRadialDepth(setup)) {
        return std::nullopt;
    }
    const auto isSafe = [&](double width) {
        return belief.chances(withWidth(setup, width), {&point.speedRpm, 1}, {&point.depth, 1}, stop)
                   .at(0, 0) >= safeChance;
    };
    const double diameter = engagementOf(setup).diameter.value();
    Interval widths{thinnestShare * diameter, diameter};
    if (!isSafe(widths.low)) {
        return std::nullopt;
    }
    // A slot can be calmer than a cut that is a little narrower, so the search ends at a width that is not
    // safe.
    for (const double width : {engagementOf(setup).sweptWidth.value(), diameter / 2.0, diameter}) {
        if (width > widths.low && width <= widths.high) {
            (isSafe(width) ? widths.low : widths.high) = width;
        }
    }
    for (int halving = 0; halving < halvings && widths.low < widths.high; ++halving) {
        const double middle = std::sqrt(widths.low * widths.high);
        (isSafe(middle) ? widths.low : widths.high) = middle;
    }
    return widths.low;
}

} // namespace chatter
