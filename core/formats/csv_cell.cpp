#include "core/formats/csv_cell.h"

namespace chatter {
namespace {

/// Also behind apostrophes, so that one which belongs to the text is not taken for the guard.
bool startsLikeFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" '");
    return first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
}

} // namespace

std::string csvCell(std::string_view text) {
    std::string cell = startsLikeFormula(text) ? "'" : "";
    for (const char letter : text) {
        cell.append(letter == '"' ? 2 : 1, letter);
    }
    return cell.find_first_of("\",;\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

std::string_view withoutFormulaGuard(std::string_view text) {
    return text.starts_with('\'') && startsLikeFormula(text.substr(1)) ? text.substr(1) : text;
}

} // namespace chatter
