// A short cut without noise, simulated from a small disturbance to see whether that grows.
#pragma once

#include "core/base/observation.h"
#include "core/process/setup.h"

#include <stop_token>

namespace chatter {

struct ShortSimulation {
    /// The vibration in equal spans of time, in m about the steady motion, along the livelier direction.
    std::vector<double> times; ///< of each span's middle
    std::vector<double> lows;
    std::vector<double> highs;

    double growthRate = 0.0;           ///< 1/s, fitted before the vibration saturates
    std::optional<double> frequencyHz; ///< of what dominates in the end; nothing if all has died away
    Outcome verdict = Outcome::Stable; ///< transitional if it neither clearly grows nor clearly decays

    /// For a wheel, else empty: the specific energy less the steady one, in J/m³, at equal angles from 0
    /// around the wheel, in the last revolution and in the one before it.
    std::vector<double> wheelLast;
    std::vector<double> wheelBefore;
};

/// Takes tens of milliseconds. Nothing if it was stopped. Throws UsageError for an impossible cut.
std::optional<ShortSimulation> runShortSimulation(const Setup& setup, double speedRpm, double depth,
                                                  const std::stop_token& stop = {});

} // namespace chatter
