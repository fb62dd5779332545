// Finds the sample rate of a text file from its time column and its header.
#pragma once

#include "core/formats/text/layout.h"
#include "core/formats/text/time_axis.h"

namespace chatter {

struct TimeSurvey {
    std::optional<TimePace> pace;
    std::optional<double> rateHz;
    std::string doubt; ///< with its place: why a time column gives no rate, or a rate that may be wrong
};

/// The part by which the rate of this fit may be rounded.
double rateTolerance(const StepFit& fit);

/// Reads the first rows, or all of them if those leave the rate uncertain.
TimeSurvey surveyTime(LineReader& lines, const Layout& layout);

} // namespace chatter
