#include "core/formats/text/time_axis.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace chatter {
namespace {

/// Phones stamp a sample up to half a step late; a lost sample makes it a whole step.
constexpr double leastJitter = 0.6;
/// Rounding moves a time by less than a step, which is what tells it from one lost sample.
constexpr double almostOneStep = 0.999;
/// Where rows share a time, their count is itself off by one.
constexpr double sharedTimeJitter = 1.5;
/// A clock that is off by this part over this many rows is running at another rate.
constexpr double driftLimit = 0.05;
constexpr double driftWindowRows = 256.0;
constexpr double mostLostSamples = 1e12;
/// The shape of a column is judged from this many rises.
constexpr std::size_t strides = 12;

double valueAtPart(std::span<const double> values, double part) {
    return valueOfRank(values, static_cast<std::size_t>(part * static_cast<double>(values.size())));
}

/// The largest power of ten of which `rise` is a multiple, if it has at most two digits; else 0.
double lastDigitOf(double rise) {
    constexpr double slack = 1e-3;
    const double leading = std::pow(10.0, std::floor(std::log10(rise * (1.0 + slack))));
    for (const double digit : {leading, leading / 10.0}) {
        if (std::abs(rise / digit - std::round(rise / digit)) < slack) {
            return digit;
        }
    }
    return 0.0;
}

bool isOneDigit(double rise) {
    return lastDigitOf(rise) > 0.99 * rise;
}

/// A step of 1.25 last digits is printed as 1, 1, 1, 2. Lost samples do not come so regularly.
bool doublesByRounding(const std::vector<double>& steps, double usual) {
    std::vector<double> spacings;
    std::optional<std::size_t> previous;
    for (std::size_t index = 0; index < steps.size(); ++index) {
        if (std::round(steps[index] / usual) == 2.0) {
            if (previous) {
                spacings.push_back(static_cast<double>(index - *previous));
            }
            previous = index;
        }
    }
    return isOneDigit(usual) && spacings.size() >= 3 &&
           valueAtPart(spacings, 0.9) - valueAtPart(spacings, 0.1) <= 2.0 &&
           valueAtPart(spacings, 0.5) * static_cast<double>(spacings.size() + 3) >
               0.8 * static_cast<double>(steps.size());
}

/// For each change of the time: the rows it took, and its rise for each of them.
struct Changes {
    std::vector<double> steps;
    std::vector<double> rowCounts;
    std::size_t repeats = 0;
};

Changes changesIn(std::span<const double> times) {
    Changes changes;
    std::optional<std::size_t> changed;
    for (std::size_t row = 0; row < times.size(); ++row) {
        if (changed && times[row] == times[*changed]) {
            ++changes.repeats;
        } else if (!std::isnan(times[row])) {
            if (changed && times[row] > times[*changed]) {
                changes.rowCounts.push_back(static_cast<double>(row - *changed));
                changes.steps.push_back((times[row] - times[*changed]) / changes.rowCounts.back());
            }
            changed = row;
        }
    }
    return changes;
}

/// Three in four are near the median; the others may hold jumps.
bool mostlyNear(const std::vector<double>& rises, double allowed) {
    const double usual = valueAtPart(rises, 0.5);
    const auto near =
        std::ranges::count_if(rises, [&](double rise) { return std::abs(rise - usual) <= allowed; });
    return usual > 0.0 && 4 * near >= 3 * std::ssize(rises);
}

/// Rounding and jitter stay within a step or a digit over a stride, while a slow signal's curve adds up.
bool stridesAreEven(std::span<const double> values) {
    const std::size_t stride = std::max<std::size_t>(1, values.size() / strides);
    std::vector<double> rises;
    for (std::size_t index = stride; index < values.size(); index += stride) {
        rises.push_back(values[index] - values[index - stride]);
    }
    const double usual = valueAtPart(rises, 0.5);
    const double digit = usual > 0.0 && stride > 1 ? lastDigitOf(usual) : 0.0;
    return mostlyNear(rises, usual * std::min(driftLimit, 1.0 / static_cast<double>(stride)) +
                                 (digit < usual / 2 ? digit : 0.0));
}

} // namespace

std::optional<TimePace> findPace(std::span<const double> times) {
    const auto [steps, rowCounts, repeats] = changesIn(times);
    if (steps.empty()) {
        return std::nullopt;
    }
    TimePace pace{.coarse = repeats > 1 && repeats > times.size() / 100};
    if (pace.coarse && steps.size() < 2) {
        return std::nullopt; // no tick is seen whole
    }
    const double usual = valueAtPart(steps, 0.499);
    // Jitter makes short steps as well as long ones; lost samples make only long ones.
    pace.jitter = std::max(leastJitter, 1.5 * (1.0 - valueAtPart(steps, 0.02) / usual));
    // A stamp that is seldom late shows by the short step after it. It must not pass for a lost sample.
    const double seldomLate = 1.05 * (1.0 - valueAtPart(steps, 0.002) / usual);
    pace.jitter = std::max(pace.jitter, std::min(seldomLate, almostOneStep));
    const double longest =
        usual * (1.0 + (pace.coarse || doublesByRounding(steps, usual) ? sharedTimeJitter : pace.jitter));
    double rise = 0.0;
    double rows = 0.0;
    // The recording starts part of the way through a coarse clock's first tick.
    for (std::size_t index = pace.coarse ? 1 : 0; index < steps.size(); ++index) {
        if (steps[index] <= longest) {
            rise += steps[index] * rowCounts[index];
            rows += rowCounts[index];
        }
    }
    pace.step = rows > 0.0 ? rise / rows : usual;
    return std::isfinite(pace.step) && pace.step > 0.0 ? std::optional(pace) : std::nullopt;
}

bool risesEvenly(std::span<const double> values) {
    std::size_t falls = 0;
    for (std::size_t index = 1; index < values.size(); ++index) {
        falls += values[index] < values[index - 1] ? 1U : 0U;
    }
    // In a long column, one fall is a fault to report later.
    if (values.size() < 3 || falls > (values.size() > 2 * strides ? 1U : 0U)) {
        return false;
    }
    const auto [steps, rowCounts, repeats] = changesIn(values);
    if (steps.size() >= strides) {
        constexpr double exact = 1e-3;
        const double rows = valueAtPart(rowCounts, 0.5);
        const double tolerance = rows > 1.0 ? std::min(driftLimit, 2.0 * sharedTimeJitter / rows) : exact;
        if (mostlyNear(steps, tolerance * valueAtPart(steps, 0.5))) {
            return true;
        }
    }
    return stridesAreEven(values);
}

double TimeAxis::allowedExcess(double rise) const {
    if (pace_.coarse || repeats_ > 0.0 || lastRepeated_) {
        return sharedTimeJitter + 0.01 * rows_;
    }
    return std::max(pace_.jitter, std::min(lastDigitOf(rise) / pace_.step, almostOneStep));
}

TimeAxis::Fault TimeAxis::watchDrift(double excess, double rows) {
    drift_ += excess;
    driftRows_ += rows;
    if (driftRows_ < driftWindowRows) {
        return Fault::None;
    }
    return std::abs(std::exchange(drift_, 0.0)) > driftLimit * std::exchange(driftRows_, 0.0)
               ? Fault::RateChange
               : Fault::None;
}

TimeAxis::Step TimeAxis::advance(double time) {
    if (!last_) {
        last_ = std::isnan(time) ? std::nullopt : std::optional(time);
        return {};
    }
    rows_ += 1.0;
    const double rise = time - *last_;
    if (std::isnan(rise) || rise == 0.0) {
        repeats_ += rise == 0.0 ? 1.0 : 0.0;
        return {};
    }
    const double excess = rise / pace_.step - rows_;
    if (rise < 0.0 || excess > mostLostSamples) {
        return {.fault = rise < 0.0 ? Fault::Backwards : Fault::Absurd};
    }
    Step step;
    if (excess > leastJitter && excess > allowedExcess(rise)) {
        // The first tick of a coarse clock is only part of one: at the start, and where a time of six
        // significant digits passes 100 s.
        const bool partTick = isOneDigit(rise) && rise > 2.0 * lastRise_ &&
                              (lastRise_ == 0.0 ? pace_.coarse : repeats_ > 0.0 && excess < 2.0 * rows_);
        step.lost = partTick ? 0 : std::llround(excess);
    } else if (repeats_ > 0.0 && !pace_.coarse && excess < -almostOneStep && rise < 1.1 * pace_.step) {
        step.fault = Fault::Repeat;
    } else {
        step.fault = watchDrift(excess, rows_);
    }
    last_ = time;
    lastRise_ = rise;
    lastRepeated_ = repeats_ > 0.0;
    rows_ = repeats_ = 0.0;
    return step;
}

std::optional<std::string> causeOf(TimeAxis::Fault fault) {
    if (fault == TimeAxis::Fault::None || fault == TimeAxis::Fault::Repeat) {
        return std::nullopt;
    }
    return fault == TimeAxis::Fault::Backwards ? "the time goes backwards"
           : fault == TimeAxis::Fault::Absurd  ? "the time leaps too far to be true"
                                               : "the sample rate has changed by here";
}

void StepFit::add(double time, bool startsStretch) {
    row_ += 1.0;
    if (std::isnan(time)) {
        return;
    }
    if (startsStretch || count_ == 0.0) {
        origin_ = time;
        row_ = count_ = meanRow_ = meanOffset_ = 0.0;
    }
    // Fitting the offset from the nominal line keeps the sums small enough to show rounding.
    const double offset = time - origin_ - nominal_ * row_;
    const double rowChange = row_ - meanRow_;
    const double offsetChange = offset - meanOffset_;
    count_ += 1.0;
    total_ += 1.0;
    meanRow_ += rowChange / count_;
    meanOffset_ += offsetChange / count_;
    rowRow_ += rowChange * (row_ - meanRow_);
    rowOffset_ += rowChange * (offset - meanOffset_);
    offsetOffset_ += offsetChange * (offset - meanOffset_);
}

double StepFit::step() const {
    return rowRow_ > 0.0 ? nominal_ + rowOffset_ / rowRow_ : nominal_;
}

double StepFit::relativeError() const {
    if (rowRow_ <= 0.0 || total_ <= 2.0) {
        return 0.0;
    }
    const double residual = std::max(0.0, offsetOffset_ - rowOffset_ * rowOffset_ / rowRow_);
    return std::sqrt(residual / (total_ - 2.0) / rowRow_) / step();
}

} // namespace chatter
