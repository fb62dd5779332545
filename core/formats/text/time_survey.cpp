#include "core/formats/text/time_survey.h"

#include "core/formats/sample_rate.h"
#include "core/formats/text/row_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t firstRows = 8192;
/// A coarse clock must tick a few times to show its pace.
constexpr std::size_t leastTicks = 8;
constexpr std::size_t mostFirstRows = 1'000'000;
/// Better than any converter's clock: more rows would add nothing.
constexpr double certainEnough = 1e-6;
constexpr double standardErrors = 4.0;
/// However unsure the times, rounding moves the rate by no more than this part.
constexpr double mostRounding = 0.01;
/// Milliseconds taken for seconds give a rate below this, and no recording of chatter is so slow.
constexpr double suspectRateHz = 150.0;

std::vector<double> readFirstTimes(LineReader& lines, const Layout& layout) {
    std::vector<std::string> reportedLater;
    RowReader rows(lines, layout, reportedLater);
    std::vector<double> times;
    std::size_t ticks = 0;
    while (times.size() < (ticks < leastTicks ? mostFirstRows : firstRows) && rows.next()) {
        ticks += !times.empty() && rows.time() > times.back() ? 1U : 0U;
        times.push_back(rows.time());
    }
    return times;
}

StepFit fitStep(LineReader& lines, const Layout& layout, const TimePace& pace) {
    std::vector<std::string> reportedLater;
    RowReader rows(lines, layout, reportedLater);
    TimeAxis axis(pace);
    StepFit fit(pace.step);
    for (std::size_t row = 1; rows.next(); ++row) {
        const TimeAxis::Step step = axis.advance(rows.time());
        if (step.fault != TimeAxis::Fault::None && step.fault != TimeAxis::Fault::Repeat) {
            return StepFit(pace.step);
        }
        fit.add(rows.time(), step.lost > 0 || step.fault == TimeAxis::Fault::Repeat);
        if (row == firstRows && !pace.coarse && standardErrors * fit.relativeError() < certainEnough) {
            break;
        }
    }
    return fit;
}

/// For a time column without a unit: the one that the header's rate, or the size of a Unix time, implies.
std::optional<double> impliedUnit(const Layout& layout, double firstTime, double step) {
    constexpr double year2001 = 1e9;
    constexpr double year2096 = 4e9;
    for (const double unit : {1.0, 1e-3, 1e-6, 1e-9}) {
        const bool isUnixTime =
            firstTime * unit > year2001 && firstTime * unit < year2096 && step * unit < 1.0;
        if (isUnixTime || std::abs(layout.statedRateHz.value_or(0.0) * step * unit - 1.0) < 0.1) {
            return unit;
        }
    }
    return std::nullopt;
}

} // namespace

double rateTolerance(const StepFit& fit) {
    return std::clamp(standardErrors * fit.relativeError(), certainEnough, mostRounding);
}

TimeSurvey surveyTime(LineReader& lines, const Layout& layout) {
    TimeSurvey survey{.rateHz = layout.statedRateHz};
    if (!layout.hasTime) {
        return survey;
    }
    const auto here = [&](std::string_view text) { return lines.at(layout.firstRowLine, text); };
    const std::vector<double> times = readFirstTimes(lines, layout);
    survey.pace = findPace(times);
    if (!survey.pace) {
        survey.doubt = here("the time column does not rise from row to row, so it gives no sample rate");
        return survey;
    }
    const StepFit fit = fitStep(lines, layout, *survey.pace);
    const double step = survey.pace->step = fit.step();
    const std::optional<double> unit =
        layout.timeUnit ? layout.timeUnit : impliedUnit(layout, times.front(), step);
    if (layout.timeCountsRows || (!unit && step > 0.99)) {
        // The header's rate is that of a row counter, but not of a column that steps otherwise.
        if (!survey.rateHz || std::abs(step - 1.0) > certainEnough) {
            survey.rateHz.reset();
            survey.doubt =
                here(fmt::format("the time or counter rises by {:g} a row, in no known unit", step));
        }
        return survey;
    }
    const double tolerance = rateTolerance(fit);
    const double rateHz = 1.0 / (step * unit.value_or(1.0));
    if (survey.rateHz && std::abs(*survey.rateHz / rateHz - 1.0) <= tolerance) {
        return survey;
    }
    survey.rateHz = roundedRate(rateHz, tolerance);
    if (layout.statedRateHz) {
        survey.doubt =
            here(fmt::format("the header says {:g} Hz, but the time column gives {:g} Hz, which is used",
                             *layout.statedRateHz, *survey.rateHz));
    } else if (!unit && rateHz < suspectRateHz) {
        survey.doubt =
            here(fmt::format("the time has no unit and is taken as seconds, which gives only {:g} Hz; "
                             "if it is in ms, head the column \"Time (ms)\"",
                             *survey.rateHz));
    }
    return survey;
}

} // namespace chatter
