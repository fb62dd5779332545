// What to believe of a machine of which nothing is known but the tones that it makes.
#pragma once

#include "core/base/units.h"
#include "core/learn/belief.h"

#include <stop_token>
#include <vector>

namespace chatter {

/// Stands for the depth of all its cuts.
inline constexpr double unknownDepth = millimetre;

/// Its modes lie near the tones, of which there is at least one. The first cut chattered, but not far past
/// its limit. One tooth is a lathe, unless it turns too fast for one.
Belief beliefInUnknownMachine(std::vector<Observation> cuts, int teeth, const std::stop_token& stop);

} // namespace chatter
