// The Nyquist test on the multi-frequency loop's determinant, for loci too many to follow one by one.
// It costs a test for each depth, and so seeks the first limit only.
#pragma once

#include "core/stability/chip/harmonic_loop.h"

namespace chatter::chip {

/// Between a stable depth and a deeper one. `likely` is tried first.
Crossings firstLimit(const HarmonicLoop& loop, Interval depths, std::optional<double> likely,
                     const std::stop_token& stop);

} // namespace chatter::chip
