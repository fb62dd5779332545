#include "core/formats/text/instrument_header.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/heading.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Rigol's oscilloscopes put "Start" and "Increment" beside the names, and their values beside the units.
std::optional<double> takeIncrement(TableSample& table) {
    for (std::size_t index = 0; index + 1 < table.header.size(); ++index) {
        SampleLine& names = table.header[index];
        SampleLine& values = table.header[index + 1];
        const auto columnOf = [&names](std::string_view name) {
            return static_cast<std::size_t>(std::ranges::find(names.cells, name, lowerCase) -
                                            names.cells.begin());
        };
        const std::size_t column = columnOf("increment");
        if (column == names.cells.size() || values.kind(column) != CellKind::Number) {
            continue;
        }
        const double seconds = numberIn(values.cells[column], '.').value_or(0.0);
        const std::size_t width = std::max<std::size_t>(std::min(column, columnOf("start")), 1);
        for (SampleLine* const line : {&names, &values}) {
            line->cells.resize(width);
            line->kinds.resize(width);
        }
        if (lowerCase(values.cells.front()) == "sequence") {
            names.cells.front() = "Sample";
            values.cells.front().clear();
            values.kinds.front() = CellKind::Empty;
        }
        return seconds > 0.0 ? std::optional(rateFromInterval(seconds)) : std::nullopt;
    }
    return std::nullopt;
}

/// Audacity describes its export in sentences. Whether the header is such.
bool checkSentences(const TableSample& table, const LineReader& lines) {
    bool found = false;
    for (const SampleLine& line : table.header) {
        const std::string text = lowerCase(line.text);
        const auto says = [&text](std::string_view words) { return text.find(words) != std::string::npos; };
        if (says("on db scale")) {
            throw Error(lines.at(line.number,
                                 "the values are in decibels, which are no waveform as they have no "
                                 "sign; export them on the linear scale"));
        }
        if (says("on alternate lines") || says("one row per channel") || says("then right channel.")) {
            throw Error(lines.at(line.number, "the channels are not side by side; export them with a column "
                                              "for each channel, or as WAV"));
        }
        found = found || says("on linear scale") || says("length processed:");
    }
    return found;
}

} // namespace

std::optional<double> takeSettings(TableSample& table, const LineReader& lines) {
    std::optional<double> rateHz = takeIncrement(table);
    for (const auto statedIn : {statedRateIn, rateOfStatedInterval}) {
        for (const SampleLine& line : table.header) {
            rateHz = rateHz ? rateHz : statedIn(line.text);
        }
    }
    if (checkSentences(table, lines)) {
        table.header.clear();
    }
    return rateHz;
}

void dropHalfLine(TableSample& table, const LineReader& lines, std::vector<std::string>& warnings) {
    constexpr std::size_t fewestRows = 16;
    const std::size_t column = table.columns.front() == CellKind::Clock ? 1 : 0;
    const SampleLine& first = table.rows.front();
    if (!table.header.empty() || table.rows.size() < fewestRows || first.kind(column) != CellKind::Number) {
        return;
    }
    std::vector<double> values;
    bool isShortest = true;
    bool hasFewestCells = true;
    for (const SampleLine& row : table.rows) {
        if (const auto value =
                row.kind(column) == CellKind::Number ? numberIn(row.cells[column], '.') : std::nullopt;
            value && &row != &table.rows.back()) {
            values.push_back(*value);
            isShortest =
                isShortest && (&row == &first || row.cells[column].size() > first.cells[column].size());
            hasFewestCells = hasFewestCells && (&row == &first || row.cells.size() > first.cells.size());
        }
    }
    double largestStep = 0.0;
    for (std::size_t index = 2; index < values.size(); ++index) {
        largestStep = std::max(largestStep, std::abs(values[index] - values[index - 1]));
    }
    if (values.size() > fewestRows / 2 && numberIn(first.cells[column], '.') &&
        (hasFewestCells || (isShortest && std::abs(values[1] - values[0]) > 2.0 * largestStep))) {
        warnings.push_back(lines.at(first.number, "this seems to be only the end of a row, and is left out"));
        table.rows.erase(table.rows.begin());
    }
}

} // namespace chatter
