// `band-rms`: the RMS of acceleration in one band, against a threshold from a trial cut.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod bandRmsMethod();

/// Where its features hold the RMS.
inline constexpr std::size_t rmsFeature = 0;

} // namespace chatter
