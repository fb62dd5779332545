// Surface grinding as a cutter with very many teeth.
#pragma once

#include "core/process/engagement.h"
#include "core/process/process_kind.h"

namespace chatter {

inline constexpr int maxGrits = 20'000;

/// Surface grinding, in which each grit meets the waves that the one ahead left on the workpiece.
/// The chart's vertical variable is the width of cut.
struct GritRegeneration {
    double radius = 0.0;
    double depth = 0.0;
    int grits = 1; ///< around the wheel
    CutDirection direction = CutDirection::Up;
    double kt = 0.0; ///< tangential
    double kn = 0.0; ///< radial

    /// The force goes with the chip's thickness to this power. Any but 1 needs the feed.
    double forceExponent = 1.0;
    double referenceChip = 1.0; ///< the thickness at which force over chip area is `kt` and `kn`
    std::optional<double> feed; ///< of the workpiece, m/s

    /// At most one of these three is given; with none the grits are evenly spaced.
    std::vector<double> pitches;        ///< radians from each grit to the one ahead
    std::optional<int> pitchSeed;       ///< of a random wheel
    std::optional<double> pitchScatter; ///< deviation over mean of normally distributed pitches

    static const ProcessKind& kind();

    bool operator==(const GritRegeneration&) const = default;
};

} // namespace chatter
