// Which detectors judge a stream, and all that they and the advice are told.
#pragma once

#include "core/detect/advice.h"
#include "core/detect/detector.h"

namespace chatter {

struct DetectorChoice {
    std::string method;
    std::vector<std::string> channels; ///< as below

    bool operator==(const DetectorChoice&) const = default;
};

struct AnalysisSettings {
    std::string method = "auto";
    /// Names, or numbers from 1, in the order of the method's roles. Empty for all, or for the usual ones.
    std::vector<std::string> channels;
    CutConditions conditions;
    SpeedLimits limits;
    Guidance guidance;
    std::vector<DetectorChoice> beside; ///< run on the same signal; the verdict and advice stay `method`'s
    Profile profile;

    bool operator==(const AnalysisSettings&) const = default;
};

/// The main method, then those beside it.
std::vector<DetectorChoice> allChoices(const AnalysisSettings& settings);

} // namespace chatter
