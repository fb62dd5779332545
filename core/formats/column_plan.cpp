#include "core/formats/column_plan.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// In the order of ColumnUse.
constexpr std::array<std::string_view, 4> useWords{"sensor", "time", "speed", "skip"};

} // namespace

ColumnPlan parseColumnPlan(std::string_view text) {
    ColumnPlan plan;
    for (const std::string_view entry : split(text, ',')) {
        const std::size_t colon = std::min(entry.find(':'), entry.size());
        const auto* const word = std::ranges::find(useWords, lowerCase(trimmed(entry.substr(0, colon))));
        if (word == useWords.end()) {
            throw UsageError(
                fmt::format("column {} is called \"{}\"; call each time, sensor, speed or skip, with "
                            "any unit after a colon, as in time:ms,sensor:g,skip",
                            plan.size() + 1, toUtf8(entry)));
        }
        plan.push_back({static_cast<ColumnUse>(word - useWords.begin()),
                        toUtf8(trimmed(entry.substr(std::min(colon + 1, entry.size()))))});
    }
    checkColumnPlan(plan);
    return plan;
}

std::string columnPlanText(const ColumnPlan& plan) {
    std::string text;
    for (const PlannedColumn& column : plan) {
        text += fmt::format("{}{}{}{}", text.empty() ? "" : ", ",
                            useWords.at(static_cast<std::size_t>(column.use)), column.unit.empty() ? "" : ":",
                            column.unit);
    }
    return text;
}

void checkColumnPlan(const ColumnPlan& plan) {
    const auto count = [&plan](ColumnUse use) { return std::ranges::count(plan, use, &PlannedColumn::use); };
    if (count(ColumnUse::Sensor) == 0) {
        throw UsageError("at least one column must be a sensor");
    }
    if (count(ColumnUse::Time) > 1 || count(ColumnUse::Speed) > 1) {
        throw UsageError("only one column can be the time, and only one the speed");
    }
    for (const auto& [use, unit] : plan) {
        if (unit.find(',') != std::string::npos) {
            throw UsageError(fmt::format("the unit \"{}\" must not hold a comma", unit));
        }
        if (use == ColumnUse::Time && !unit.empty() && !secondsPer(unit)) {
            throw UsageError(fmt::format("\"{}\" is no unit of time; use s, ms, us, ns or min", unit));
        }
        if (use == ColumnUse::Speed && !unit.empty() && !hertzPer(unit)) {
            throw UsageError(fmt::format("\"{}\" is no unit of spindle speed; use rpm, Hz or rad/s", unit));
        }
    }
}

} // namespace chatter
