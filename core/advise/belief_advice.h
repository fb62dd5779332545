// Advice for a chattering cut, from a belief that has learnt from that very cut.
#pragma once

#include "core/detect/advice.h"
#include "core/learn/belief.h"

#include <stop_token>
#include <vector>

namespace chatter {

/// The cut and the earlier ones of its run. Those with no depth get `depth`.
std::vector<Observation> observationsOf(const ChatteringCut& cut, double depth);

/// Speeds within the cut's limits, the likeliest to be stable at `depth` first, each with that chance.
/// If that is the cut's own depth, the advice names safe depths too. The cut has a speed.
Advice adviseByBelief(const Belief& belief, const ChatteringCut& cut, double depth,
                      const std::stop_token& stop);

} // namespace chatter
