#include "core/formats/text/layout.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/column_names.h"
#include "core/formats/text/time_axis.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// What the cells of some columns show about their decimal mark.
struct MarkClues {
    std::size_t points = 0;
    std::size_t commas = 0;

    void add(const TableSample& table, std::size_t column) {
        for (const SampleLine& row : table.rows) {
            if (row.kind(column) == CellKind::Number) {
                points += numberIn(row.cells[column], ',') ? 0U : 1U;
                commas += numberIn(row.cells[column], '.') ? 0U : 1U;
            }
        }
    }

    [[nodiscard]] std::optional<char> mark() const {
        return points + commas == 0 ? std::nullopt : std::optional(points >= commas ? '.' : ',');
    }
};

void findDecimalMarks(const TableSample& table, std::vector<Column>& columns) {
    MarkClues all;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        MarkClues own;
        own.add(table, column);
        columns[column].decimalMark = own.mark();
        all = {all.points + own.points, all.commas + own.commas};
    }
    for (Column& column : columns) {
        column.decimalMark = column.decimalMark ? column.decimalMark : all.mark();
    }
}

std::vector<double> valuesOf(const TableSample& table, std::size_t column, std::optional<char> mark) {
    std::vector<double> values;
    for (const SampleLine& row : table.rows) {
        if (row.kind(column) == CellKind::Number) {
            if (const auto value =
                    numberIn(row.cells[column], mark.value_or(usualDecimalMark(table.separator)))) {
                values.push_back(*value);
            }
        }
    }
    return values;
}

bool mostlyStepsByOne(const std::vector<double>& values) {
    std::size_t ones = 0;
    for (std::size_t index = 1; index < values.size(); ++index) {
        ones += values[index] - values[index - 1] == 1.0 ? 1U : 0U;
    }
    return ones > 0 && 10 * ones >= 9 * (values.size() - 1);
}

/// What a column of numbers is, from the least to the most fit to be the time axis.
enum class Meaning { Signal, Counter, Clock, TimeByShape, TimeByName };

Meaning meaningOf(const Heading& heading, const std::vector<double>& values, bool isLeading) {
    const bool unitFits = heading.unit.empty() || secondsPer(heading.unit);
    if (namesTime(heading.name)) {
        // A lone T may be a torque or a temperature.
        const bool sure = heading.name.size() > 1 || secondsPer(heading.unit);
        if (sure || (unitFits && risesEvenly(values))) {
            return Meaning::TimeByName;
        }
    }
    if (!isLeading || !unitFits) {
        return Meaning::Signal;
    }
    if (heading.unit.empty() && namesIndex(heading.name) && mostlyStepsByOne(values)) {
        return Meaning::Counter;
    }
    if (!risesEvenly(values)) {
        return Meaning::Signal;
    }
    return heading.unit.empty() ? Meaning::TimeByShape : Meaning::TimeByName;
}

class LayoutFinder {
public:
    LayoutFinder(LineReader& lines, std::vector<std::string>& warnings)
        : lines_(lines),
          warnings_(warnings),
          table_(sampleTable(lines, warnings)),
          headings_(findHeadings(table_, lines, warnings)) {}

    Layout find() {
        layout_ = {.separator = table_.separator, .firstRowLine = table_.rows.front().number};
        layout_.columns.resize(headings_.size());
        table_.columns.resize(headings_.size(), CellKind::Empty);
        if (const std::string unit = lowerCase(headings_.front().unit); unit == "hz" || unit == "khz") {
            throw Error(
                here("the first column is a frequency: this is a spectrum, not a recording over time"));
        }
        findDecimalMarks(table_, layout_.columns);
        refuseDoubtfulPoints();
        assignRoles();
        if (layout_.channels.empty()) {
            throw Error(here("no column of samples beside the time; check the separator and the export"));
        }
        if (layout_.channels.size() > maxChannels) {
            throw Error(
                here(fmt::format("{} channels, and at most {} can be read; a recording has one row for each "
                                 "sample",
                                 layout_.channels.size(), maxChannels)));
        }
        for (const SampleLine& line : table_.header) {
            layout_.statedRateHz = layout_.statedRateHz ? layout_.statedRateHz : statedRateIn(line.text);
        }
        return layout_;
    }

private:
    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(layout_.firstRowLine, text);
    }

    /// Between tabs a point is a decimal mark, unless "1.234" stands among numbers like "987".
    void refuseDoubtfulPoints() const {
        for (std::size_t column = 0; column < headings_.size() && table_.separator == '\t'; ++column) {
            const SampleLine* pointed = nullptr;
            bool whole = false;
            for (const SampleLine& row : table_.rows) {
                if (row.kind(column) == CellKind::Number && !layout_.columns[column].decimalMark) {
                    const bool hasPoint = row.cells[column].find('.') != std::string::npos;
                    pointed = hasPoint && pointed == nullptr ? &row : pointed;
                    whole = whole || (!hasPoint && row.cells[column].size() >= 3);
                }
            }
            if (pointed != nullptr && whole) {
                throw Error(
                    lines_.at(pointed->number, fmt::format("the point in {} could mark decimals or "
                                                           "thousands; export without thousands separators",
                                                           shown(pointed->cells[column]))));
            }
        }
    }

    void assignRoles() {
        const bool severalColumns = std::ranges::count(table_.columns, CellKind::Number) > 1;
        Meaning best = Meaning::Signal;
        std::size_t timeColumn = 0;
        for (std::size_t column = 0; column < headings_.size(); ++column) {
            const CellKind kind = table_.columns[column];
            if (kind == CellKind::Text || kind == CellKind::Empty) {
                reportIgnored(column);
                continue;
            }
            const bool isLeading = severalColumns && layout_.channels.empty() && best <= Meaning::Counter;
            const Meaning meaning =
                kind == CellKind::Clock
                    ? Meaning::Clock
                    : meaningOf(headings_[column],
                                valuesOf(table_, column, layout_.columns[column].decimalMark), isLeading);
            if (meaning == Meaning::Signal) {
                addChannel(column);
            } else if (meaning > best) {
                best = meaning;
                timeColumn = column;
            } else if (meaning == Meaning::TimeByName) {
                warnings_.push_back(
                    here(fmt::format("column {} is a second time column and is left out; all channels "
                                     "take their time from column {}",
                                     column + 1, timeColumn + 1)));
            }
        }
        if (best != Meaning::Signal) {
            setTime(timeColumn, best);
        }
    }

    void addChannel(std::size_t column) {
        const Heading& heading = headings_[column];
        layout_.columns[column].role = ColumnRole::Signal;
        layout_.channels.push_back(
            {heading.name.empty() ? fmt::format("Channel {}", layout_.channels.size() + 1) : heading.name,
             heading.unit});
    }

    void setTime(std::size_t column, Meaning meaning) {
        const Heading& heading = headings_[column];
        layout_.columns[column].role = meaning == Meaning::Clock ? ColumnRole::Clock : ColumnRole::Time;
        layout_.hasTime = true;
        layout_.timeUnit = meaning == Meaning::Clock ? 1.0 : secondsPer(heading.unit);
        // A unit that is not known is no better than a count of rows.
        layout_.timeCountsRows = meaning == Meaning::Counter || (!layout_.timeUnit && !heading.unit.empty());
        if (meaning == Meaning::TimeByShape && !heading.name.empty()) {
            warnings_.push_back(
                here(fmt::format("column {} rises evenly and is taken as the time", shown(heading.name))));
        }
    }

    void reportIgnored(std::size_t column) {
        const std::string& name = headings_[column].name;
        if (table_.columns[column] == CellKind::Text || !name.empty()) {
            layout_.leftOut.push_back(name.empty() ? fmt::format("Column {}", column + 1) : name);
            warnings_.push_back(
                here(fmt::format("column {}{} starts with text or nothing, not numbers, and is left out",
                                 column + 1, name.empty() ? "" : ' ' + shown(name))));
        } else if (column + 1 == headings_.size()) {
            // After a trailing separator. Not being a column, a value there is an error.
            layout_.columns.pop_back();
        }
    }

    const LineReader& lines_;
    std::vector<std::string>& warnings_;
    TableSample table_;
    std::vector<Heading> headings_;
    Layout layout_;
};

} // namespace

Layout findLayout(LineReader& lines, std::vector<std::string>& warnings) {
    return LayoutFinder(lines, warnings).find();
}

} // namespace chatter
