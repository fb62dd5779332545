#include "core/process/wheel/wheel.h"

#include <cmath>

namespace chatter {

double gritCount(const WheelRegeneration& wheel) {
    return wheel.grits.value_or(pi * wheel.radius / wheel.grainHalfBase);
}

double dullingCoefficient(const WheelRegeneration& wheel) {
    if (!wheel.grindingRatio) {
        return wheel.dulling.value_or(0.0);
    }
    const double flat = wheel.wearFlatFraction * wheel.grainHalfBase;
    return wheel.energyRise * std::tan(wheel.grainAngle / 2.0) / (flat * flat * *wheel.grindingRatio);
}

double contactAngle(const WheelRegeneration& wheel, double depth) {
    // acos(1 − δ/R), in a form that keeps its digits in shallow cuts.
    return 2.0 * std::asin(std::sqrt(depth / (2.0 * wheel.radius)));
}

double forceAngle(const WheelRegeneration& wheel, double depth) {
    // cos α = (1 + cos φ) / 2
    return contactAngle(wheel, depth / 2.0);
}

double forceFactor(const WheelRegeneration& wheel, double depth) {
    const double angle = forceAngle(wheel, depth);
    const double lift = wheel.direction == CutDirection::Up ? -std::sin(angle) : std::sin(angle);
    return std::cos(angle) / wheel.forceRatio + lift;
}

} // namespace chatter
