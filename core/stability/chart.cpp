#include "core/stability/chart.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

/// Stands for depth 0 in a banded model, unless the grid is finer.
constexpr double shallowestCut = 1e-3 * millimetre;

void checkAxis(const GridAxis& axis, std::string_view values) {
    if (axis.count == 0 || axis.count > maxGridSide) {
        throw UsageError(
            fmt::format("The grid has {} {}. Ask for 1 to {}.", axis.count, values, maxGridSide));
    }
    if (!(axis.first >= 0.0) || !std::isfinite(axis.last)) {
        throw UsageError(
            fmt::format("The grid's {} are negative or not finite. Start at 0 or above.", values));
    }
    if (axis.last < axis.first) {
        throw UsageError(fmt::format("The grid's {} fall. Give the lower end first.", values));
    }
}

} // namespace

void checkGrid(const ChartGrid& grid) {
    checkAxis(grid.speedsRpm, "speeds");
    checkAxis(grid.depths, "depths");
    if (const std::size_t cells = grid.speedsRpm.count * grid.depths.count; cells > maxGridCells) {
        throw UsageError(
            fmt::format("The grid has {} cells, and the limit is {}. Ask for fewer speeds or depths.", cells,
                        maxGridCells));
    }
}

std::optional<Chart> solveChart(const Model& model, const ChartGrid& grid, Layer layer,
                                const std::stop_token& stop, unsigned threads) {
    checkGrid(grid);
    if (std::ranges::count(model.traits().layers, layer) == 0) {
        throw UsageError(
            fmt::format("This model has no layer \"{}\". Choose another.", layerInfo(layer).name));
    }
    const double forZero =
        grid.depths.step() > 0.0 ? std::min(shallowestCut, grid.depths.step() / 2.0) : shallowestCut;
    std::vector<double> depths;
    for (std::size_t i = 0; i < grid.depths.count; ++i) {
        if (grid.depths.at(i) > 0.0) {
            depths.push_back(grid.depths.at(i));
        } else if (model.traits().banded) {
            depths.push_back(forZero);
        }
    }
    const Cell uncut{Stability::Stable, std::numeric_limits<float>::quiet_NaN()};
    Chart chart{grid, layer, std::vector(grid.speedsRpm.count * grid.depths.count, uncut)};
    const auto solveSpeed = [&](std::size_t speed) {
        const auto column = std::span(chart.cells).subspan(speed * grid.depths.count, grid.depths.count);
        model.solveColumn(grid.speedsRpm.at(speed), depths, layer, column.last(depths.size()), stop);
    };
    if (!parallelFor(grid.speedsRpm.count, solveSpeed, stop, threads)) {
        return std::nullopt;
    }
    return chart;
}

std::optional<std::vector<std::vector<StableBand>>> solveBands(const Model& model, const GridAxis& speedsRpm,
                                                               double maxDepth, const std::stop_token& stop) {
    checkAxis(speedsRpm, "speeds");
    std::vector<std::vector<StableBand>> bands(speedsRpm.count);
    const auto solveSpeed = [&](std::size_t speed) {
        bands[speed] = model.stableBands(speedsRpm.at(speed), maxDepth, stop);
    };
    if (!parallelFor(speedsRpm.count, solveSpeed, stop)) {
        return std::nullopt;
    }
    return bands;
}

const std::vector<LayerInfo>& layerTable() {
    static const std::vector<LayerInfo> table{
        {Layer::Class, "class", "Stable or not", "", false},
        {Layer::Growth, "growth", "Growth rate", "1/s", true},
        {Layer::Frequency, "frequency", "Chatter frequency", "Hz", false},
        {Layer::Waves, "waves", "Waves on the wheel", "", false},
        {Layer::GainMargin, "gain-margin", "Gain margin", "dB", true},
        {Layer::PhaseMargin, "phase-margin", "Phase margin", "°", true},
        {Layer::Multiplier, "multiplier", "Largest multiplier", "", false},
        {Layer::WallError, "wall-error", "Wall error", "µm", true},
        {Layer::Chance, "chance", "Chance of stable", "%", false},
    };
    return table;
}

const LayerInfo& layerInfo(Layer layer) {
    return *std::ranges::find(layerTable(), layer, &LayerInfo::layer);
}

} // namespace chatter
