// The variables of a MAT file of either version, with structs and cells flattened.
#pragma once

#include "core/formats/columns/column_reader.h"

namespace chatter::mat {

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
inline constexpr std::string_view notPlainArray =
    "it is a table, timetable or other object; save its values as a plain matrix";

/// Versions 5 to 7, compressed or not. Throws Error on damage.
Catalogue listVersion5(const std::filesystem::path& path);
/// Version 7.3, which is HDF5. Throws Error on damage.
Catalogue listVersion73(const std::filesystem::path& path);

} // namespace chatter::mat
