// The loci of the multi-frequency loop for a reader: each at the frequency at which its motion is strongest.
#pragma once

#include "core/stability/chip/averaged_loop.h"

#include <vector>

namespace chatter::chip {

/// The large ones, the deciding one first. None if the loop is past its limits.
std::vector<std::vector<NyquistPlot::Sample>> unfoldedLoci(const AveragedLoop& mean, int harmonics,
                                                           double depth);

} // namespace chatter::chip
