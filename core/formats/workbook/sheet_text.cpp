#include "core/formats/workbook/sheet_text.h"

#include "core/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

namespace chatter {
namespace {

/// Excel's own limits. Other programs write more rows, which is allowed where none is skipped.
constexpr std::size_t lastSheetRow = 1'048'576;
constexpr std::size_t lastSheetColumn = 16'384;
/// No name is longer, and a note must not make its line too long to read.
constexpr std::size_t longestCellText = 1024;
/// Empty cells at a row's end are written out up to here, as the row is not cut short.
constexpr std::size_t widestPadding = 1024;

std::optional<std::size_t> wholeNumberIn(std::string_view text) {
    std::size_t number = 0;
    const auto [stop, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
    return failure == std::errc{} && stop == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// "1.234" could be taken for a number with its thousands set apart; "1.2340" cannot.
std::string plainNumber(std::string number) {
    if (number.size() > 4 && number[number.size() - 4] == '.' &&
        number.find_first_of("eE") == std::string::npos) {
        number += '0';
    }
    return number;
}

/// Excel counts days, from 30 December 1899.
std::string styledNumber(const std::string& number, CellStyle style) {
    constexpr double lastDay = 2'958'465.0; // of the year 9999
    const std::optional<double> days = style == CellStyle::Number ? std::nullopt : parseNumber(number);
    if (!days || *days < 0.0 || *days > lastDay) {
        return plainNumber(number);
    }
    using namespace std::chrono;
    if (style == CellStyle::Date && *days == std::floor(*days)) {
        const year_month_day date(sys_days(1899y / December / 30) + std::chrono::days(std::lround(*days)));
        return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                           static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    }
    const hh_mm_ss clock(
        round<microseconds>(duration<double, std::chrono::days::period>(*days - std::floor(*days))));
    return fmt::format("{}:{:02}:{:02}.{:06}", clock.hours().count(), clock.minutes().count(),
                       clock.seconds().count(), clock.subseconds().count());
}

std::optional<std::string> prefixedNumber(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, int>, 9> prefixes{
        {{"f", -15}, {"p", -12}, {"n", -9}, {"u", -6}, {"µ", -6}, {"m", -3}, {"k", 3}, {"M", 6}, {"G", 9}}};
    const std::size_t end = text.find_first_not_of("-0123456789.,");
    for (const auto& [prefix, power] : prefixes) {
        if (end != std::string_view::npos && text.substr(end) == prefix) {
            std::string digits(text.substr(0, end));
            std::ranges::replace(digits, ',', '.');
            return parseNumber(digits) ? std::optional(fmt::format("{}e{}", digits, power)) : std::nullopt;
        }
    }
    return std::nullopt;
}

std::string quotedText(std::string text) {
    // Excel's spelling of a carriage return.
    for (std::size_t found = text.find("_x000D_"); found != std::string::npos;
         found = text.find("_x000D_", found)) {
        text.erase(found, std::string_view("_x000D_").size());
    }
    std::size_t length = std::min(text.size(), longestCellText);
    while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
        ++length; // to the end of a letter
    }
    text.resize(length);
    std::ranges::replace_if(text, [](unsigned char letter) { return letter < ' '; }, ' ');
    if (text.find('"') == std::string::npos) {
        return text;
    }
    std::string quoted = "\"";
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

} // namespace

SheetText::SheetText(std::shared_ptr<Workbook> book, std::size_t sheet, bool readsPrefixes)
    : book_(std::move(book)),
      readsPrefixes_(readsPrefixes),
      xml_(book_->open(book_->sheets().at(sheet)),
           {[this](std::string_view name, const XmlAttributes& attributes) { start(name, attributes); },
            [this](std::string_view name, std::string_view text) { end(name, text); }}) {}

std::string SheetText::read(std::size_t count) {
    while (text_.size() < count && xml_.feed()) {
    }
    std::string bytes = text_.substr(0, count);
    text_.erase(0, bytes.size());
    return bytes;
}

void SheetText::start(std::string_view name, const XmlAttributes& attributes) {
    if (name == "c") {
        startCell(attributes);
    } else if (name == "row") {
        const std::size_t row = wholeNumberIn(attributes["r"]).value_or(row_ + 1);
        if (row <= row_ || row > std::max(lastSheetRow, row_ + 1)) {
            xml_.refuse(fmt::format("row {} follows row {}", row, row_));
        }
        text_.append(row - row_ - 1, '\n');
        row_ = row;
        column_ = tabs_ = 0;
    }
}

void SheetText::startCell(const XmlAttributes& attributes) {
    constexpr std::size_t alphabet = 26;
    std::size_t column = 0;
    for (const char letter : attributes["r"].substr(0, 4)) {
        if (letter >= 'A' && letter <= 'Z') {
            column = alphabet * column + static_cast<std::size_t>(letter - 'A') + 1;
        }
    }
    column = column == 0 ? column_ + 1 : column;
    if (column <= column_ || column > lastSheetColumn) {
        xml_.refuse(fmt::format("in row {}, column {} follows column {}", row_, column, column_));
    }
    column_ = column;
    type_ = attributes["t"];
    style_ = book_->style(wholeNumberIn(attributes["s"]).value_or(0));
    value_.clear();
    hasFormula_ = false;
}

void SheetText::end(std::string_view name, std::string_view text) {
    if (name == "v" || name == "t") {
        value_ += value_.size() < longestCellText ? text : "";
    } else if (name == "f") {
        hasFormula_ = true;
    } else if (name == "c") {
        if (const std::string cell = cellText(); !cell.empty() && column_ > tabs_) {
            text_.append(column_ - 1 - tabs_, '\t') += cell;
            tabs_ = column_ - 1;
            width_ = std::max(width_, std::min(column_, widestPadding));
        }
    } else if (name == "row") {
        text_.append(std::max(width_, tabs_ + 1) - tabs_ - 1, '\t') += '\n';
    }
}

std::string SheetText::cellText() {
    if (type_.empty() || type_ == "n") {
        // Only a spreadsheet program works a formula out, and stores its result.
        return value_.empty() && hasFormula_ ? "=(a formula with no result stored)"
                                             : quotedText(styledNumber(value_, style_));
    }
    if (type_ == "b") {
        return value_ == "1" ? "TRUE" : "FALSE";
    }
    if (type_ == "s" && !value_.empty()) {
        const std::optional<std::size_t> number = wholeNumberIn(value_);
        std::optional<std::string> text = number ? book_->texts().at(*number) : std::nullopt;
        if (!text) {
            xml_.refuse(fmt::format("in row {}, column {} names a text that is not there", row_, column_));
        }
        value_ = std::move(*text);
    }
    const std::optional<std::string> number = readsPrefixes_ ? prefixedNumber(value_) : std::nullopt;
    return number ? *number : quotedText(value_);
}

} // namespace chatter
