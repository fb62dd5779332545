// Counts the wheel model's roots right of a line, and tells the three classes apart, without finding a root.
#pragma once

#include "core/stability/point.h"
#include "core/stability/wheel/loop.h"

namespace chatter::wheel {

struct RootCount {
    int roots = 0;          ///< of both signs of frequency, within the filter limit
    double strongest = 0.0; ///< waves near which the root farthest to the right is likely to be
    double closest = 0.0;   ///< waves at which a root seems to be closest to the line
};

/// Of the roots with Re z > x.
RootCount countRoots(const Loop& loop, double x);

struct Classification {
    Stability stability = Stability::Undecided;
    int waves = 0; ///< of one wave that grows, if any does
};

/// `likelyWaves`, from a neighbouring point, is tried first.
Classification classify(const Loop& loop, int likelyWaves);

} // namespace chatter::wheel
