// The speeds and depths that remove the most without chatter.
#pragma once

#include "core/process/machine_load.h"
#include "core/stability/chart.h"

namespace chatter {

inline constexpr double defaultSafetyMargin = 0.2;

struct BestCut {
    enum class Limit {
        Chatter,
        Power,
        Torque,
        View,
        Wall,
        Bursts
    }; ///< View: nothing else, as deep as was searched

    OperatingPoint point;
    MachineLoad load;
    Limit limitedBy = Limit::Chatter;
};

/// At most `count` cuts, one for each lobe, by falling removal rate, within the machine's limits.
/// `bands` are those of solveBands for `speedsRpm` and `maxDepth`. The depth keeps the fraction `margin`
/// away from chatter, also at a speed that is slightly off.
std::vector<BestCut> bestCuts(const Setup& setup, const GridAxis& speedsRpm,
                              std::span<const std::vector<StableBand>> bands, double maxDepth,
                              double margin = defaultSafetyMargin, std::size_t count = 5);

} // namespace chatter
