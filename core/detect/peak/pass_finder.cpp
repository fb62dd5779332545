#include "core/detect/peak/pass_finder.h"

#include "core/process/engagement.h"

#include <algorithm>
#include <cmath>

namespace chatter::peak {
namespace {

// A mean force stands clear of the noise.
constexpr double overNoise = 2.0;
// And of the vibration: a wheel that bounces gives four times the mean, but is believed only after air.
constexpr double overVibration = 0.25;
constexpr double overVibrationAtStart = 0.7;
// A force that falls to this share has left the work, and the rest is the amplifier's drift.
constexpr double exitShare = 0.2;
// Entries and exits count as cutting from half the force on.
constexpr double engagedShare = 0.5;
// In a second, a zero drifts by less than this share of the force, or than twice the noise.
constexpr double driftShare = 0.02;
constexpr double asQuiet = 1.5;
// Of two levels, one this much nearer to zero, or this much quieter for its size, is an offset.
constexpr double offsetShare = 0.3;
constexpr double muchQuieter = 2.0;

bool isOffsetBeside(const ForceLevel& level, const ForceLevel& other) {
    const double step = std::abs(other.mean - level.mean);
    const double size = std::abs(level.mean / other.mean);
    return step > overNoise * level.noise &&
           (size < offsetShare || muchQuieter * level.noise < std::min(size, 1.0) * other.noise);
}

} // namespace

bool PassFinder::isAir(const ForceLevel& level, bool afterStep) const {
    const double force = std::abs(level.mean - zero());
    if (!air_) {
        return force <= std::max(overNoise * level.noise, overVibrationAtStart * level.deviation) ||
               (cut_ && afterStep && isOffsetBeside(level, *cut_));
    }
    if (force <= std::max(overNoise * air_->noise, overVibration * level.deviation)) {
        return true;
    }
    const bool quiet = level.deviation <= asQuiet * air_->deviation;
    if (!cut_) {
        return (quiet || (level.mean - zero()) * sign_ < 0.0) && force < exitShare * force_;
    }
    const bool fellQuiet = quiet && cut_->noise > muchQuieter * level.noise;
    return force < (fellQuiet ? engagedShare : exitShare) * force_;
}

// Towards the force the zero moves no faster than drift, or it would follow a slow entry.
void PassFinder::followAir(ForceLevel level, double duration) {
    if (air_ && !cut_ && (level.mean - zero()) * sign_ >= 0.0) {
        const double reach = duration * std::max(overNoise * air_->noise, driftShare * force_);
        level.mean = std::clamp(level.mean, zero() - reach, zero() + reach);
    }
    air_ = level;
}

Contact PassFinder::classify(const ForceSpectrum& spectrum, bool afterStep) {
    const ForceLevel& level = spectrum.level;
    if (isAir(level, afterStep)) {
        followAir(level, 1.0 / spectrum.resolutionHz);
        cut_.reset();
        leftWork_ = true;
        return Contact::Air;
    }
    // A normal force never changes its sign.
    const bool wasOffset = !air_ && cut_ && (isOffsetBeside(*cut_, level) || cut_->mean * level.mean < 0.0);
    if (wasOffset) {
        air_ = cut_;
        leftWork_ = true;
        pass_ = 0;
        cuttingTime_ = 0.0;
    }
    cut_ = level;
    force_ = std::abs(level.mean - zero());
    sign_ = std::copysign(1.0, level.mean - zero());
    return wasOffset ? Contact::FirstCut : Contact::Cut;
}

void PassFinder::count(const Stretch& stretch) {
    if (force_ == 0.0) {
        return;
    }
    for (const double level : stretch.levels) {
        const double share = std::abs(level - zero()) / force_;
        leftWork_ = leftWork_ || share < exitShare;
        cuttingTime_ += share > engagedShare ? stretch.sliceTime : 0.0;
    }
    if (cut_ && leftWork_ && !stretch.samples.empty()) {
        ++pass_;
        leftWork_ = false;
    }
}

} // namespace chatter::peak
