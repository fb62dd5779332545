// Stability of the linear equations of turning and of milling with even pitch, without the simulator.
#pragma once

#include "core/process/setup.h"

namespace chatter::test {

struct StabilityLimit {
    double depth = 0.0;
    double chatterHz = 0.0;
};

/// The smallest unstable depth up to `maxDepth`. Turning: from the phase crossings of the loop.
/// Milling: where growthRate() turns positive.
std::optional<StabilityLimit> stabilityLimit(const Setup& setup, double speedRpm, double maxDepth);

/// A small vibration grows as exp(rate t). By power iteration of the map over one tooth period.
/// Milling teeth do not cut within `lostAngle` of where the chip thins to nothing.
double growthRate(const Setup& setup, double speedRpm, double depth, double lostAngle = 0.0);

} // namespace chatter::test
