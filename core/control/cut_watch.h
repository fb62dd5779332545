// What the policy knows of the cut, and for how long that has held.
#pragma once

#include "core/control/control_types.h"
#include "core/detect/advice.h"
#include "core/detect/reading.h"
#include "core/signal/machine.h"

#include <cmath>

namespace chatter {

/// All that the policy knows at one moment.
struct Situation {
    double time = 0.0; ///< s, on any clock that does not run backwards
    MachineState machine;
    ControlLimits limits;
    Reading reading;                ///< the latest
    double age = 0.0;               ///< s since the samples last analysed were taken
    std::optional<double> heardRpm; ///< the speed that was reported with those samples
    std::optional<int> teeth;
    std::optional<Advice> advice;
    bool watching = true; ///< false while monitoring waits for a program
    /// The method hears tones, and so may take a mode that the cut's noise rings for faint chatter.
    bool hearsRinging = true;
    bool depthKnown = false;    ///< so that a chart can bear a faint alarm out
    bool speedDisputed = false; ///< the typed speed or the signal contradicts the reported one
};

/// Whether the reading is of a signal that is there, and not late.
bool isFresh(const Situation& now);

/// The spindle's speed as the signal has it, if it does.
std::optional<double> measuredRpm(const Reading& reading);

/// A measured speed wanders by less than this fraction.
inline constexpr double speedWander = 0.02;

inline bool withinShare(double value, double of, double share) {
    return std::abs(value - of) <= share * std::abs(of);
}

class CutWatch {
public:
    /// `changing` while a change of ours is on its way, or the spindle settles after it.
    void update(const Situation& now, bool changing);
    /// A change of ours has been read back, or given up.
    void changedAt(double time) { changedAt_ = time; }

    /// The reported speed, without its wandering.
    [[nodiscard]] std::optional<double> steadyRpm() const { return steadyRpm_; }
    [[nodiscard]] bool spindleSettles(const Situation& now) const;
    /// Whether what is heard now belongs to the present speed and feed.
    [[nodiscard]] bool settled(const Situation& now) const;
    /// Whether the alarm has lasted, and is plain enough to act on.
    [[nodiscard]] bool confirmed(const Situation& now) const;
    /// Whether the cut has been stable for long enough to end a stretch of chatter.
    [[nodiscard]] bool cured(const Situation& now) const;

private:
    std::optional<double> changedAt_;
    std::optional<double> movedAt_; ///< when the speed last moved, whoever moved it
    std::optional<double> steadyRpm_;
    double unquietAt_ = 0.0;
    double noAlarmAt_ = 0.0;
    double noPlainAlarmAt_ = 0.0;
};

} // namespace chatter
