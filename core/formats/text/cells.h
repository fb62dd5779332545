// Splits a line into cells, and tells what one cell holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

/// Cells lose their quotes and the blanks around them. The separator ' ' stands for any run of blanks.
void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// The finite number spelt with this decimal mark, perhaps with its thousands in groups.
std::optional<double> numberIn(std::string_view cell, char decimalMark);

/// Seconds since midnight of "14:03:07.25", with any date before it and any zone after it.
std::optional<double> clockIn(std::string_view cell);

/// Missing is a word for no value, or for one that is not finite: NaN, inf, #N/A and the like.
enum class CellKind { Empty, Missing, Number, Clock, Text };
CellKind kindOf(std::string_view cell);

/// The line without its comment mark, if it has one.
std::optional<std::string_view> commentIn(std::string_view line);

/// The start of a cell or line, as UTF-8 in quotes, for a message.
std::string shown(std::string_view text);

} // namespace chatter
