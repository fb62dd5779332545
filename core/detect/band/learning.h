// What `band-rms` learns from trial cuts: its threshold from a stable one, its band from a chattering one.
#pragma once

#include "core/detect/reading.h"

#include <span>

namespace chatter {

struct FrequencyBand {
    double lowHz = 0.0;
    double highHz = 0.0;
};

/// A margin above the RMS of a stable cut, from the readings of `band-rms` in the band that will be used.
/// Air before and after the cut does no harm. Throws UsageError, saying why, if they give none.
double learnThreshold(std::span<const Reading> stable);

/// The band around the tone that stands out most in a chattering cut, or that has grown most since a stable
/// one. It needs neither a threshold nor a possible band. Throws UsageError, saying why, if there is no tone.
FrequencyBand proposeBand(std::span<const Reading> chattering, std::span<const Reading> stable = {});

} // namespace chatter
