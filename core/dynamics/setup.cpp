#include "core/dynamics/setup.h"

#include "core/base/units.h"

#include <cmath>

namespace chatter {
namespace {

double feedPerRevolution(const Turning& turning) {
    return turning.feedPerRev;
}

double feedPerRevolution(const Milling& milling) {
    return milling.feedPerTooth * milling.teeth;
}

} // namespace

int teethOf(const Setup& setup) {
    const auto* milling = std::get_if<Milling>(&setup.process);
    return milling ? milling->teeth : 1;
}

double feedSpeed(const Setup& setup, double speedRpm) {
    return spindleHz(speedRpm) *
           std::visit([](const auto& process) { return feedPerRevolution(process); }, setup.process);
}

Interval cuttingArc(const Milling& milling) {
    const double arc = std::acos(1.0 - 2.0 * milling.radialDepth / milling.diameter);
    return milling.direction == CutDirection::Up ? Interval{0.0, arc} : Interval{pi - arc, pi};
}

std::vector<double> toothPitches(const Milling& milling) {
    if (!milling.pitches.empty()) {
        return milling.pitches;
    }
    return std::vector<double>(static_cast<std::size_t>(milling.teeth), twoPi / milling.teeth);
}

} // namespace chatter
