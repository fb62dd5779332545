// A short list that a user keeps in a spreadsheet: named columns in any order, and a row for each item.
#pragma once

#include "core/formats/text/table_sample.h"

#include <functional>

namespace chatter {

class TableRow;

/// Columns are named in lower case with underscores: "Depth (mm)" is depth_mm.
struct TableForm {
    std::string_view contents; ///< for messages, such as "test cuts"
    std::vector<std::string_view> needed;
    std::vector<std::string_view> optional;
    std::vector<std::pair<std::string_view, std::string_view>> otherNames; ///< each with the usual one
    /// Those whose cells say nothing of the decimal mark, though they may look like numbers.
    std::vector<std::string_view> textColumns;
    /// Tells a row that begins with a comment mark, as a cut named "#3" does, from a comment.
    std::function<bool(const TableRow&)> holdsItem;
    bool mayBeEmpty = false; ///< below the names of its columns
    /// Far above any series of cuts; keeps a recording given by mistake from being read whole.
    std::size_t mostLines = 10'000;
};

/// Every refusal is an Error that names the file and the line.
class TableRow {
public:
    TableRow(const TableSource& origin, std::span<const std::string> columns, const SampleLine& line,
             char decimalMark)
        : origin_(origin), columns_(columns), line_(line), decimalMark_(decimalMark) {}

    [[nodiscard]] std::span<const std::string> columns() const { return columns_; }
    [[nodiscard]] std::size_t line() const { return line_.number; }
    /// Empty if there is no such column.
    [[nodiscard]] std::string text(std::string_view column) const;
    /// False for an empty cell, a dash and words such as "n/a". NaN or #DIV/0! is given, and no number.
    [[nodiscard]] bool given(std::string_view column) const;
    [[nodiscard]] double number(std::string_view column) const;
    [[nodiscard]] double positive(std::string_view column) const;
    /// The file that the cell names: beside the list or, failing that, in the folder that has the list's
    /// name. One that is in neither place is taken to belong beside the list.
    [[nodiscard]] std::filesystem::path file(std::string_view column,
                                             const std::filesystem::path& list) const;
    [[noreturn]] void refuse(std::string_view cause) const;

private:
    const TableSource& origin_;
    std::span<const std::string> columns_;
    const SampleLine& line_;
    char decimalMark_;
};

struct TableLines {
    TableSource source;
    std::vector<SampleLine> lines; ///< those that are not blank, as UTF-8
};

/// Of a workbook, those of the first sheet with the needed columns. Throws Error if they are too many for
/// such a list.
TableLines tableLines(const std::filesystem::path& path, const TableForm& form);

/// Hands over each row. Throws Error, naming the source, the line and the cause.
void readTableRows(TableLines text, const TableForm& form, const std::function<void(const TableRow&)>& use);

} // namespace chatter
