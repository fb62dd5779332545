// A model solved over a grid of speeds and depths, on all cores.
#pragma once

#include "core/stability/model.h"

#include <stop_token>

namespace chatter {

inline constexpr std::size_t maxGridSide = 10'000;
inline constexpr std::size_t maxGridCells = 16'000'000;

/// `count` evenly spaced values from `first` to `last` inclusive.
struct GridAxis {
    double first = 0.0;
    double last = 0.0;
    std::size_t count = 1;

    [[nodiscard]] double step() const {
        return count > 1 ? (last - first) / static_cast<double>(count - 1) : 0.0;
    }
    [[nodiscard]] double at(std::size_t index) const { return first + step() * static_cast<double>(index); }
    bool operator==(const GridAxis&) const = default;
};

struct ChartGrid {
    GridAxis speedsRpm;
    GridAxis depths; ///< a cell at depth 0 is stable, or in a banded model as the shallowest cut is

    bool operator==(const ChartGrid&) const = default;
};

/// Throws UsageError for a grid that is empty, falls, is negative or is past the limits above.
void checkGrid(const ChartGrid& grid);

struct Chart {
    ChartGrid grid;
    Layer layer = Layer::Class;
    std::vector<Cell> cells; ///< one speed after another

    [[nodiscard]] const Cell& at(std::size_t speed, std::size_t depth) const {
        return cells[speed * grid.depths.count + depth];
    }
};

/// Nothing if it was stopped. `threads` 0 is all cores.
std::optional<Chart> solveChart(const Model& model, const ChartGrid& grid, Layer layer,
                                const std::stop_token& stop = {}, unsigned threads = 0);

/// The lines between stable cells and the others.
using Boundary = std::vector<std::vector<OperatingPoint>>;
Boundary boundaryOf(const Chart& chart);

/// The stable bands at each speed. Nothing if it was stopped.
std::optional<std::vector<std::vector<StableBand>>>
solveBands(const Model& model, const GridAxis& speedsRpm, double maxDepth, const std::stop_token& stop = {});

/// How a layer is named, after --layer and for people.
struct LayerInfo {
    Layer layer = Layer::Class;
    std::string_view name;
    std::string_view label;
    std::string_view unit;
    bool aboutZero = false; ///< its sign matters
};

const std::vector<LayerInfo>& layerTable();
const LayerInfo& layerInfo(Layer layer);

} // namespace chatter
