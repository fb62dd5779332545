#include "core/control/cut_watch.h"

#include "core/base/units.h"
#include "core/detect/detector.h"

#include <algorithm>

namespace chatter {
namespace {

// In seconds, unless named otherwise.
constexpr double oldestData = 1.0;
constexpr double spindleSettling = 1.0;
/// After that, chatter needs time to die away. Waves on a wheel take far longer.
constexpr double fadingTime = 1.0;
constexpr double fadingRevolutions = 20.0;
constexpr double grindingFadingTime = 10.0;
/// An entry or a knock can raise a brief alarm, which is no ground for a change.
constexpr double confirmingTime = 0.5;
/// Nor is a mode that the cut's noise rings: its indicator keeps falling back towards the limit.
constexpr double plainIndicator = 2.0;
/// A cut that has been stable this long ends a stretch of chatter, and its count of tries.
constexpr double curedTime = 5.0;

} // namespace

bool isFresh(const Situation& now) {
    return now.age <= oldestData && now.reading.fault != SignalFault::NoSignal &&
           now.reading.fault != SignalFault::LostData;
}

std::optional<double> measuredRpm(const Reading& reading) {
    if (reading.speedRpm || !reading.misfit || reading.misfit->teeth) {
        return reading.speedRpm;
    }
    return reading.misfit->speedRpm;
}

void CutWatch::update(const Situation& now, bool changing) {
    const std::optional<double> speedRpm = now.machine.speedRpm;
    const bool moved = speedRpm && steadyRpm_ && !withinShare(*speedRpm, *steadyRpm_, speedWander);
    if (moved || (speedRpm && now.heardRpm && !withinShare(*now.heardRpm, *speedRpm, speedWander))) {
        movedAt_ = now.time;
    }
    if (moved || !steadyRpm_ || changing) {
        steadyRpm_ = speedRpm;
    }
    if (now.reading.state != CutState::Chatter) {
        noAlarmAt_ = now.time;
    }
    if (now.reading.state != CutState::Chatter || now.reading.indicator < plainIndicator) {
        noPlainAlarmAt_ = now.time;
    }
    if (now.reading.state != CutState::Stable || !isFresh(now)) {
        unquietAt_ = now.time;
    }
}

bool CutWatch::spindleSettles(const Situation& now) const {
    return changedAt_ && now.time < *changedAt_ + spindleSettling;
}

bool CutWatch::settled(const Situation& now) const {
    const std::optional<double> since = std::max(changedAt_, movedAt_);
    const double fading = now.advice && now.advice->grinding
                              ? grindingFadingTime
                              : std::max(fadingTime, fadingRevolutions * secondsPerMinute /
                                                         std::max(steadyRpm_.value_or(0.0), minSpeedRpm));
    return !since || now.time >= *since + spindleSettling + fading;
}

bool CutWatch::confirmed(const Situation& now) const {
    // A chart that has the cut as stable says so in a note. A belief has learnt from this very alarm, so it
    // is a second witness only by what it thought before.
    const bool charted =
        now.depthKnown && now.advice && now.advice->setupNote.empty() &&
        (now.advice->chances.empty() ? !now.advice->safeDepths.empty() : now.advice->foreseen);
    return now.time >= (now.hearsRinging && !charted ? noPlainAlarmAt_ : noAlarmAt_) + confirmingTime;
}

bool CutWatch::cured(const Situation& now) const {
    return now.time >= unquietAt_ + curedTime;
}

} // namespace chatter
