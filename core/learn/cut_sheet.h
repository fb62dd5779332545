// What a setter takes from a belief: a safe cut for each purpose, in round numbers, and the speeds to avoid.
#pragma once

#include "core/learn/proposal.h"

#include <optional>
#include <stop_token>
#include <vector>

namespace chatter {

/// Grinding has only the best.
enum class CutPurpose { Slotting, Roughing, Finishing, Best };

/// Its chance and its load are those of the rounded numbers.
struct SheetCut {
    Setup setup; ///< the belief's, with this cut's width and chip
    OperatingPoint point;

    double depth = 0.0; ///< as it is programmed, which for some grinding is not the chart's variable
    std::optional<double> width;
    std::optional<double> feed;         ///< m/s
    std::optional<double> chip;         ///< the feed for each tooth, or for each revolution of a lathe
    std::optional<double> cuttingSpeed; ///< m/s
    MachineLoad load;
    double chance = 0.0; ///< of being stable; at least safeChance
};

struct SheetRow {
    CutPurpose purpose = CutPurpose::Best;
    std::optional<SheetCut> cut; ///< nothing if none is safe
};

struct AvoidedSpeeds {
    Interval speedsRpm; ///< its ends are equal for one gear
    /// The lightest cut that chattered there, if any did.
    std::optional<double> chatteredAt;
};

struct CutSheet {
    std::vector<SheetRow> rows;
    /// Whether the belief knows good speeds from bad ones. If not, none is avoided.
    bool tellsSpeedsApart = false;
    std::vector<AvoidedSpeeds> avoided; ///< the chief ones, rising; none holds a row's speed
    bool moreToAvoid = false;
    /// At the setup's own width: safe at some speed, and likely to chatter at the avoided ones.
    double telltaleDepth = 0.0;
    std::vector<Message> doubts; ///< of the belief and of the rows, the gravest first
};

/// Over the speeds that `proposal` has searched. Lengths and feeds are round in `lengthUnit`, which is a
/// millimetre or an inch. On `stop` it means nothing.
CutSheet cutSheet(const Belief& belief, const Proposal& proposal, double lengthUnit = millimetre,
                  const std::stop_token& stop = {});

} // namespace chatter
