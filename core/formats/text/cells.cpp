#include "core/formats/text/cells.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/formats/text/clock_text.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace chatter {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view decimalDigits = "0123456789";

/// No-break, narrow and thin spaces, and the Swiss apostrophe; in UTF-8, then in Windows code pages.
constexpr std::array wideSpaces{"\xC2\xA0"sv, "\xE2\x80\xAF"sv, "\xE2\x80\x89"sv};
constexpr std::array groupMarks{
    " "sv, "'"sv, wideSpaces[0], wideSpaces[1], wideSpaces[2], "\xE2\x80\x99"sv, "\xA0"sv, "\x92"sv};

bool skip(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

std::string_view takeDigits(std::string_view& text) {
    const std::string_view taken = text.substr(0, text.find_first_not_of(decimalDigits));
    text.remove_prefix(taken.size());
    return taken;
}

std::string_view withoutPadding(std::string_view cell) {
    cell = trimmed(cell);
    for (const std::string_view space : wideSpaces) {
        skip(cell, space);
        cell.remove_suffix(cell.ends_with(space) ? space.size() : 0);
    }
    return cell;
}

/// The closing quote of a cell that starts with one.
std::size_t closingQuote(std::string_view text) {
    std::size_t close = text.find('"', 1);
    while (close != std::string::npos && text.substr(close).starts_with("\"\"")) {
        close = text.find('"', close + 2);
    }
    return close;
}

bool meansMissing(std::string_view cell) {
    constexpr std::array words{"nan"sv,       "inf"sv,  "infinity"sv, "∞"sv,   "na"sv,       "n/a"sv,
                               "n.a."sv,      "null"sv, "none"sv,     "nil"sv, "nan(ind)"sv, "\\n"sv,
                               "?"sv,         "#n/a"sv, "#nv"sv,      "#na"sv, "<na>"sv,     "missing"sv,
                               "undefined"sv, "—"sv,    "–"sv};
    const std::size_t first = cell.find_first_not_of("+-");
    if (first == std::string::npos) {
        return true;
    }
    const std::string word = lowerCase(cell.substr(first));
    double value = 0.0;
    const auto [stop, failure] = std::from_chars(word.data(), word.data() + word.size(), value);
    return std::ranges::count(words, word) > 0 || word.starts_with("1.#") || word.starts_with("1,#") ||
           isFailedFormula(cell) ||
           (failure == std::errc::result_out_of_range && stop == word.data() + word.size());
}

} // namespace

void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
    cells.clear();
    const std::string_view separators = separator == ' ' ? " \t" : std::string_view(&separator, 1);
    const std::string_view blanks = separator == '\t' ? " " : " \t";
    if (const std::optional<std::string_view> stamp = takeLineStamp(line)) {
        cells.push_back(*stamp);
    }
    if (separator == ' ') {
        line = trimmed(line);
    }
    while (true) {
        line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
        const std::size_t close = line.starts_with('"') ? closingQuote(line) : std::string::npos;
        const std::size_t end = line.find_first_of(separators, close == std::string::npos ? 0 : close);
        const std::string_view cell = withoutPadding(line.substr(0, end));
        cells.push_back(close != std::string::npos && close + 1 == cell.size()
                            ? withoutPadding(cell.substr(1, close - 1))
                            : cell);
        if (end == std::string::npos) {
            return;
        }
        line.remove_prefix(end + 1);
    }
}

std::optional<double> numberIn(std::string_view cell, char decimalMark) {
    std::array<char, 128> plain{};
    if (cell.size() > plain.size()) {
        return std::nullopt;
    }
    char* end = plain.data();
    const auto append = [&end](std::string_view part) { end += part.copy(end, part.size()); };
    if (skip(cell, "-") || skip(cell, "−")) {
        append("-");
    } else {
        skip(cell, "+");
    }
    const std::string_view leading = takeDigits(cell);
    append(leading);
    const std::string_view otherMark = decimalMark == '.' ? "," : ".";
    const bool mayGroup = !leading.empty() && leading.size() <= 3 && leading.front() != '0';
    while (mayGroup && (skip(cell, otherMark) ||
                        std::ranges::any_of(groupMarks, [&cell](auto mark) { return skip(cell, mark); }))) {
        const std::string_view group = takeDigits(cell);
        if (group.size() != 3 || cell.starts_with('e') || cell.starts_with('E')) {
            return std::nullopt;
        }
        append(group);
    }
    if (skip(cell, {&decimalMark, 1})) {
        append(".");
        append(takeDigits(cell));
    }
    if (!cell.empty()) {
        // Fortran writes the exponent of a double with a D.
        if (cell.find_first_of("eEdD") != 0) {
            return std::nullopt;
        }
        append("e");
        append(cell.substr(1));
    }
    return parseNumber({plain.data(), end});
}

bool isFailedFormula(std::string_view cell) {
    const bool isCode = cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?')) &&
                        cell.size() > 2 && cell.find(' ') == std::string::npos;
    return isCode || cell.starts_with("Err:");
}

CellKind kindOf(std::string_view cell) {
    if (cell.empty()) {
        return CellKind::Empty;
    }
    if (numberIn(cell, '.') || numberIn(cell, ',')) {
        return CellKind::Number;
    }
    if (clockIn(cell)) {
        return CellKind::Clock;
    }
    return meansMissing(cell) ? CellKind::Missing : CellKind::Text;
}

std::optional<std::string_view> commentIn(std::string_view line) {
    line = trimmed(line);
    const bool marked = line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
    // A spreadsheet's #N/A is a cell.
    if (!marked || meansMissing(line.substr(0, line.find_first_of(",;\t |")))) {
        return std::nullopt;
    }
    return line.substr(std::min(line.find_first_not_of("#%/ "), line.size()));
}

std::string shown(std::string_view text) {
    constexpr std::size_t longest = 40;
    std::string result = toUtf8(text);
    if (result.size() > longest) {
        result = Decoder("UTF-8").decode(result.substr(0, longest)) + "…";
    }
    std::ranges::replace(result, '\0', '?');
    return '"' + result + '"';
}

} // namespace chatter
