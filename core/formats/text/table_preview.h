// The first rows of a recording's tables and what the reader makes of them, for a user to correct.
#pragma once

#include "core/formats/column_plan.h"

#include <filesystem>
#include <optional>

namespace chatter {

struct TablePreview {
    std::string sheet; ///< empty for a text file
    /// Equal for tables whose columns have the same names and units. Without names, it is the file's own.
    std::string heading;
    std::vector<std::string> names; ///< UTF-8, as are the cells; empty where there is none
    ColumnPlan guess;               ///< with the units of the heading
    std::vector<std::vector<std::string>> rows;
};

/// Whether it is delimited text or a workbook by its start, so that its columns can be described.
bool mayBeTable(const std::filesystem::path& path);

/// Each sheet that has rows of numbers, or else the file. Throws Error if there is none.
std::vector<TablePreview> previewTables(const std::filesystem::path& path);

} // namespace chatter
