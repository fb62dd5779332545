// The sample rate that a named number or a column of times gives.
#pragma once

#include "core/formats/columns/column_reader.h"
#include "core/formats/text/time_axis.h"

namespace chatter {

/// So many times settle a rate to better than a converter's clock.
inline constexpr std::size_t timesSurveyed = 8192;

/// In hertz, if the name is one for a sample rate (`fs`, `SampleRate`) or interval (`dt`).
std::optional<double> rateFromNamed(std::string_view name, double value);

/// Also knows the names that programs give: `tout`, `timestamps`, `t2`.
bool namesTimeColumn(std::string_view name);

struct Timing {
    TimePace pace;
    double rateHz = 0.0;
    double tolerance = 0.0; ///< of the rate, as a part of it
};

/// From the first times, in a unit of so many seconds. Nothing if they do not rise.
std::optional<Timing> timingOf(std::span<const double> times, double unit = 1.0);

/// A column of times in a binary file.
struct TimeColumn {
    std::function<ColumnSource()> open; ///< from its start
    std::int64_t frames = 0;
    TimePace pace;
    std::string place; ///< the file and the column, for a message
};

/// For readColumns(). Times that go backwards or change their pace throw RateNeeded when they are reached.
/// If the rate is given, such times are not used at all, with a warning.
ColumnSource sampleNumbersOf(const TimeColumn& times, const ReadOptions& options,
                             std::vector<std::string>& warnings);

} // namespace chatter
