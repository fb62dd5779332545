// Seeded milling machines that differ from what their user believes, and a user who learns them cut by cut.
// Link chatter::test_machines.
#pragma once

#include "core/learn/proposal.h"

#include <cstdint>
#include <vector>

namespace chatter::test {

struct HiddenMachine {
    Setup believed;
    Setup truth;
    ProposalRange range;
};

/// A helical cutter whose user knows one mode, and takes it for x and y. In truth each direction is off by up
/// to 20 % in frequency and 50 % in damping and stiffness, the coefficients by 30 %, and there is one more
/// mode.
HiddenMachine machineWithTypedModes(std::uint64_t seed);
/// Its user knows the tool's dimensions. In truth joints, spindle and coefficients differ, and there is one
/// more mode.
HiddenMachine machineWithToolAlone(std::uint64_t seed);

struct Lesson {
    ProposedCut best;
    bool stable = false; ///< by the exact solver
    double share = 0.0;  ///< of the true best removal rate; 0 if it chatters
    // Of the deepest cuts that are called safe at some speeds all over the range.
    int calledSafe = 0;
    int wereSafe = 0;
};

/// After 0, 1, … `cuts` proposed cuts, each judged by the exact solver. That share of verdicts is wrong.
std::vector<Lesson> learnByCutting(const HiddenMachine& machine, std::size_t cuts, double wrongVerdicts,
                                   std::uint64_t seed);

} // namespace chatter::test
