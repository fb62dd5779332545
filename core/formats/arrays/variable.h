// The arrays of a MAT, NumPy or HDF5 file, with structs, cells and groups flattened.
#pragma once

#include "core/formats/columns/column_reader.h"

namespace chatter {

/// Structs nested deeper than this are damage, not data.
inline constexpr std::size_t deepestScope = 16;
inline constexpr std::size_t mostVariables = 100'000;
/// Longer text is no name or unit.
inline constexpr std::size_t longestText = 16'384;

/// A real matrix, or text.
struct Variable {
    std::vector<std::string> scope; ///< the structs that hold it, outermost first
    std::string name;               ///< in a cell array, with its number in braces
    std::uint64_t rows = 0;
    std::uint64_t columns = 0;
    std::uint64_t stored = 0;       ///< values that the file has, column by column; fewer if it is cut short
    std::vector<double> head;       ///< the first channel's first values, if they may be times; else one
    std::vector<std::string> texts; ///< the rows of text
    /// Sources that start at the first value, and at every `rows` values after it.
    std::function<std::vector<ColumnSource>(std::size_t count)> open;
    /// What the array states of itself: one unit for all its channels, or one each.
    double ownRateHz = 0.0;
    std::vector<std::string> ownUnits;
    std::vector<std::string> ownNames;

    [[nodiscard]] bool rowsAreChannels() const { return rows < columns; }
    [[nodiscard]] std::string fullName() const;
    /// Where a field of one of this struct's `count` items lies, or an item of this cell array.
    [[nodiscard]] Variable field(std::string fieldName, std::uint64_t item, std::uint64_t count) const;
    [[nodiscard]] Variable cell(std::uint64_t item) const;
    /// Sets `head`, taking no more than `stored` values.
    void readHead(const ColumnSource& values);
    /// Sets `texts` from the characters, column by column.
    void setText(std::span<const double> codes);
};

struct Catalogue {
    std::vector<Variable> variables;
    std::vector<std::string> warnings;

    void leaveOut(const std::filesystem::path& path, const Variable& variable, std::string_view cause);
};

inline constexpr std::string_view notRealMatrix = "it is complex or has more than two dimensions";

} // namespace chatter
