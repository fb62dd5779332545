// Lists of tools as shops keep them: a spreadsheet, LinuxCNC's tool table, or a Fusion library.
#pragma once

#include "core/shop/tool_entry.h"

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace chatter {

inline constexpr std::size_t maxListedTools = 10'000;

struct ToolList {
    std::vector<ToolEntry> tools;   ///< in the file's order; no two have the same number
    std::vector<std::string> notes; ///< what was left out or assumed, naming the place
    bool unitAssumed = false;       ///< the file states no unit for some length, so `unit` was used
};

/// The format is known by the content. `unit` is `millimetre` or `inch`, for lengths whose unit the file does
/// not state. Throws Error, naming the file, the line and the cause.
ToolList readToolList(const std::filesystem::path& path, double unit);

/// A table that `readToolList` reads back to the same entries.
std::string toolListCsv(std::span<const ToolEntry> tools, bool inches);

} // namespace chatter
