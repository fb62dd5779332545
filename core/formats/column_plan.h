// What the user says the columns of a table are, where the file leaves it open.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace chatter {

enum class ColumnUse { Sensor, Time, Speed, LeftOut };

struct PlannedColumn {
    ColumnUse use = ColumnUse::Sensor;
    std::string unit; ///< empty for that of the heading

    bool operator==(const PlannedColumn&) const = default;
};

/// One entry for each column. Empty if the reader is to work them out.
using ColumnPlan = std::vector<PlannedColumn>;

/// From "time:ms,sensor:g,speed,skip". Throws UsageError, also for a plan that checkColumnPlan() refuses.
ColumnPlan parseColumnPlan(std::string_view text);
std::string columnPlanText(const ColumnPlan& plan);

/// Throws UsageError unless there is a sensor, at most one time and one speed, and their units are known.
void checkColumnPlan(const ColumnPlan& plan);

} // namespace chatter
