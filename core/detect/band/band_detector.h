// `band-rms`: the RMS of acceleration in one band, against a threshold from a trial cut.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod bandRmsMethod();

inline constexpr std::string_view bandRmsName = "band-rms";
/// The keys of its tuning that can be learnt.
inline constexpr const char* bandLowKey = "band_low_hz";
inline constexpr const char* bandHighKey = "band_high_hz";
inline constexpr const char* bandThresholdKey = "threshold";

/// Where its features hold the RMS.
inline constexpr std::size_t rmsFeature = 0;

} // namespace chatter
