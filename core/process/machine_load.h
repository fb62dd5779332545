// What a cut asks of the machine, and how far the machine can go.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// Means over a revolution. Each is missing if the setup lacks what it takes, such as a diameter.
struct MachineLoad {
    std::optional<double> removalRate; ///< m³/s
    std::optional<double> power;       ///< W
    std::optional<double> torque;      ///< N m
};

MachineLoad machineLoad(const Setup& setup, const OperatingPoint& point);

/// In m³/s, at this feed in m/s, or else at the setup's.
std::optional<double> removalRateAt(const Setup& setup, const OperatingPoint& point,
                                    std::optional<double> feed);

/// Which limits of the machine, the material and the tool a cut passes.
struct Excess {
    bool speed = false;
    bool power = false;
    bool torque = false;
    bool acceleration = false; ///< of a varying speed
    bool cuttingSpeed = false; ///< the material's
    bool fluteLength = false;
};

Excess excessOf(const Setup& setup, const OperatingPoint& point, const MachineLoad& load);

/// The setup's limits on spindle and cutting speed together; 0 and infinity where it has none.
Interval allowedSpeedsRpm(const Setup& setup);

/// Those of them that the material stands too. No answer proposes another.
Interval advisableSpeedsRpm(const Setup& setup);

/// The gears among them, rising. Empty for a machine that has every speed.
std::vector<double> gearsWithin(const MachineLimits& machine, Interval speedsRpm);

/// The gear in which it runs at about this speed; the speed itself if it has every speed.
double nearestGear(const MachineLimits& machine, double speedRpm);

/// The highest speed or gear, if the setup gives either.
std::optional<double> topSpeedRpm(const MachineLimits& machine);

/// In W. Below its curve the torque stays that of the first point, and above it the power that of the last.
std::optional<double> powerAt(const MachineLimits& machine, double speedRpm);

/// In m/s. Nothing without a diameter.
std::optional<double> cuttingSpeedAt(const Setup& setup, double speedRpm);

/// The deepest cut that a milling cutter's flutes or its stick-out allow, if the setup gives either.
std::optional<double> toolReach(const Setup& setup);

/// The depths at which this speed reaches the setup's limits, where it has them.
struct DepthLimits {
    std::optional<double> byPower;
    std::optional<double> byTorque;
};

DepthLimits depthLimits(const Setup& setup, double speedRpm);

/// Where machine and material end, for a chart.
struct MachineEnvelope {
    Interval speedsRpm{0.0, INFINITY};
    std::vector<OperatingPoint> byPower; ///< empty without that limit
    std::vector<OperatingPoint> byTorque;
};

MachineEnvelope envelopeOver(const Setup& setup, Interval speedsRpm);

} // namespace chatter
