#include "core/simulate/drives.h"

#include "core/base/units.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A spindle takes about two seconds from rest to its working speed. The feed keeps pace with it.
constexpr double overridePerSecond = 0.5;
/// The scatter of the force is level up to here, above the modes that chatter, whatever the step.
constexpr double scatterBandHz = 5000.0;

} // namespace

Drives::Drives(const CutPlan& plan, const SpeedVariation& variation, double timeStep, std::uint64_t seed)
    : plan_(plan),
      variation_(variation),
      timeStep_(timeStep),
      random_(seed),
      scatterMemory_(std::exp(-twoPi * scatterBandHz * timeStep)),
      scatterGain_(plan.processNoise * std::sqrt(1.0 - scatterMemory_ * scatterMemory_)) {}

void Drives::setOverrides(double spindle, double feed) {
    spindle_.wanted = spindle;
    feed_.wanted = feed;
}

Motion Drives::step() {
    const double most = overridePerSecond * timeStep_;
    for (Drive* drive : {&spindle_, &feed_}) {
        drive->present = std::clamp(drive->wanted, drive->present - most, drive->present + most);
    }
    scatter_ = scatterMemory_ * scatter_ + scatterGain_ * random_.noise();

    const double sinceEntry = static_cast<double>(steps_++) * timeStep_ - plan_.airTime;
    const double engaged = ramp(sinceEntry) - (plan_.cutTime ? ramp(sinceEntry - *plan_.cutTime) : 0.0);
    const double swing = variation_.factorAt(sinceEntry + plan_.airTime);
    const Motion motion{.angle = angle_,
                        .angleStep = angularSpeed(plan_.speedRpm) * timeStep_ * spindle_.present * swing,
                        .depth = plan_.depth * engaged,
                        .chipFactor = feed_.present / spindle_.present,
                        .swing = swing,
                        .scatter = 1.0 + scatter_};
    angle_ += motion.angleStep;
    return motion;
}

double Drives::ramp(double sinceStart) const {
    if (sinceStart >= plan_.rampTime) {
        return 1.0;
    }
    return sinceStart > 0.0 ? sinceStart / plan_.rampTime : 0.0;
}

} // namespace chatter
