#include "core/formats/uff/fields.h"

#include "core/base/text.h"

#include <charconv>
#include <limits>
#include <string>

namespace chatter {
namespace {

bool numbersBetweenBlanks(std::string_view line, std::vector<double>& numbers) {
    numbers.clear();
    for (line = trimmed(line); !line.empty();) {
        const std::string_view word = line.substr(0, line.find_first_of(" \t"));
        const std::optional<double> number = fortranNumber(word);
        if (!number) {
            return false;
        }
        numbers.push_back(*number);
        line = trimmed(line.substr(word.size()));
    }
    return true;
}

} // namespace

std::optional<double> fortranNumber(std::string_view field) {
    field = trimmed(field);
    if (field.starts_with('+')) {
        field.remove_prefix(1);
    }
    double value = 0.0;
    const auto [stop, failure] = std::from_chars(field.data(), field.data() + field.size(), value);
    if (failure != std::errc{}) {
        const bool overflowed = !field.empty() && field.find_first_not_of('*') == std::string::npos;
        return overflowed ? std::optional(std::numeric_limits<double>::quiet_NaN()) : std::nullopt;
    }
    const auto length = static_cast<std::size_t>(stop - field.data());
    if (length == field.size()) {
        return value;
    }
    std::string usual(field);
    if (*stop == 'D' || *stop == 'd') {
        usual[length] = 'e';
    } else if ((*stop == '+' || *stop == '-') && field.size() == length + 4) {
        // An exponent of three digits takes the place of its letter.
        usual.insert(length, 1, 'e');
    } else if (*stop == ',') {
        // A program under a European locale wrote it.
        usual[length] = '.';
    }
    return parseNumber(usual);
}

bool numbersByWidth(std::string_view line, std::span<const std::size_t> widths,
                    std::vector<double>& numbers) {
    numbers.clear();
    line = withoutTrailingBlanks(line);
    for (const std::size_t width : widths) {
        const std::optional<double> number =
            line.size() < width ? std::nullopt : fortranNumber(line.substr(0, width));
        if (!number) {
            break;
        }
        numbers.push_back(*number);
        line.remove_prefix(width);
    }
    return line.empty();
}

bool numbersInRecord(std::string_view line, std::span<const std::size_t> widths,
                     std::vector<double>& numbers) {
    return numbersByWidth(line, widths, numbers) || numbersBetweenBlanks(line, numbers);
}

std::string_view withoutTrailingBlanks(std::string_view line) {
    // DOS programs end a file with Ctrl-Z, and loggers pad one with zeros.
    return line.substr(0, line.find_last_not_of(std::string_view(" \t\x1A\0", 4)) + 1);
}

bool isUffDelimiter(std::string_view line) {
    // Further right, it is a value of another dataset.
    constexpr std::size_t width = 6;
    line = withoutTrailingBlanks(line);
    return line.size() <= width && trimmed(line) == "-1";
}

} // namespace chatter
