// The first lines of a text file, split into cells, and where among them the samples begin.
#pragma once

#include "core/base/error.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/line_reader.h"

#include <span>

namespace chatter {

struct SampleLine {
    std::size_t number = 0;
    std::string text; ///< without its comment mark
    bool isComment = false;
    std::vector<std::string> cells;
    std::vector<CellKind> kinds;

    void split(char separator);
    [[nodiscard]] std::size_t count(CellKind kind) const;
    /// Cells beyond the line's end are empty.
    [[nodiscard]] CellKind kind(std::size_t column) const;
    /// Up to the last cell that is not empty.
    [[nodiscard]] std::size_t width() const;
};

struct TableSample {
    char separator = ',';
    std::vector<SampleLine> header; ///< without blank lines
    std::vector<SampleLine> rows;   ///< at least one; without blank lines and comments
    std::vector<CellKind> columns;  ///< what each column mostly holds
};

/// There is no row of numbers at all.
class NoTable : public Error {
public:
    using Error::Error;
};

/// Throws NoTable, or Error if commas could be read in two ways and `commasSeparate` does not settle it.
TableSample sampleTable(LineReader& lines, std::vector<std::string>& warnings, bool commasSeparate = false);

} // namespace chatter
