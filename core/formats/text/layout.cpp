#include "core/formats/text/layout.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/text/clock_text.h"
#include "core/formats/text/column_meaning.h"
#include "core/formats/text/column_names.h"
#include "core/formats/text/instrument_header.h"
#include "core/formats/text/time_axis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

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

class LayoutFinder {
public:
    LayoutFinder(const HeadedTable& table, const LineReader& lines, std::vector<std::string>& warnings)
        : lines_(lines),
          warnings_(warnings),
          table_(table.sample),
          headings_(table.headings),
          width_(table.width()),
          layout_{.separator = table_.separator,
                  .firstRowLine = table_.rows.front().number,
                  .columns = std::vector<Column>(headings_.size()),
                  .statedRateHz = table.statedRateHz} {
        findDecimalMarks(table_, layout_.columns);
        refuseDoubtfulPoints();
        for (std::size_t column = 0; column < headings_.size(); ++column) {
            layout_.columns[column].isClock = table_.columns[column] == CellKind::Clock;
        }
        // What follows trailing separators is no column, so a value there does not pass unseen.
        layout_.columns.resize(width_);
    }

    std::vector<Layout> guess() {
        refuseSpectrum();
        findMeanings();
        const Meaning best = std::ranges::max(meanings_);
        std::vector<std::size_t> times;
        for (std::size_t column = 0; column < width_; ++column) {
            if (table_.columns[column] == CellKind::Text || table_.columns[column] == CellKind::Empty) {
                reportIgnored(column);
            } else if (meanings_[column] == best && best != Meaning::Signal) {
                times.push_back(column);
            }
        }
        if (eachLeadsChannels(times) && !std::ranges::all_of(times, [&](std::size_t column) {
                return repeatsTimes(valuesOf(times.front()), valuesOf(column));
            })) {
            return layoutForEach(times);
        }
        addChannels(layout_, 0, width_);
        if (!times.empty()) {
            setTime(layout_, times.front());
            setOtherTimes(times);
        }
        return {checked(layout_)};
    }

    Layout follow(const ColumnPlan& plan) {
        checkColumnPlan(plan);
        if (plan.size() != width_) {
            throw UsageError(
                here(fmt::format("the table has {} columns, but {} are described", width_, plan.size())));
        }
        meanings_.assign(width_, Meaning::TimeByName);
        for (std::size_t column = 0; column < width_; ++column) {
            Heading& heading = headings_[column];
            heading.unit = plan[column].unit.empty() ? heading.unit : plan[column].unit;
            if (plan[column].use == ColumnUse::Sensor) {
                addChannel(layout_, column);
            } else if (plan[column].use == ColumnUse::Time) {
                setTime(layout_, column);
            } else if (plan[column].use == ColumnUse::Speed) {
                setSpeed(column);
            }
        }
        return checked(layout_);
    }

private:
    [[nodiscard]] std::string here(std::string_view text) const {
        return lines_.at(layout_.firstRowLine, text);
    }

    /// One for each row; NaN where there is none.
    [[nodiscard]] std::vector<double> valuesOf(std::size_t column) const {
        const char mark = layout_.columns[column].decimalMark.value_or(usualDecimalMark(table_.separator));
        std::vector<double> values;
        for (const SampleLine& row : table_.rows) {
            const std::string_view cell =
                row.kind(column) == table_.columns[column] ? std::string_view(row.cells[column]) : "";
            values.push_back((layout_.columns[column].isClock ? clockIn(cell) : numberIn(cell, mark))
                                 .value_or(std::numeric_limits<double>::quiet_NaN()));
        }
        return values;
    }

    /// Between tabs a point is a decimal mark, unless "1.234" stands among numbers like "987".
    void refuseDoubtfulPoints() const {
        for (std::size_t column = 0;
             column < headings_.size() && table_.separator == '\t' && !lines_.isSheet(); ++column) {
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

    void refuseSpectrum() const {
        const Heading& first = headings_.front();
        const std::string unit = lowerCase(first.unit);
        // A speed in rpm may stand first in a recording.
        if (isAmong(unit, "hz|khz|cpm") ||
            (lowerCase(first.name).starts_with("freq") && (unit.empty() || hertzPer(unit)) &&
             table_.columns.front() == CellKind::Number && risesEvenly(numbersOf(0)))) {
            throw Error(
                here("the first column is a frequency: this is a spectrum, not a recording over time"));
        }
    }

    [[nodiscard]] std::vector<double> numbersOf(std::size_t column) const {
        std::vector<double> values = valuesOf(column);
        std::erase_if(values, [](double value) { return std::isnan(value); });
        return values;
    }

    void findMeanings() {
        bool isLeading = std::ranges::count(table_.columns, CellKind::Number) > 1;
        std::optional<std::size_t> byShape;
        meanings_.assign(width_, Meaning::Signal);
        for (std::size_t column = 0; column < width_; ++column) {
            Meaning& meaning = meanings_[column];
            if (table_.columns[column] == CellKind::Clock) {
                meaning = Meaning::Clock;
                isLeading = false;
            } else if (table_.columns[column] == CellKind::Number) {
                meaning = meaningOf(headings_[column], numbersOf(column), isLeading);
                isLeading = isLeading && meaning == Meaning::Counter;
                if (byShape && meaning == Meaning::Signal &&
                    repeatsTimes(valuesOf(*byShape), valuesOf(column))) {
                    meaning = Meaning::TimeByShape;
                }
                byShape = !byShape && meaning == Meaning::TimeByShape ? column : byShape;
            }
        }
    }

    [[nodiscard]] bool isSignal(std::size_t column) const {
        return column < width_ && table_.columns[column] == CellKind::Number &&
               meanings_[column] == Meaning::Signal;
    }

    [[nodiscard]] bool eachLeadsChannels(const std::vector<std::size_t>& times) const {
        return times.size() > 1 &&
               std::ranges::all_of(times, [this](std::size_t column) { return isSignal(column + 1); });
    }

    std::vector<Layout> layoutForEach(const std::vector<std::size_t>& times) {
        std::vector<Layout> layouts;
        std::vector<std::size_t> leaders;
        layout_.isOneOfSeveral = true;
        layout_.statedRateHz.reset();
        for (std::size_t place = 0; place < times.size(); ++place) {
            const auto same = static_cast<std::size_t>(
                std::ranges::find_if(leaders,
                                     [&](std::size_t leader) {
                                         return repeatsTimes(valuesOf(leader), valuesOf(times[place]));
                                     }) -
                leaders.begin());
            if (same == leaders.size()) {
                leaders.push_back(times[place]);
                setTime(layouts.emplace_back(layout_), times[place]);
            } else {
                layouts[same].columns[times[place]].role = ColumnRole::SameTime;
            }
            addChannels(layouts[same], place == 0 ? 0 : times[place],
                        place + 1 < times.size() ? times[place + 1] : width_);
        }
        std::ranges::transform(layouts, layouts.begin(),
                               [this](const Layout& layout) { return checked(layout); });
        return layouts;
    }

    void setOtherTimes(const std::vector<std::size_t>& times) {
        for (const std::size_t column : std::span(times).subspan(1)) {
            if (eachLeadsChannels(times)) {
                layout_.columns[column].role = ColumnRole::SameTime;
            } else if (meanings_[column] >= Meaning::TimeByShape) {
                warnings_.push_back(
                    here(fmt::format("column {} is a second time column and is left out; all channels "
                                     "take their time from column {}",
                                     column + 1, times.front() + 1)));
            }
        }
    }

    void addChannels(Layout& layout, std::size_t first, std::size_t end) const {
        for (std::size_t column = first; column < end; ++column) {
            if (isSignal(column)) {
                addChannel(layout, column);
            }
        }
    }

    void addChannel(Layout& layout, std::size_t column) const {
        const Heading& heading = headings_[column];
        layout.columns[column].role = ColumnRole::Signal;
        layout.columns[column].isClock = false;
        layout.channels.push_back(
            {heading.name.empty() ? fmt::format("Channel {}", layout.channels.size() + 1) : heading.name,
             heading.unit});
    }

    void setTime(Layout& layout, std::size_t column) {
        const Heading& heading = headings_[column];
        layout.columns[column].role = ColumnRole::Time;
        layout.hasTime = true;
        layout.timeUnit = layout.columns[column].isClock ? 1.0 : secondsPer(heading.unit);
        layout.sameTimeSlack = usualRise(valuesOf(column));
        // A unit that is not known is no better than a count of rows.
        layout.timeCountsRows =
            meanings_[column] == Meaning::Counter || (!layout.timeUnit && !heading.unit.empty());
        if (meanings_[column] == Meaning::TimeByShape && !heading.name.empty()) {
            warnings_.push_back(
                here(fmt::format("column {} rises evenly and is taken as the time", shown(heading.name))));
        }
    }

    void setSpeed(std::size_t column) {
        const std::string& unit = headings_[column].unit;
        const std::optional<double> hertz = hertzPer(unit.empty() ? "rpm" : unit);
        if (!hertz) {
            throw UsageError(
                here(fmt::format("the speed in column {} is in {}; say that it is in rpm, Hz or rad/s",
                                 column + 1, shown(unit))));
        }
        layout_.columns[column].role = ColumnRole::Speed;
        layout_.rpmPerSpeed = *hertz * secondsPerMinute;
    }

    void reportIgnored(std::size_t column) {
        const std::string& name = headings_[column].name;
        if (table_.columns[column] == CellKind::Text || !name.empty()) {
            layout_.leftOut.push_back(name.empty() ? fmt::format("Column {}", column + 1) : name);
            warnings_.push_back(
                here(fmt::format("column {}{} starts with text or nothing, not numbers, and is left out",
                                 column + 1, name.empty() ? "" : ' ' + shown(name))));
        }
    }

    [[nodiscard]] Layout checked(const Layout& layout) const {
        if (layout.channels.empty()) {
            throw Error(here("no samples: there is no column of them beside the time; check the separator "
                             "and the export"));
        }
        if (layout.channels.size() > maxChannels) {
            throw Error(here(fmt::format(
                "{} channels, and at most {} can be read; a recording has one row for each sample",
                layout.channels.size(), maxChannels)));
        }
        return layout;
    }

    const LineReader& lines_;
    std::vector<std::string>& warnings_;
    const TableSample& table_;
    std::vector<Heading> headings_;
    std::size_t width_;
    Layout layout_;
    std::vector<Meaning> meanings_;
};

} // namespace

void Layout::ignoreTime() {
    for (Column& column : columns) {
        if (column.role == ColumnRole::Time || column.role == ColumnRole::SameTime) {
            column.role = ColumnRole::Ignored;
        }
    }
    hasTime = false;
}

std::size_t HeadedTable::width() const {
    std::size_t width = headings.size();
    while (width > 1 && sample.columns[width - 1] == CellKind::Empty && headings[width - 1].name.empty()) {
        --width;
    }
    return width;
}

HeadedTable readHeadedTable(LineReader& lines, bool commasSeparate, std::vector<std::string>& warnings) {
    HeadedTable table{sampleTable(lines, warnings, commasSeparate)};
    dropHalfLine(table.sample, lines, warnings);
    table.statedRateHz = takeSettings(table.sample, lines);
    table.headings = findHeadings(table.sample, lines, warnings);
    table.sample.columns.resize(table.headings.size(), CellKind::Empty);
    return table;
}

std::string headingKeyOf(const HeadedTable& table, const TableSource& source) {
    std::string key;
    bool isNamed = false;
    for (const Heading& heading : std::span(table.headings).first(table.width())) {
        key += fmt::format("{}\t{}\n", heading.name, heading.unit);
        isNamed = isNamed || !heading.name.empty();
    }
    return isNamed ? key : key + source.name();
}

std::vector<Layout> findLayouts(const HeadedTable& table, const ColumnPlan& plan, const LineReader& lines,
                                std::vector<std::string>& warnings) {
    LayoutFinder finder(table, lines, warnings);
    return plan.empty() ? finder.guess() : std::vector{finder.follow(plan)};
}

} // namespace chatter
