// Splits a line into cells, and tells what one cell holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

/// Cells lose their quotes and the blanks around them. The separator ' ' stands for any run of blanks.
/// A terminal's stamp before the line is a cell of its own.
void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// The finite number spelt with this decimal mark, perhaps with its thousands in groups.
std::optional<double> numberIn(std::string_view cell, char decimalMark);

/// Such as #DIV/0!. Its kind is Missing, but a reader must refuse it: nobody meant to leave that cell empty.
bool isFailedFormula(std::string_view cell);

/// Missing is a word for no value, or for one that is not finite: NaN, inf, #N/A and the like.
enum class CellKind { Empty, Missing, Number, Clock, Text };
CellKind kindOf(std::string_view cell);

/// The line without its comment mark, if it has one.
std::optional<std::string_view> commentIn(std::string_view line);

/// The start of a cell or line, as UTF-8 in quotes, for a message.
std::string shown(std::string_view text);

} // namespace chatter
