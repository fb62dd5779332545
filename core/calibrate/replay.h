// Runs a labelled cut through the analysis that `detect` uses.
#pragma once

#include "core/calibrate/calibration.h"

namespace chatter {

struct ReplaySettings {
    std::string method = "auto";
    Profile profile;
    bool withSpeed = true; ///< if not, the detector is told neither speed nor teeth, not even a session's
};

struct ReplayEnd {
    double time = 0.0; ///< up to which the recording was read
    std::vector<std::string> warnings;
};

/// Hands over every reading from the recording's start to the end of the cut's stretch. Throws as replay().
ReplayEnd replayFromStart(const LabelledCut& cut, const ReplaySettings& settings,
                          const std::function<void(const Reading&)>& use, const std::stop_token& stop = {},
                          const std::function<void(double)>& progress = {});

/// Hands over the readings of the windows within the cut's stretch. Throws UsageError if the method cannot
/// work on this recording, and Error if it cannot be read.
void replay(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
            const std::function<void(const Reading&)>& use, const std::stop_token& stop,
            const std::function<void(double)>& progress = {});

} // namespace chatter
