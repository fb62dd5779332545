// A chart's cells and its boundary as tables, the same from the window and the command line.
#pragma once

#include "core/stability/chart.h"

#include <functional>
#include <string>

namespace chatter {

/// How deep a boundary is searched, unless the user says.
inline constexpr double usualMaxDepthMm = 50.0;

struct LimitTable {
    std::vector<std::string_view> columns;
    std::vector<std::vector<std::optional<double>>> rows;
};

/// A row for each speed, or if the model is banded for each stable band.
LimitTable limitTableOf(const GridAxis& speedsRpm, const std::vector<std::vector<StableBand>>& bands,
                        bool banded, bool ofWidth = false);
std::string csvOf(const LimitTable& table);

/// As in JSON and CSV; empty if undecided.
std::string_view classWord(Stability stability);

/// A row for each cell, in parts.
void writeChartCsv(const Chart& chart, bool withLayer, bool ofWidth,
                   const std::function<void(std::string_view)>& write);

} // namespace chatter
