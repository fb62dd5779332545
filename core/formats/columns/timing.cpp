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

double rateFromInterval(double seconds) {
    constexpr double singlePrecision = 1e-7;
    const double rateHz = 1.0 / seconds;
    return std::abs(std::round(rateHz) - rateHz) <= singlePrecision * rateHz ? std::round(rateHz) : rateHz;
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

ColumnSource sampleNumbersOf(ColumnSource times, const TimePace& pace, std::string place) {
    return [times = std::move(times), place = std::move(place), axis = TimeAxis(pace), number = -1.0,
            row = std::int64_t{0}](std::span<double> values) mutable {
        times(values);
        for (double& value : values) {
            const TimeAxis::Step step = axis.advance(value);
            ++row;
            if (const auto cause = causeOf(step.fault)) {
                throw Error(fmt::format("{}, sample {}: {}", place, row, *cause));
            }
            value = number += 1.0 + static_cast<double>(step.lost);
        }
    };
}

} // namespace chatter
