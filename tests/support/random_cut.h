// Seeded, realistic turning and milling cuts whose stability limit is known. Link chatter::test_cuts.
#pragma once

#include "tests/support/linear_stability.h"

#include <cstdint>

namespace chatter::test {

/// Stable at every depth below `limit`, and unstable from there to at least twice as deep.
/// With an even number of teeth, period doubling puts the chatter on a spindle harmonic.
/// growthRate() tells how long chatter takes to grow at a given depth.
struct RandomCut {
    Setup setup;
    double speedRpm = 0.0;
    double limit = 0.0;     ///< the smallest unstable depth, 0.1 to 15 mm
    double chatterHz = 0.0; ///< the strongest line of the displacement at that depth
};

/// One to three modes of 150 to 3000 Hz, at 300 to 4000 rpm.
RandomCut randomTurningCut(std::uint64_t seed);

/// The same modes, 1 to 6 evenly spaced teeth with run-out, 5 to 100 % immersion, at 1500 to 24000 rpm.
RandomCut randomMillingCut(std::uint64_t seed);

} // namespace chatter::test
