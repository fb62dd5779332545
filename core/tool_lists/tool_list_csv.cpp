// Writes a tool list as CSV.
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/csv_cell.h"
#include "core/tool_lists/tool_columns.h"
#include "core/tool_lists/tool_list.h"
#include "core/tool_lists/tool_words.h"

#include <fmt/format.h>

#include <cmath>

namespace chatter {
namespace {

struct Spelling {
    double unit = 1.0;
    std::string_view suffix;
    bool onlyRound = false;
};

/// The first spelling that gives the very same value again. The last is in SI, which always does.
std::string exactCell(double value, std::initializer_list<Spelling> spellings) {
    constexpr int roundDigits = 7;
    for (const auto& [unit, suffix, onlyRound] : spellings) {
        const double number = value / unit;
        const std::string round = fmt::format("{:.{}g}", number, roundDigits);
        if (parseNumber(round).value_or(0.0) * unit == value) {
            return round + std::string(suffix);
        }
        for (const double near :
             {number, std::nextafter(number, 0.0), std::nextafter(number, 2.0 * number)}) {
            if (!onlyRound && near * unit == value) {
                return fmt::format("{}{}", near, suffix);
            }
        }
    }
    return {};
}

/// In a list of inches a metric tool keeps its millimetres, as a shop would write it.
std::string lengthCell(double length, bool inches) {
    return inches
               ? exactCell(
                     length,
                     {{inch, "", true}, {millimetre, " mm", true}, {inch}, {millimetre, " mm"}, {1.0, " m"}})
               : exactCell(length, {{millimetre}, {inch, " in"}, {1.0, " m"}});
}

std::string toolCell(const ToolEntry& tool, const ToolColumn& column, bool inches) {
    const auto ifAny = [](const auto& value, const auto& spell) {
        return value ? std::string(spell(*value)) : std::string();
    };
    const auto whole = [](int number) { return std::to_string(number); };
    const auto word = [](auto choice) { return wordFor(choice); };
    if (column.length) {
        return ifAny(tool.*column.length, [&](double length) { return lengthCell(length, inches); });
    }
    if (column.name == "helix") {
        return ifAny(tool.helix, [](double angle) { return exactCell(angle, {{degree}, {1.0, " rad"}}); });
    }
    if (column.name == "name") {
        return csvCell(tidyToolName(tool.name));
    }
    if (column.name == "number" || column.name == "flutes") {
        return ifAny(column.name == "number" ? tool.number : tool.teeth, whole);
    }
    if (column.name == "type") {
        return std::string(wordFor(tool.kind));
    }
    return column.name == "material" ? ifAny(tool.material, word) : ifAny(tool.holder, word);
}

std::string columnHeading(const ToolColumn& column, bool inches) {
    const std::string name(column.name);
    if (column.length) {
        return name + (inches ? "_in" : "_mm");
    }
    if (name == "number" || name == "material") {
        return "tool_" + name;
    }
    return name == "helix" ? "helix_deg" : name;
}

} // namespace

std::string toolListCsv(std::span<const ToolEntry> tools, bool inches) {
    // By this mark Excel knows UTF-8.
    std::string text = "\xEF\xBB\xBF";
    const auto addLine = [&](const auto& cellOf) {
        for (const ToolColumn& column : toolColumns()) {
            text += column.name == "unit" ? "" : cellOf(column) + ',';
        }
        text.back() = '\n';
    };
    addLine([&](const ToolColumn& column) { return columnHeading(column, inches); });
    for (const ToolEntry& tool : tools) {
        addLine([&](const ToolColumn& column) { return toolCell(tool, column, inches); });
    }
    return text;
}

} // namespace chatter
