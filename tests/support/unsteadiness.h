// A measure of chatter in a simulated cut that needs no detector. Link chatter::test_cuts.
#pragma once

#include "core/signal/block.h"

namespace chatter::test {

/// The RMS, in metres, by which the displacements `x` and `y` differ from `period` seconds before.
/// Steady cutting repeats, so it gives next to nothing. The block must be longer than that.
double unsteadiness(const Block& block, const StreamInfo& stream, double period);

} // namespace chatter::test
