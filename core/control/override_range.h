// The overrides, and so the speeds, that the limits leave open.
#pragma once

#include "core/control/control_types.h"
#include "core/signal/machine.h"

namespace chatter {

/// Fractions: 1 is 100 %.
struct Overrides {
    double spindle = 1.0;
    double feed = 1.0;
};

Message textOf(const Overrides& values);

/// Every value it gives is within the user's limits and the control's range, and on the control's steps.
class OverrideRange {
public:
    OverrideRange(const MachineState& state, const MachineInfo& machine, const ControlLimits& limits);

    /// The speeds at which both overrides fit with the feed per tooth kept. None without a reported speed.
    [[nodiscard]] std::optional<Interval> speedsRpm() const;
    /// Those of them that the control's steps reach, at least half a percent apart.
    [[nodiscard]] std::vector<double> steppedSpeedsRpm() const;
    /// For the nearest of those speeds. Where the limits list speeds, only for one of them.
    [[nodiscard]] std::optional<Overrides> forSpeed(double speedRpm) const;
    /// For the nearest feed override, with the spindle's as it is.
    [[nodiscard]] std::optional<Overrides> forFeed(double factor) const;

private:
    [[nodiscard]] std::optional<Interval> onSteps(Interval range) const;
    [[nodiscard]] double nearest(double value, const Interval& range) const;

    Overrides now_;
    double step_;
    Interval accepted_;
    std::vector<double> listedRpm_;
    double programmedRpm_ = 0.0;
    std::optional<Interval> feeds_;
    std::optional<Interval> spindles_;
};

} // namespace chatter
