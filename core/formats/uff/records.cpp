#include "core/formats/uff/records.h"

#include "core/base/text.h"
#include "core/formats/text/cells.h"
#include "core/formats/uff/fields.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t lineWidth = 80;
constexpr std::size_t nameWidth = 10;
constexpr std::size_t labelWidth = 20;
constexpr std::size_t labelColumn = 26;
constexpr std::size_t unitColumn = 47;
constexpr std::size_t responseColumn = 31;
constexpr std::size_t referenceColumn = 56;

bool continuesLetter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Writers of UTF-8 differ in whether a column is a byte or a letter.
std::string_view columns(std::string_view line, std::size_t first, std::size_t count, bool byLetter) {
    const auto advance = [&](std::size_t place, std::size_t steps) {
        for (; steps > 0 && place < line.size(); --steps) {
            ++place;
            while (byLetter && place < line.size() && continuesLetter(line[place])) {
                ++place;
            }
        }
        return place;
    };
    const std::size_t start = advance(0, first);
    return line.substr(start, advance(start, count) - start);
}

std::string textIn(std::string_view field) {
    field = trimmed(withoutTrailingBlanks(field));
    return lowerCase(field) == "none" ? "" : toUtf8(field);
}

std::optional<int> codeIn(std::string_view field) {
    constexpr double largest = 2e9;
    const std::optional<double> number = parseNumber(field);
    return number && *number == std::floor(*number) && std::abs(*number) < largest
               ? std::optional(static_cast<int>(*number))
               : std::nullopt;
}

/// The first field of a record, wherever its writer put it.
int leadingCode(std::string_view line, std::size_t width, std::string_view what, const UffCursor& cursor) {
    const std::string_view field = trimmed(line.substr(0, width));
    const std::optional<int> code = codeIn(field.substr(0, field.find(' ')));
    if (!code) {
        cursor.fail(fmt::format("{} stands where the number of the {} belongs", shown(trimmed(line)), what));
    }
    return *code;
}

void parseFunction(std::string_view line, const UffCursor& cursor, UffHeader& header) {
    header.function = static_cast<UffFunction>(leadingCode(line, 5, "function type", cursor));
    const bool byLetter = withoutTrailingBlanks(line).size() > lineWidth && isUtf8(line);
    const auto pointAt = [&](std::size_t first) {
        return UffPoint{textIn(columns(line, first, nameWidth, byLetter)),
                        codeIn(columns(line, first + nameWidth, 10, byLetter)).value_or(0),
                        codeIn(columns(line, first + nameWidth + 10, 4, byLetter)).value_or(0)};
    };
    header.response = pointAt(responseColumn);
    header.reference = pointAt(referenceColumn);
}

void parseLayout(std::string_view line, const UffCursor& cursor, UffHeader& header) {
    constexpr std::array<std::size_t, 6> widths{10, 10, 10, 13, 13, 13};
    constexpr double largestCount = 1e15;
    std::vector<double> numbers;
    if (!numbersInRecord(line, widths, numbers) || numbers.size() < 5 ||
        !std::isfinite(numbers[3] + numbers[4])) {
        cursor.fail(fmt::format("{} is not the type, count, spacing, start and step of the values",
                                shown(trimmed(line))));
    }
    const double type = numbers[0];
    if (type != 2.0 && type != 4.0 && type != 5.0 && type != 6.0) {
        cursor.fail(fmt::format("the type of the values is {:g}, not 2, 4, 5 or 6", type));
    }
    if (!(numbers[1] >= 0.0 && numbers[1] < largestCount) || numbers[1] != std::floor(numbers[1])) {
        cursor.fail(fmt::format("{:g} is no count of values", numbers[1]));
    }
    if (numbers[2] != 0.0 && numbers[2] != 1.0) {
        cursor.fail(fmt::format("the spacing is {:g}, not 0 or 1", numbers[2]));
    }
    header.complex = type >= 5.0;
    header.doublePrecision = type == 4.0 || type == 6.0;
    header.count = static_cast<std::int64_t>(numbers[1]);
    header.even = numbers[2] == 1.0;
    header.start = numbers[3];
    header.step = numbers[4];
}

UffAxis parseAxis(std::string_view line, const UffCursor& cursor) {
    if (trimmed(line).empty()) {
        return {};
    }
    const bool unitIsAtItsByte =
        line.size() > unitColumn && line[unitColumn - 1] == ' ' && line[unitColumn] != ' ';
    const bool byLetter = !unitIsAtItsByte && isUtf8(line);
    return {static_cast<UffQuantity>(leadingCode(line, 10, "axis's quantity", cursor)),
            textIn(columns(line, labelColumn - 1, labelWidth + 1, byLetter)),
            textIn(columns(line, unitColumn - 1, lineWidth, byLetter))};
}

/// On one line and within `width` bytes, cut between letters.
std::string fitted(std::string_view text, std::size_t width) {
    std::size_t length = std::min(text.size(), width);
    while (length > 0 && length < text.size() && continuesLetter(text[length])) {
        --length;
    }
    std::string field(text.empty() ? "NONE" : text.substr(0, length));
    std::ranges::replace_if(field, [](unsigned char letter) { return letter < ' '; }, ' ');
    field.resize(width, ' ');
    return field;
}

std::string pointText(const UffPoint& point) {
    return fmt::format(" {}{:10}{:4}", fitted(point.name, nameWidth), point.node, point.direction);
}

std::string axisText(const UffAxis& axis) {
    return fmt::format("{:10}    0    0    0 {} {}\n", static_cast<int>(axis.quantity),
                       fitted(axis.label, labelWidth), fitted(axis.unit, labelWidth));
}

/// One digit more than the format's usual six where a blank still fits: 51200 Hz needs it.
std::string abscissaText(double value) {
    const std::string longer = fmt::format("{:13.6E}", value);
    return longer.starts_with(' ') ? longer : fmt::format("{:13.5E}", value);
}

} // namespace

std::optional<UffHeader> readUffHeader(UffCursor& cursor) {
    UffHeader header;
    UffAxis unused;
    const std::array axes{&header.abscissa, &header.numerator, &header.denominator, &unused};
    for (std::size_t record = 1; record <= uffHeaderLines; ++record) {
        const std::optional<std::string_view> line = cursor.line();
        if (!line || !cursor.lineWasEnded()) {
            return std::nullopt;
        }
        if (record <= header.text.size()) {
            header.text.at(record - 1) = textIn(*line);
        } else if (record == 6) {
            parseFunction(*line, cursor, header);
        } else if (record == 7) {
            parseLayout(*line, cursor, header);
        } else {
            *axes.at(record - 8) = parseAxis(*line, cursor);
        }
    }
    return header;
}

std::string uffHeaderText(const UffHeader& header) {
    std::string text;
    for (const std::string& line : header.text) {
        text += fitted(line, lineWidth) + '\n';
    }
    text += fmt::format("{:5}{:10}{:5}{:10}{}{}\n", static_cast<int>(header.function), 0, 0, 0,
                        pointText(header.response), pointText(header.reference));
    const int type = header.complex ? (header.doublePrecision ? 6 : 5) : (header.doublePrecision ? 4 : 2);
    text += fmt::format("{:10}{:10}{:10}{}{}{}\n", type, header.count, header.even ? 1 : 0,
                        abscissaText(header.start), abscissaText(header.step), abscissaText(0.0));
    return text + axisText(header.abscissa) + axisText(header.numerator) + axisText(header.denominator) +
           axisText({});
}

std::span<const std::size_t> uffFieldWidths(const UffHeader& header) {
    static constexpr std::array<std::size_t, 6> singles{13, 13, 13, 13, 13, 13};
    static constexpr std::array<std::size_t, 4> doubles{20, 20, 20, 20};
    static constexpr std::array<std::size_t, 4> unevenReal{13, 20, 13, 20};
    static constexpr std::array<std::size_t, 3> unevenComplex{13, 20, 20};
    if (!header.doublePrecision) {
        return singles;
    }
    if (header.even) {
        return doubles;
    }
    return header.complex ? std::span<const std::size_t>(unevenComplex) : unevenReal;
}

} // namespace chatter
