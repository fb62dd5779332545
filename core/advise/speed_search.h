// Looks for a stable speed within a narrow range, such as that of an override.
#pragma once

#include "core/base/observation.h"
#include "core/detect/advice.h"
#include "core/process/setup.h"

namespace chatter {

/// Evenly over the range, both ends included.
std::vector<double> scannedSpeedsRpm(Interval range);

/// How likely a speed is to lie in a stable pocket, on no scale. A pocket is where whole waves of a mode fit
/// between two teeth, and it is the deeper the faster the spindle.
/// `chattered` has at least one cut, and each has a speed.
double pocketPromise(double speedRpm, int teeth, std::span<const Observation> chattered);

/// As `adviser`, but where none of its speeds carries the cut's depth, the calmest speed on the setup's chart
/// within the cut's limits comes first. A narrow range often holds a stable speed, but not a lobe's peak.
std::shared_ptr<const Adviser> searchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup);

} // namespace chatter
