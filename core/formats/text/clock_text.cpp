#include "core/formats/text/clock_text.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace chatter {
namespace {

constexpr std::string_view clockDigits = "0123456789";

/// Takes one of the marks and the digits after it, if both are there.
std::optional<std::string_view> takePart(std::string_view& text, std::string_view marks) {
    const std::size_t end = std::min(text.find_first_not_of(clockDigits, 1), text.size());
    if (end < 2 || marks.find(text.front()) == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view digits = text.substr(1, end - 1);
    text.remove_prefix(end);
    return digits;
}

double valueOfDigits(std::string_view digits) {
    return parseNumber(digits).value_or(0.0);
}

double fractionOf(std::string_view digits) {
    digits = digits.substr(0, 15);
    return valueOfDigits(digits) / std::pow(10.0, static_cast<double>(digits.size()));
}

/// Java pads a count of milliseconds to any width: ":5" and ":0005" are both 5 ms.
double fractionAfterColon(std::string_view digits) {
    constexpr double perSecond = 1000.0;
    const double count = valueOfDigits(digits);
    return digits.size() <= 4 && count < perSecond ? count / perSecond : fractionOf(digits);
}

std::optional<double> withZone(double seconds, std::string_view rest) {
    std::string zone = lowerCase(rest);
    // Blanks, also the narrow one that phones put before PM.
    std::erase_if(zone,
                  [](unsigned char letter) { return letter == ' ' || letter == '.' || letter >= 0x80; });
    if (zone.starts_with("am") || zone.starts_with("pm")) {
        constexpr double halfDay = 12 * 3600.0;
        seconds += (zone.starts_with("pm") ? halfDay : 0.0) - (seconds >= halfDay ? halfDay : 0.0);
        zone.erase(0, 2);
    }
    zone.erase(std::min(zone.find('['), zone.size())); // Java's "[Europe/Berlin]"
    const std::size_t sign = std::min(zone.find_first_of("+-"), zone.size());
    const std::string_view name = std::string_view(zone).substr(0, sign);
    const bool isName = name.empty() || name == "z" || name == "utc" || name == "mez" || name == "mesz" ||
                        (name.size() >= 3 && name.size() <= 4 && name.ends_with('t') &&
                         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos);
    const bool isOffset = zone.find_first_not_of("0123456789:", sign + 1) == std::string::npos;
    return isName && isOffset ? std::optional(seconds) : std::nullopt;
}

/// `text` starts at the hours, and `mark` stands between them and the minutes.
std::optional<double> clockFrom(std::string_view text, std::string_view mark) {
    const std::size_t hoursEnd = std::min(text.find_first_not_of(clockDigits), text.size());
    double seconds = valueOfDigits(text.substr(0, hoursEnd));
    text.remove_prefix(hoursEnd);
    int parts = 1;
    for (; parts < 3; ++parts) {
        const std::optional<std::string_view> part = takePart(text, mark);
        if (!part) {
            break;
        }
        seconds = 60.0 * seconds + valueOfDigits(*part);
    }
    if (const auto fraction = takePart(text, mark == ":" ? ".," : ".,-_")) {
        seconds += fractionOf(*fraction);
    } else if (const auto count = takePart(text, ":")) {
        seconds += fractionAfterColon(*count);
    }
    return hoursEnd > 0 && parts > 1 ? withZone(seconds, text) : std::nullopt;
}

/// Where "14.03.07.250" or "14-03-07-250" starts, at the cell's end. Without its fraction it could be a date.
std::optional<std::size_t> startOfClockWithoutColons(std::string_view cell) {
    constexpr std::size_t length = std::string_view("14.03.07").size();
    const std::size_t last = cell.find_last_not_of(clockDigits);
    if (last == std::string_view::npos || last < length || cell.size() - last <= 3) {
        return std::nullopt;
    }
    const std::size_t start = last - length;
    const char mark = cell[start + 2];
    const bool afterDate =
        start == 0 || std::string_view(" _T-").find(cell[start - 1]) != std::string_view::npos;
    const bool marked = (mark == '.' || mark == '-' || mark == '_') && cell[start + 5] == mark;
    return afterDate && marked ? std::optional(start) : std::nullopt;
}

} // namespace

std::optional<double> clockIn(std::string_view cell) {
    if (cell.empty() || clockDigits.find(cell.front()) == std::string_view::npos) {
        return std::nullopt;
    }
    if (const auto start = startOfClockWithoutColons(cell)) {
        return clockFrom(cell.substr(*start), cell.substr(*start + 2, 1));
    }
    const std::size_t colon = cell.find(':');
    if (colon == std::string_view::npos) {
        return std::nullopt;
    }
    return clockFrom(cell.substr(cell.find_last_not_of(clockDigits, colon - 1) + 1), ":");
}

std::optional<std::string_view> takeLineStamp(std::string_view& line) {
    constexpr std::size_t longestStamp = 40;
    const bool bracketed = line.starts_with('[');
    const std::size_t end = line.substr(0, longestStamp).find(bracketed ? ']' : '>');
    if (end == std::string_view::npos) {
        return std::nullopt;
    }
    std::string_view stamp = bracketed ? line.substr(1, end - 1) : line.substr(0, end);
    stamp = trimmed(stamp.substr(0, stamp.size() - (stamp.ends_with('-') ? 1 : 0)));
    if (!clockIn(stamp)) {
        return std::nullopt;
    }
    line.remove_prefix(end + 1);
    return stamp;
}

} // namespace chatter
