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

/// What a TimeAxis makes of the times.
struct TimeWalk {
    StepFit fit;
    std::size_t rows = 0;
    std::size_t jumps = 0;
    std::size_t shortSteps = 0;
    std::size_t missing = 0;
    TimeAxis::Fault fault = TimeAxis::Fault::None;
    std::size_t faultLine = 0; ///< else that of the first missing time
};

TimeWalk walkTimes(LineReader& lines, const Layout& layout, const TimePace& pace) {
    std::vector<std::string> reportedLater;
    RowReader rows(lines, layout, reportedLater);
    TimeAxis axis(pace);
    TimeWalk walk{StepFit(pace.step)};
    for (double last = NAN; rows.next(); last = rows.time()) {
        const TimeAxis::Step step = axis.advance(rows.time());
        if (step.fault != TimeAxis::Fault::None && step.fault != TimeAxis::Fault::Repeat) {
            walk.fit = StepFit(pace.step);
            walk.fault = step.fault;
            walk.faultLine = lines.lineNumber();
            break;
        }
        if (std::isnan(rows.time()) && ++walk.missing == 1) {
            walk.faultLine = lines.lineNumber();
        }
        walk.jumps += step.lost > 0 ? 1U : 0U;
        walk.shortSteps += rows.time() - last < pace.step / 2.0 ? 1U : 0U;
        walk.fit.add(rows.time(), step.lost > 0 || step.fault == TimeAxis::Fault::Repeat);
        if (++walk.rows == firstRows && !pace.coarse && !layout.forgivesTime &&
            standardErrors * walk.fit.relativeError() < certainEnough) {
            break;
        }
    }
    return walk;
}

/// Only if the long steps that the walk took for losses are made up for by short ones.
std::optional<DeliveryTimes> asDeliveryTimes(LineReader& lines, const Layout& layout, const TimeWalk& walk,
                                             std::span<const double> first) {
    const bool drifts = walk.fault == TimeAxis::Fault::RateChange;
    if (layout.timeCountsRows || (walk.jumps == 0 && !drifts) ||
        2 * walk.shortSteps < std::max<std::size_t>(walk.jumps, 1)) {
        return std::nullopt;
    }
    std::vector<std::string> reportedLater;
    RowReader rows(lines, layout, reportedLater);
    std::optional<DeliveryTimes> delivered =
        fitDeliveryTimes(first, [&rows] { return rows.next() ? std::optional(rows.time()) : std::nullopt; });
    return delivered && (drifts || 2 * delivered->jumps.size() < walk.jumps) ? std::move(delivered)
                                                                             : std::nullopt;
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

/// `step` is in the column's own unit, and sure to within `tolerance` of it.
struct MeasuredStep {
    double step = 0.0;
    double tolerance = 0.0;
    std::optional<double> unit;
    bool wholeNumbers = false;
};

/// Sets the survey's rate, and gives any doubt of it.
std::string settleSurveyRate(const Layout& layout, const MeasuredStep& measured, TimeSurvey& survey) {
    const auto [step, tolerance, unit, wholeNumbers] = measured;
    const double rateHz = 1.0 / (step * unit.value_or(1.0));
    if (layout.timeCountsRows || (!unit && (step > 0.99 || (wholeNumbers && rateHz < suspectRateHz)))) {
        // The header's rate is that of a row counter, but not of a column that steps otherwise.
        if (survey.rateHz && std::abs(step - 1.0) <= certainEnough) {
            return {};
        }
        survey.rateHz.reset();
        return fmt::format("the time or counter rises by {:g} a row, in no known unit", step);
    }
    if (survey.rateHz && std::abs(*survey.rateHz / rateHz - 1.0) <= tolerance) {
        return {};
    }
    survey.rateHz = roundedRate(rateHz, tolerance);
    // The sensors of phones run at odd rates.
    if (const double tenths = std::round(10.0 * *survey.rateHz) / 10.0;
        !survey.pace && std::abs(tenths / rateHz - 1.0) <= tolerance) {
        survey.rateHz = tenths;
    }
    if (layout.statedRateHz) {
        return fmt::format("the header says {:g} Hz, but the time column gives {:g} Hz, which is used",
                           *layout.statedRateHz, *survey.rateHz);
    }
    if (!unit && rateHz < suspectRateHz) {
        return fmt::format("the time has no unit and is taken as seconds, which gives only {:g} Hz; "
                           "if it is in ms, head the column \"Time (ms)\"",
                           *survey.rateHz);
    }
    return {};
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
        survey.doubt = survey.fault =
            here("the time column does not rise, or too seldom to give a sample rate");
        return survey;
    }
    const TimeWalk walk = walkTimes(lines, layout, *survey.pace);
    MeasuredStep measured{survey.pace->step = walk.fit.step(), rateTolerance(walk.fit)};
    if (std::optional<DeliveryTimes> delivered = asDeliveryTimes(lines, layout, walk, times)) {
        measured = {delivered->fit.step(), rateTolerance(delivered->fit)};
        survey.pace.reset();
        survey.jumps = std::move(delivered->jumps);
        const double unseen = std::floor(delivered->shortestLoss / measured.step);
        survey.note = here(fmt::format(
            "the times are up to {:.0f} samples late and then catch up, as times of delivery "
            "do; the rows are read as evenly spaced{}",
            std::ceil(delivered->latest / measured.step),
            unseen < 1.0 ? "" : fmt::format(", and a loss of up to {:.0f} cannot be seen", unseen)));
    } else if (const std::optional<std::string> cause = causeOf(walk.fault)) {
        survey.fault = lines.at(walk.faultLine, *cause);
    }
    if (survey.fault.empty() && walk.missing > walk.rows / 100) {
        survey.fault =
            lines.at(walk.faultLine, fmt::format("{} rows have no time that can be read", walk.missing));
    }
    measured.unit = layout.timeUnit ? layout.timeUnit : impliedUnit(layout, times.front(), measured.step);
    measured.wholeNumbers = std::ranges::none_of(times, [](double time) { return time > std::floor(time); });
    if (const std::string doubt = settleSurveyRate(layout, measured, survey); !doubt.empty()) {
        survey.doubt = here(doubt);
    }
    return survey;
}

} // namespace chatter
