// How a text file's rows are to be read: the separator, and what each column is.
#pragma once

#include "core/formats/text/line_reader.h"
#include "core/signal/block.h"

namespace chatter {

enum class ColumnRole {
    Signal,
    Time,  ///< numbers that count time or samples; at most one column is Time or Clock
    Clock, ///< times of day
    Ignored
};

struct Column {
    ColumnRole role = ColumnRole::Ignored;
    std::optional<char> decimalMark; ///< nothing if the first rows hold whole numbers only
};

struct Layout {
    char separator = ',';
    std::size_t firstRowLine = 1;
    std::vector<Column> columns;
    std::vector<Channel> channels; ///< of the Signal columns
    bool hasTime = false;
    bool timeCountsRows = false;        ///< the Time column is a row counter
    std::optional<double> timeUnit;     ///< in seconds, if the file states it
    std::optional<double> statedRateHz; ///< in the header
    std::vector<std::string> leftOut;   ///< the names of columns that hold no numbers
};

/// The decimal mark that goes with a separator where nothing shows otherwise.
constexpr char usualDecimalMark(char separator) {
    return separator == ';' ? ',' : '.';
}

/// From the file's first lines. Throws Error where they are no recording, or could be read in two ways.
Layout findLayout(LineReader& lines, std::vector<std::string>& warnings);

} // namespace chatter
