// Seeded setups with every feature of a real cutter, in any mix. Link chatter::test_cuts.
#pragma once

#include "core/process/setup.h"

#include <cstdint>

namespace chatter::test {

struct CutterAtSpeed {
    Setup setup;
    double speedRpm = 0.0;
};

/// One to five modes of 400 to 1800 Hz, of tool and workpiece, and 2 to 5 teeth at 3000 to 20000 rpm.
CutterAtSpeed randomCutter(std::uint64_t seed);

/// From 1 on. $CHATTER_SEEDS of them from $CHATTER_FIRST_SEED on make a survey of a test.
std::vector<std::uint64_t> seeds(std::size_t usualCount);

} // namespace chatter::test
