// What a detector found in a whole stream.
#pragma once

#include "core/detect/advice.h"
#include "core/detect/reading.h"

#include <cstdint>

namespace chatter {

struct Episode {
    double start = 0.0; ///< when the chatter began
    double alarm = 0.0; ///< when a live run warned
    double end = 0.0;
    std::optional<double> chatterHz;
};

/// Samples that were lost, or missing in a chosen channel.
struct Gap {
    std::int64_t firstIndex = 0;
    std::int64_t frames = 0;
};

struct AnalysisSummary {
    CutState verdict = CutState::Unknown;
    Message reason;                  ///< why the verdict is Unknown
    std::optional<double> speedRpm;  ///< measured
    std::optional<double> chatterHz; ///< of the longest episode
    std::optional<Advice> advice;    ///< for that episode
    std::vector<Episode> episodes;
    std::int64_t samples = 0; ///< frames analysed
    std::int64_t lostSamples = 0;
    Features findings;                   ///< as the method names them
    std::vector<AnalysisSummary> beside; ///< for each of the settings' `beside`
    std::string reasonCode;
    std::optional<Misfit> misfit;
    std::vector<std::string> ignoredChannels; ///< by name: those that were found to be no sensor
};

} // namespace chatter
