// The columns of a tool list, and the headings that shops give them.
#pragma once

#include "core/shop/tool_entry.h"

#include <optional>
#include <span>
#include <string_view>

namespace chatter {

struct ToolColumn {
    std::string_view name;
    std::string_view headings; ///< as plainWords() has them, set apart by commas; the surest first
    std::optional<double> ToolEntry::* length = nullptr; ///< if it holds one
};

std::span<const ToolColumn> toolColumns();

struct ToolHeading {
    const ToolColumn* column = nullptr; ///< null if it is not known
    std::size_t rank = 0;               ///< among the column's headings
    std::optional<double> unit;         ///< of length, if it states one
};

ToolHeading toolHeading(std::string_view text);

} // namespace chatter
