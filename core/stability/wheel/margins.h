// Gain and phase margins of the wheel model's open loop. `likelyWaves`, from a neighbouring point, saves
// time.
#pragma once

#include "core/stability/wheel/loop.h"

#include <optional>

namespace chatter::wheel {

struct Margin {
    double value = 0.0;
    double waves = 0.0; ///< the frequency at which it is read
};

/// In dB, from the leftmost crossing of the negative real axis. The arcs at infinity are not looked at.
std::optional<Margin> gainMargin(const Loop& loop, double likelyWaves = 0.0);

/// In degrees: the least over the crossings of the unit circle in the left half-plane.
std::optional<Margin> phaseMargin(const Loop& loop, double likelyWaves = 0.0);

} // namespace chatter::wheel
