// Runs a job on the simulator's cutting models, and measures without a detector whether it chattered.
#pragma once

#include "tests/core/detect/shop/job.h"

namespace chatter::test {

struct Machining {
    std::vector<Wave> forces;
    std::vector<Wave> accelerations;
    std::vector<Wave> displacements;
    /// By how much the chip's thickness departs from the steady one, as an RMS over the mean chip. On a
    /// wheel, the same of the force. A stable cut has a few hundredths, and chatter that has grown tenths.
    Wave unrest;
    /// That departure itself, along each axis. On a wheel, the force.
    std::vector<Wave> waviness;
};

/// Each sample is the mean over its period, so what lies above half the rate is weakened but not removed.
Machining machine(const Job& job, double rateHz, Draw& draw);

} // namespace chatter::test
