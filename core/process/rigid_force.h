// The force on a tool that does not vibrate, in the feed's frame. A lathe's is along the chip's thickness in
// x and along the cutting speed in y, both positive.
#pragma once

#include "core/process/edge_harmonics.h"

namespace chatter {

/// Over whole revolutions, for teeth or a continuous edge. Helix and pitch do not change it.
Vector3 meanForce(const Engagement& engagement, double depth);

/// Of teeth, when the first one's tip is at this angle. `slices` are those of thinSlicesOf().
Vector3 forceAt(const Cutter& cutter, std::span<const Slice> slices, double angle);

/// Adds to the Fourier series of that force, in steps of `stride`, what these heights of the teeth exert.
/// With a stride above 1 all teeth must be alike.
void addForceHarmonics(const Cutter& cutter, Interval heights, int stride, std::span<Harmonic<3>> sums);

} // namespace chatter
