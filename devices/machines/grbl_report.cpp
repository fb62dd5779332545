#include "devices/machines/grbl_report.h"

#include "core/base/text.h"
#include "core/base/units.h"
#include "devices/machines/reported_number.h"

#include <algorithm>
#include <array>

namespace chatter {
namespace {

constexpr std::array<std::string_view, 11> states{"Idle",  "Run",  "Hold",  "Jog",  "Alarm",   "Door",
                                                  "Check", "Home", "Sleep", "Tool", "Starting"};

/// Empty if any of them is not a plausible number.
std::vector<double> numbers(std::string_view list) {
    std::vector<double> values;
    for (const std::string_view part : split(list, ',')) {
        const double value = parseNumber(part).value_or(-1.0);
        if (value < 0.0 || value > largestReported) {
            return {};
        }
        values.push_back(value);
    }
    return values;
}

/// False if the field is damaged.
bool readField(std::string_view field, GrblReport& report) {
    const std::size_t colon = field.find(':');
    const std::string_view name = field.substr(0, colon);
    const std::string_view list = field.substr(colon + 1);
    if (name == "MPos" || name == "WPos") {
        const std::vector<std::string_view> parts = split(list.substr(0, list.find(',')), '.');
        report.inches = parts.size() == 2 && parts.back().size() == 4;
    } else if (name == "F" || name == "FS") {
        const std::vector<double> values = numbers(list);
        if (values.size() < name.size()) { // a value for each letter; grblHAL may add the measured speed
            return false;
        }
        report.feedPerMinute = values[0];
        if (name == "FS") {
            report.speedRpm = values[1];
        }
    } else if (name == "Ov") {
        const std::vector<double> values = numbers(list);
        if (values.size() != 3) {
            return false;
        }
        report.overrides = {.feed = values[0] * percent, .spindle = values[2] * percent};
    } else if (name == "T") {
        report.tellsTool = true;
        report.toolNumber = toolNumberIn(list);
    }
    return true;
}

} // namespace

std::optional<GrblReport> parseGrblReport(std::string_view line) {
    line = trimmed(line);
    const std::size_t start = line.rfind('<');
    if (start == std::string_view::npos || !line.ends_with('>')) {
        return std::nullopt;
    }
    const std::vector<std::string_view> fields = split(line.substr(start + 1, line.size() - start - 2), '|');
    if (fields.size() < 2) {
        return std::nullopt;
    }
    GrblReport report{.state = std::string(fields.front().substr(0, fields.front().find(':')))};
    const bool sound = std::ranges::find(states, report.state) != states.end() &&
                       std::all_of(fields.begin() + 1, fields.end(),
                                   [&report](std::string_view field) { return readField(field, report); });
    return sound ? std::optional(report) : std::nullopt;
}

} // namespace chatter
