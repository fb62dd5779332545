#include "core/process/setup.h"

#include "core/base/units.h"

#include <cmath>

namespace chatter {
namespace {

double feedSpeedOf(const Turning& turning, double speedRpm) {
    return spindleHz(speedRpm) * turning.feedPerRev;
}

double feedSpeedOf(const Milling& milling, double speedRpm) {
    return spindleHz(speedRpm) * milling.feedPerTooth * milling.teeth;
}

double feedSpeedOf(const WheelRegeneration& wheel, double /*speedRpm*/) {
    return wheel.feed;
}

double feedSpeedOf(const GritRegeneration& wheel, double /*speedRpm*/) {
    return wheel.feed.value_or(0.0);
}

Interval arcOf(double depthOverRadius, CutDirection direction) {
    const double arc = std::acos(1.0 - depthOverRadius);
    return direction == CutDirection::Up ? Interval{0.0, arc} : Interval{pi - arc, pi};
}

} // namespace

int teethOf(const Setup& setup) {
    if (const auto* wheel = std::get_if<GritRegeneration>(&setup.process)) {
        return wheel->grits;
    }
    const auto* milling = std::get_if<Milling>(&setup.process);
    return milling ? milling->teeth : 1;
}

double feedSpeed(const Setup& setup, double speedRpm) {
    return std::visit([=](const auto& process) { return feedSpeedOf(process, speedRpm); }, setup.process);
}

Interval cuttingArc(const Milling& milling) {
    return arcOf(2.0 * milling.radialDepth / milling.diameter, milling.direction);
}

Interval cuttingArc(const GritRegeneration& wheel) {
    return arcOf(wheel.depth / wheel.radius, wheel.direction);
}

std::vector<double> toothPitches(const Milling& milling) {
    if (!milling.pitches.empty()) {
        return milling.pitches;
    }
    return std::vector<double>(static_cast<std::size_t>(milling.teeth), twoPi / milling.teeth);
}

} // namespace chatter
