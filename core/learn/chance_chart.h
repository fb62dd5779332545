// A belief as a chart. A cell's value is its chance in percent, and it counts as stable if it is safe.
#pragma once

#include "core/learn/belief.h"
#include "core/stability/chart.h"
#include "core/stability/judge_cuts.h"

#include <optional>
#include <stop_token>
#include <vector>

namespace chatter {

/// Of Layer::Chance, over the depth or, `atDepth`, over the radial depth. Nothing if it was stopped.
/// Throws UsageError as checkGrid() does.
std::optional<Chart> chanceChart(const Belief& belief, const ChartGrid& grid,
                                 std::optional<double> atDepth = {}, const std::stop_token& stop = {});

/// Its cuts, to be drawn on that chart. One is wrong if the belief disputes it even after learning from it.
std::vector<JudgedCut> cutsAsBelieved(const Belief& belief);

/// With no more cells than are worth solving for a screen.
ChartGrid gridForScreen(const Belief& belief, ChartGrid grid, bool overWidth = false);

/// The round depth up to which every cut at this speed is safe. It is sought well past that of the point.
std::optional<double> safeDepth(const Belief& belief, const OperatingPoint& point, double lengthUnit);
/// The radial depth up to which this cut is safe, to about 3 %. Nothing if none is, or the setup has none.
std::optional<double> safeWidth(const Belief& belief, const OperatingPoint& point,
                                const std::stop_token& stop = {});

} // namespace chatter
