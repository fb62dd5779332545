// What the user allows the program to do to a machine, and what it tells of that.
#pragma once

#include "core/detect/advice.h"
#include "core/process/setup.h"

#include <string>

namespace chatter {

enum class ControlMode { AdviceOnly, OnClick, Automatic };

struct ControlLimits {
    std::optional<double> minRpm;
    std::optional<double> maxRpm; ///< the highest cutting speed included
    Interval spindleOverride{0.8, 1.2};
    Interval feedOverride{0.5, 1.2};
    int tries = 3; ///< changes for one stretch of chatter, after which it gives up
    /// The overrides are a setup's. Mere defaults do not bind a click on a simulated machine.
    bool stated = false;
    std::vector<double> speedsRpm; ///< the only ones that may be set; empty for any

    [[nodiscard]] bool hasTopSpeed() const { return maxRpm || !speedsRpm.empty(); }

    bool operator==(const ControlLimits&) const = default;
};

/// Those of the setup's [machine] table, and the defaults for the rest. `setup` may be null.
ControlLimits controlLimitsOf(const Setup* setup);

/// Overrides are fractions.
struct TypedLimits {
    std::optional<double> minRpm, maxRpm, minSpindle, maxSpindle, minFeed, maxFeed;
    std::vector<double> speedsRpm; ///< the only ones that the machine has

    [[nodiscard]] SpeedLimits speeds() const { return {minRpm, maxRpm, speedsRpm}; }
};

/// As above, but typed overrides replace the setup's, and typed speeds bind as well as its own.
ControlLimits controlLimitsOf(const Setup* setup, const TypedLimits& typed);

/// `limits`, with their speeds within `speeds` too.
ControlLimits narrowed(ControlLimits limits, const SpeedLimits& speeds);

struct ControlStatus {
    ControlMode mode = ControlMode::AdviceOnly; ///< Automatic only while it is armed
    bool changing = false;                      ///< a change is being read back, or the spindle settles
    int triesMade = 0;
    Message text; ///< what it does or waits for, or why it was disarmed

    bool operator==(const ControlStatus&) const = default;
};

struct ControlEvent {
    enum class Kind { Armed, Sent, ReadBack, Refused, GaveUp, Disarmed, LinkLost, Restored, LeftAsIs };

    double time = 0.0;
    Kind kind = Kind::Sent;
    std::optional<double> spindleOverride; ///< fractions: 1 is 100 %
    std::optional<double> feedOverride;
    Message text; ///< a whole sentence for the user and the log
};

} // namespace chatter
