#include "core/tool_lists/list_builder.h"

#include "core/base/error.h"
#include "core/base/interval.h"
#include "core/base/units.h"
#include "core/formats/text/cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace chatter {
namespace {

/// Nobody reads more.
constexpr std::size_t mostNotes = 200;

struct SizeCheck {
    std::optional<double> ToolEntry::* value;
    std::string_view name;
    Interval allowedMm;
};

constexpr std::array<SizeCheck, 9> sizeChecks{{
    {&ToolEntry::diameter, "diameter", {0.01, 2000.0}},
    {&ToolEntry::stickOut, "stick-out", {0.1, 10'000.0}},
    {&ToolEntry::fluteLength, "flute length", {0.0, 2000.0}},
    {&ToolEntry::shankDiameter, "shank diameter", {0.01, 2000.0}},
    {&ToolEntry::cornerRadius, "corner radius", {0.0, 1000.0}},
    {&ToolEntry::holderLength, "holder length", {0.0, 2000.0}},
    {&ToolEntry::width, "width of cut", {1e-3, 2000.0}},
    {&ToolEntry::feedPerEdge, "feed for each edge", {1e-4, 10.0}},
    {&ToolEntry::boreDiameter, "bore diameter", {0.01, 10'000.0}},
}};

bool isCount(double value, double most) {
    return value >= 1.0 && value <= most && value == std::floor(value);
}

} // namespace

double ToolListBuilder::length(double value, std::optional<double> statedUnit) {
    list_.unitAssumed = list_.unitAssumed || (!statedUnit && value != 0.0);
    return value * statedUnit.value_or(unit_);
}

void ToolListBuilder::note(const ListedTool& tool, std::string_view text) {
    if (toolNotes_.size() == mostNotes) {
        ++untoldNotes_;
        return;
    }
    std::string line = tool.place;
    line += tool.number > 0.0 ? fmt::format(", T{:g}", *tool.number) : "";
    line += tool.entry.name.empty() ? "" : ", " + shown(tool.entry.name);
    line.front() = static_cast<char>(line.front() - 'a' + 'A');
    toolNotes_.push_back(fmt::format("{}: {}.", line, text));
}

void ToolListBuilder::noteOnce(std::string text) {
    if (std::ranges::count(list_.notes, text) == 0) {
        list_.notes.push_back(std::move(text));
    }
}

void ToolListBuilder::leaveOut(const ListedTool& tool, std::string_view noun) {
    note(tool, fmt::format("left out, as ChatterScope has no model of {}", noun));
}

void ToolListBuilder::checkSizes(ListedTool& tool) {
    constexpr double mostTeeth = 200.0;
    constexpr double steepestHelix = 75.0 * degree;
    constexpr double slack = 1.0 + 1e-9;
    ToolEntry& entry = tool.entry;
    for (const auto& [member, name, allowedMm] : sizeChecks) {
        std::optional<double>& value = entry.*member;
        const double mm = value.value_or(0.0) / millimetre;
        if (value && !(slack * mm >= allowedMm.low && mm <= slack * allowedMm.high)) {
            // Lists have 0 for what is not known.
            if (*value != 0.0) {
                note(tool, fmt::format("the {} of {:g} mm was left empty, as it must be from {:g} to {:g} mm",
                                       name, mm, allowedMm.low, allowedMm.high));
            }
            value.reset();
        }
    }
    if (entry.helix && !(std::abs(*entry.helix) <= slack * steepestHelix)) {
        note(tool, fmt::format("the helix of {:g}° was left empty, as it can be {:g}° at most",
                               *entry.helix / degree, steepestHelix / degree));
        entry.helix.reset();
    }
    if (const double teeth = tool.teeth.value_or(0.0); entry.kind == ToolKind::EndMill && teeth != 0.0) {
        if (isCount(teeth, mostTeeth)) {
            entry.teeth = static_cast<int>(teeth);
        } else {
            note(tool,
                 fmt::format("the {:g} flutes were left empty, as they must be a whole number from 1 to {:g}",
                             teeth, mostTeeth));
        }
    }
}

void ToolListBuilder::checkProportions(ListedTool& tool) {
    // Lists round a ball's radius or a slot's width, at times upwards.
    constexpr double rounding = 1.01;
    ToolEntry& entry = tool.entry;
    const auto bound = [&](std::optional<double>& value, std::optional<double> most, std::string_view name,
                           std::string_view limit) {
        if (most && value > rounding * *most) {
            note(tool, fmt::format("the {} of {:g} mm was left empty, as it exceeds {} of {:g} mm", name,
                                   *value / millimetre, limit, *most / millimetre));
            value.reset();
        } else if (most && value > most) {
            value = most;
        }
    };
    bound(entry.fluteLength, entry.stickOut, "flute length", "the stick-out");
    if (entry.kind != ToolKind::EndMill || !entry.diameter) {
        return;
    }
    if (tool.ball && entry.cornerRadius.value_or(0.0) == 0.0) {
        entry.cornerRadius = *entry.diameter / 2.0;
    }
    bound(entry.cornerRadius, *entry.diameter / 2.0, "corner radius", "the tool's radius");
    bound(entry.width, entry.diameter, "width of cut", "the diameter");
}

bool ToolListBuilder::takeNumber(ListedTool& tool) {
    const double given = tool.number.value_or(0.0);
    if (!isCount(given, maxToolNumber)) {
        if (given != 0.0) {
            note(tool, fmt::format("taken without its number, which must be a whole one from 1 to {}",
                                   maxToolNumber));
        }
        return true;
    }
    const auto [known, isNew] =
        numbered_.try_emplace(static_cast<int>(given), list_.tools.size(), tool.place);
    if (isNew) {
        tool.entry.number = known->first;
        return true;
    }
    const auto& [index, place] = known->second;
    const ToolEntry& earlier = list_.tools[index];
    const ToolEntry& entry = tool.entry;
    const bool repeats = earlier.name == entry.name && earlier.diameter == entry.diameter &&
                         earlier.teeth == entry.teeth && earlier.stickOut == entry.stickOut;
    note(tool, repeats ? fmt::format("left out, as it repeats {}", place)
                       : fmt::format("taken without a number, as {} has the same", place));
    return !repeats;
}

void ToolListBuilder::add(ListedTool tool) {
    checkSizes(tool);
    checkProportions(tool);
    if (!takeNumber(tool)) {
        return;
    }
    if (list_.tools.size() == maxListedTools) {
        throw Error(fmt::format("{}, {}: a list has at most {} tools; split it, or export only those in use",
                                file_, tool.place, maxListedTools));
    }
    list_.tools.push_back(std::move(tool.entry));
}

void ToolListBuilder::doubtUnit() {
    // Few shops have mostly cutters under 1 mm or over 3 inches.
    constexpr double smallest = 1.0 * millimetre;
    constexpr double largest = 3.0 * inch;
    std::vector<double> diameters;
    for (const ToolEntry& tool : list_.tools) {
        if (tool.kind == ToolKind::EndMill && tool.diameter) {
            diameters.push_back(*tool.diameter);
        }
    }
    if (!list_.unitAssumed || diameters.empty()) {
        return;
    }
    std::ranges::sort(diameters);
    const double median = diameters[diameters.size() / 2];
    if (unit_ == inch && median > largest) {
        noteOnce("The diameters were taken as inches, but look like millimetres. Check the unit.");
    } else if (unit_ != inch && median < smallest) {
        noteOnce("The diameters were taken as millimetres, but look like inches. Check the unit.");
    }
}

ToolList ToolListBuilder::finish() && {
    doubtUnit();
    if (list_.tools.empty()) {
        noteOnce("The file lists no tool that ChatterScope can use.");
    }
    std::ranges::move(toolNotes_, std::back_inserter(list_.notes));
    if (untoldNotes_ > 0) {
        list_.notes.push_back(fmt::format("Further notes of this kind are not shown: {}.", untoldNotes_));
    }
    return std::move(list_);
}

} // namespace chatter
