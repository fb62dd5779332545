// Searches over a setup's values: pitches and a speed variation that cure chatter, and the process damping
// that explains a cut. Each throws UsageError if it does not apply, and gives nothing if it was stopped.
#pragma once

#include "core/stability/model.h"

namespace chatter {

struct PitchDesign {
    std::vector<double> pitchesDeg;
    // The lowest limit in the range of speeds.
    double limitBefore = 0.0;
    double limitAfter = 0.0;
    bool better = false; ///< else the pitches are the setup's own
};

std::optional<PitchDesign> designPitch(const Setup& setup, Interval speedsRpm,
                                       const SolverChoice& choice = {}, const std::stop_token& stop = {});

/// A stable cut whose vibration grows by more than this within the period of the speed leaves marks.
inline constexpr double harmfulBurstGain = 10.0;
/// In rpm/s, for a machine that states none.
inline constexpr double usualAcceleration = 1000.0;

struct VariationDesign {
    SpeedVariation variation; ///< not active if none helps
    double limitBefore = 0.0; ///< at constant speed
    double limitAfter = 0.0;  ///< up to which it is stable, with no harmful burst
    double mostAcceleration = 0.0;
};

/// The one that allows the deepest cut at this mean speed, within the machine's speeds and acceleration.
std::optional<VariationDesign> designVariation(const Setup& setup, double speedRpm,
                                               const std::stop_token& stop = {});

/// The process damping, in N/m, with which a cut of this depth stops chattering as the speed falls to this
/// one.
std::optional<double> dampingFromQuietCut(const Setup& setup, const OperatingPoint& point,
                                          const std::stop_token& stop = {});

} // namespace chatter
