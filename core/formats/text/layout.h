// How a table's rows are to be read: the separator, and what each column is.
#pragma once

#include "core/formats/column_plan.h"
#include "core/formats/text/heading.h"
#include "core/formats/text/table_sample.h"
#include "core/signal/block.h"

namespace chatter {

enum class ColumnRole {
    Signal,
    Time,     ///< counts time or samples; at most one column does
    SameTime, ///< repeats it, before a later channel
    Speed,
    Ignored
};

struct Column {
    ColumnRole role = ColumnRole::Ignored;
    bool isClock = false;            ///< holds times of day
    std::optional<char> decimalMark; ///< nothing if the first rows hold whole numbers only
};

struct Layout {
    char separator = ',';
    std::size_t firstRowLine = 1;
    std::vector<Column> columns;
    std::vector<Channel> channels; ///< of the Signal columns
    bool hasTime = false;
    bool timeCountsRows = false;        ///< the Time column is a row counter
    bool forgivesTime = false;          ///< the rate is given, so a time that cannot be read is only missing
    bool isOneOfSeveral = false;        ///< the other columns have other times, and may be longer
    double sameTimeSlack = 0.0;         ///< in the time's unit
    std::optional<double> timeUnit;     ///< in seconds, if the file states it
    std::optional<double> statedRateHz; ///< in the header
    std::optional<double> rpmPerSpeed;  ///< if there is a Speed column
    std::vector<std::string> leftOut;   ///< the names of columns that hold no numbers

    void ignoreTime();
};

/// The first lines of a recording, with a heading for each column.
struct HeadedTable {
    TableSample sample;
    std::vector<Heading> headings;
    std::optional<double> statedRateHz;

    /// Without the empty ones that trailing separators make.
    [[nodiscard]] std::size_t width() const;
};

/// Throws Error where they are no recording, or could be read in two ways.
HeadedTable readHeadedTable(LineReader& lines, bool commasSeparate, std::vector<std::string>& warnings);

/// As TablePreview::heading.
std::string headingKeyOf(const HeadedTable& table, const TableSource& source);

/// One, unless channels have time columns of their own that differ. Throws Error as readHeadedTable() does.
std::vector<Layout> findLayouts(const HeadedTable& table, const ColumnPlan& plan, const LineReader& lines,
                                std::vector<std::string>& warnings);

/// The decimal mark that goes with a separator where nothing shows otherwise.
constexpr char usualDecimalMark(char separator) {
    return separator == ';' ? ',' : '.';
}

} // namespace chatter
