#include "core/formats/columns/timing.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/heading.h"
#include "core/formats/text/time_survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

std::string lettersOf(std::string_view name) {
    std::string letters = lowerCase(name);
    std::erase_if(letters, [](char letter) { return letter > 0 && (letter < 'a' || letter > 'z'); });
    return letters;
}

ColumnSource numbersFrom(const TimeColumn& column, std::string_view afterCause) {
    return [times = column.open(), place = column.place, axis = TimeAxis(column.pace), afterCause,
            number = -1.0, row = std::int64_t{0}](std::span<double> values) mutable {
        times(values);
        for (double& value : values) {
            const TimeAxis::Step step = axis.advance(value);
            ++row;
            if (const auto cause = causeOf(step.fault)) {
                throw RateNeeded(fmt::format("{}, sample {}: {}{}", place, row, *cause, afterCause));
            }
            value = number += 1.0 + static_cast<double>(step.lost);
        }
    };
}

} // namespace

std::optional<double> rateFromNamed(std::string_view name, double value) {
    if (!(value > 0.0) || !std::isfinite(value)) {
        return std::nullopt;
    }
    std::string word = lettersOf(name);
    word.resize(word.size() - (word.ends_with("hz") ? 2 : 0));
    if (isAmong(word, "fs|sr|rate|srate|fsamp|fsample|fsampling|samplerate|samplingrate|samprate|scanrate|"
                      "samplefreq|samplingfreq|sampfreq|samplefrequency|samplingfrequency|abtastrate")) {
        return value;
    }
    if (isAmong(word, "dt|ts|deltat|increment|tinterval|timestep|sampletime|samplingtime|sampleinterval|"
                      "samplinginterval|sampleperiod|samplingperiod")) {
        return rateFromInterval(value);
    }
    return std::nullopt;
}

bool namesTimeColumn(std::string_view name) {
    const std::string bare = parseHeading(name).name;
    return namesTime(bare) || namesTime(lettersOf(bare)) ||
           isAmong(lettersOf(bare), "tt|ts|tout|tvec|times|timestamps|timevec|timevector|timeaxis|timedata");
}

std::optional<Timing> timingOf(std::span<const double> times, double unit) {
    std::optional<TimePace> pace = findPace(times);
    if (!pace) {
        return std::nullopt;
    }
    TimeAxis axis(*pace);
    StepFit fit(pace->step);
    for (const double time : times) {
        const TimeAxis::Step step = axis.advance(time);
        if (step.fault == TimeAxis::Fault::Backwards) {
            axis = TimeAxis(*pace);
            axis.advance(time);
        }
        fit.add(time, step.lost > 0 || step.fault != TimeAxis::Fault::None);
    }
    pace->step = fit.step();
    if (!std::isnormal(pace->step) || pace->step < 0.0) {
        return std::nullopt;
    }
    const double tolerance = rateTolerance(fit);
    return Timing{*pace, roundedRate(1.0 / (pace->step * unit), tolerance), tolerance};
}

ColumnSource sampleNumbersOf(const TimeColumn& times, const ReadOptions& options,
                             std::vector<std::string>& warnings) {
    if (!options.rateHz) {
        return numbersFrom(times, timeFaultRemedy);
    }
    try {
        const ColumnSource numbers = numbersFrom(times, timeIsIgnored);
        std::vector<double> some(timesSurveyed);
        for (std::int64_t left = times.frames; left > 0; left -= std::ssize(some)) {
            numbers(std::span(some).first(static_cast<std::size_t>(std::min(left, std::ssize(some)))));
        }
    } catch (const RateNeeded& fault) {
        warnings.emplace_back(fault.what());
        return {};
    }
    return numbersFrom(times, timeFaultRemedy);
}

} // namespace chatter
