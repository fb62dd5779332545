// Grbl's status report, such as "<Run|MPos:1.000,2.000,3.000|FS:600,8000|Ov:100,100,110>".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace chatter {

struct GrblOverrides {
    double feed = 1.0; ///< fractions
    double spindle = 1.0;
};

struct GrblReport {
    std::string state;                      ///< "Idle", "Run", "Hold", …, without its number
    std::optional<double> feedPerMinute;    ///< override included
    std::optional<double> speedRpm;         ///< commanded, override included
    std::optional<GrblOverrides> overrides; ///< only after a change, and in every 10th or 20th report
    /// $13=1. It shows in a position's four decimals, where millimetres have three.
    bool inches = false;
    bool tellsTool = false; ///< grblHAL does, but only after a change
    std::optional<int> toolNumber;
};

/// Nothing for any other line, or for a damaged report.
std::optional<GrblReport> parseGrblReport(std::string_view line);

} // namespace chatter
