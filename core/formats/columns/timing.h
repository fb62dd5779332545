// The sample rate that a named number or a column of times gives.
#pragma once

#include "core/formats/columns/column_reader.h"
#include "core/formats/text/time_axis.h"

namespace chatter {

/// So many times settle a rate to better than a converter's clock.
inline constexpr std::size_t timesSurveyed = 8192;

/// In hertz, if the name is one for a sample rate (`fs`, `SampleRate`) or interval (`dt`).
std::optional<double> rateFromNamed(std::string_view name, double value);

/// One over the interval, without the trace that the interval's binary rounding leaves.
double rateFromInterval(double seconds);

/// Also knows the names that programs give: `tout`, `timestamps`, `t2`.
bool namesTimeColumn(std::string_view name);

struct Timing {
    TimePace pace;
    double rateHz = 0.0;
    double tolerance = 0.0; ///< of the rate, as a part of it
};

/// From the first times, in a unit of so many seconds. Nothing if they do not rise.
std::optional<Timing> timingOf(std::span<const double> times, double unit = 1.0);

/// For readColumns(). `place` names the file and the column in an Error.
ColumnSource sampleNumbersOf(ColumnSource times, const TimePace& pace, std::string place);

} // namespace chatter
