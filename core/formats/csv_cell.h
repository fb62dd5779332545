// Text as one cell of a CSV file.
#pragma once

#include <string>
#include <string_view>

namespace chatter {

/// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csvCell(std::string_view text);

/// Without the apostrophe that csvCell() puts before a formula.
std::string_view withoutFormulaGuard(std::string_view text);

} // namespace chatter
