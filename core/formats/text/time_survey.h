// Finds the sample rate of a text file from its time column and its header.
#pragma once

#include "core/formats/text/delivery_times.h"
#include "core/formats/text/layout.h"

namespace chatter {

/// The texts name their place.
struct TimeSurvey {
    std::optional<TimePace> pace; ///< if a TimeAxis can follow the times
    std::vector<TimeJump> jumps;  ///< else these are the losses
    std::optional<double> rateHz;
    std::string doubt; ///< why a time column gives no rate, or a rate that may be wrong
    std::string note;  ///< on times of delivery
    std::string fault; ///< why the time column cannot even show lost samples
};

/// The part by which the rate of this fit may be rounded.
double rateTolerance(const StepFit& fit);

/// Reads the first rows, or all of them if those leave the rate uncertain or the layout forgives its time.
TimeSurvey surveyTime(LineReader& lines, const Layout& layout);

} // namespace chatter
