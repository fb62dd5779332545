#include "app/report/chart_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

std::optional<double> inMm(std::optional<double> depth) {
    return depth ? std::optional(*depth / millimetre) : std::nullopt;
}

LimitTable bandTable(const GridAxis& speeds, const std::vector<std::vector<StableBand>>& bands) {
    LimitTable table{.columns = {"rpm", "lower_mm", "lower_hz", "upper_mm", "upper_hz"}};
    for (std::size_t index = 0; index < speeds.count; ++index) {
        for (const StableBand& band : bands[index]) {
            table.rows.push_back(
                {speeds.at(index), inMm(band.lower), band.lowerHz, inMm(band.upper), band.upperHz});
        }
    }
    return table;
}

LimitTable limitTable(const GridAxis& speeds, const std::vector<std::vector<StableBand>>& bands,
                      bool ofWidth) {
    LimitTable table{.columns = {"rpm", ofWidth ? "width_mm" : "limit_mm", "chatter_hz"}};
    for (std::size_t index = 0; index < speeds.count; ++index) {
        const StableBand first = bands[index].empty() ? StableBand{.upper = 0.0} : bands[index].front();
        table.rows.push_back({speeds.at(index), inMm(first.upper), first.upperHz});
    }
    return table;
}

} // namespace

LimitTable limitTableOf(const GridAxis& speedsRpm, const std::vector<std::vector<StableBand>>& bands,
                        bool banded, bool ofWidth) {
    return banded ? bandTable(speedsRpm, bands) : limitTable(speedsRpm, bands, ofWidth);
}

std::string csvOf(const LimitTable& table) {
    std::string text = fmt::format("{}\n", fmt::join(table.columns, ","));
    for (const auto& row : table.rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), [](std::optional<double> value) {
            return value ? fmt::format("{:.9g}", *value) : std::string();
        });
        text += fmt::format("{}\n", fmt::join(cells, ","));
    }
    return text;
}

std::string_view classWord(Stability stability) {
    switch (stability) {
    case Stability::Stable:
        return "stable";
    case Stability::Unstable:
        return "finite";
    case Stability::InfinitelyUnstable:
        return "infinite";
    case Stability::Undecided:
        break;
    }
    return {};
}

void writeChartCsv(const Chart& chart, bool withLayer, bool ofWidth,
                   const std::function<void(std::string_view)>& write) {
    write(fmt::format("rpm,{}_mm,stable{}{}\n", ofWidth ? "width" : "depth", withLayer ? "," : "",
                      withLayer ? layerInfo(chart.layer).name : ""));
    std::vector<std::string> depths(chart.grid.depths.count);
    for (std::size_t row = 0; row < depths.size(); ++row) {
        depths[row] = fmt::format(",{:.9g},", chart.grid.depths.at(row) / millimetre);
    }
    for (std::size_t column = 0; column < chart.grid.speedsRpm.count; ++column) {
        const std::string speed = fmt::format("{:.9g}", chart.grid.speedsRpm.at(column));
        std::string lines;
        for (std::size_t row = 0; row < depths.size(); ++row) {
            const Cell& cell = chart.at(column, row);
            lines.append(speed)
                .append(depths[row])
                .push_back(cell.stability == Stability::Stable ? '1' : '0');
            if (withLayer) {
                lines += ',';
                if (chart.layer == Layer::Class) {
                    lines += classWord(cell.stability);
                } else if (!std::isnan(cell.value)) {
                    lines += fmt::to_string(cell.value);
                }
            }
            lines += '\n';
        }
        write(lines);
    }
}

} // namespace chatter
