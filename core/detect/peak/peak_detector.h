// `peak-ratio`: the chatter line of the normal grinding force over the mean force, and how fast it grows.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod peakRatioMethod();

namespace peak {

inline constexpr std::string_view thresholdKey = "threshold";
inline constexpr std::string_view risingKey = "rising";

/// Places among a reading's features. Only a stretch of cutting has any; times are cutting time.
enum Feature : std::size_t {
    Ratio, ///< 0 if no line could be chatter
    LineHz,
    MeanForce,
    Pass,
    CuttingTime, ///< at the stretch's middle
    Rising,
    GrowthRate,
    DampingRatio,
    TimeLeft,
    FitStart,
    FitEnd,
    FitStartRatio,
    FeatureCount,
};

} // namespace peak
} // namespace chatter
