// A milling cutter and a wheel of grits as one thing: edges that each meet the surface left by the one ahead.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// With Δ = q(t) − q(t − τ), an edge at the angle φ from +y, within `arc`, adds for each metre of depth
///     F = −g(φ) [kt cos φ + kn sin φ, −kt sin φ + kn cos φ]ᵀ [sin φ, cos φ] Δ,
/// where g(φ) = chipGain(cutter, speed) · (sin φ)^(forceExponent − 1).
struct Cutter {
    std::vector<Mode> modes; ///< a wheel's are all in y
    /// Radians from each edge to the one ahead, which is the next in the list. They add up to one turn.
    std::vector<double> pitches;
    bool even = true;
    /// If the pitches are known only as a normal distribution: its deviation over its mean.
    /// `pitches` then holds the mean, and `even` is false.
    std::optional<double> pitchScatter;
    Interval arc;
    double kt = 0.0;
    double kn = 0.0;
    double forceExponent = 1.0;
    double feed = 0.0;          ///< m/s; only for a force exponent other than 1
    double referenceChip = 1.0; ///< at which the coefficients hold
};

/// Nothing unless the process is milling or grits.
std::optional<Cutter> cutterOf(const Setup& setup);
Cutter cutterOf(const Milling& milling, std::span<const Mode> modes);
Cutter cutterOf(const GritRegeneration& wheel, std::span<const Mode> modes);

/// q (h / reference chip)^(q − 1), with q the force exponent and h the mean feed of an edge. 1 for q = 1.
double chipGain(const Cutter& cutter, double speedRpm);

} // namespace chatter
