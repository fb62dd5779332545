// What a belief proposes: the best cut that is safe, and the test cut that promises to better it most.
#pragma once

#include "core/base/units.h"
#include "core/learn/belief.h"
#include "core/process/machine_load.h"

#include <optional>
#include <stop_token>
#include <vector>

namespace chatter {

/// No test cut is proposed that is less likely to be stable.
inline constexpr double riskiestTest = 0.25;
/// Nor may it be more likely than this to lie so many times past its limit, which can break a tool.
inline constexpr double violentRisk = 0.25;
inline constexpr double violentExcess = 3.0;

struct ProposedCut {
    OperatingPoint point;
    double chance = 0.0; ///< of being stable
    MachineLoad load;
};

/// The limits of machine, material and tool bind as well.
struct ProposalRange {
    std::optional<Interval> speedsRpm; ///< else the planned ones
    std::optional<double> deepest;
    double lengthUnit = millimetre; ///< in which depths are round
    bool repeats = true;            ///< whether the next cut may be one that was made before
};

struct Proposal {
    /// The highest removal rate that is safe or, if none is, the likeliest cut. Nothing if the limits leave
    /// no speed.
    std::optional<ProposedCut> best;
    std::optional<ProposedCut> next; ///< nothing if no test is worth making
    std::vector<ProposedCut> others; ///< safe cuts on other lobes, the best first
    Interval speedsRpm;              ///< that were searched
    std::vector<Message> doubts;
};

/// On `stop` it means nothing.
Proposal propose(const Belief& belief, const ProposalRange& range = {}, const std::stop_token& stop = {});

/// Rising to `deepest`, as a user would type them: at most 2.5 % apart, over three decades or more.
std::vector<double> roundDepths(double deepest, double unit);

} // namespace chatter
