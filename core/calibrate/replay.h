// Runs a labelled cut through the analysis that `detect` uses.
#pragma once

#include "core/calibrate/calibration.h"

namespace chatter {

/// Hands over the readings of the windows within the cut's stretch. Throws UsageError if the method cannot
/// work on this recording, and Error if it cannot be read.
void replay(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
            const std::function<void(const Reading&)>& use, const std::stop_token& stop,
            const std::function<void(double)>& progress = {});

} // namespace chatter
