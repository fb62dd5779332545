// The speeds and depths that remove the most without chatter.
#pragma once

#include "core/process/machine_load.h"
#include "core/stability/chart.h"

namespace chatter {

inline constexpr double defaultSafetyMargin = 0.2;
inline constexpr double widestSafetyMargin = 0.6;
/// How far a spindle may be off the speed that was set.
inline constexpr double spindleTolerance = 0.01;

struct BestCut {
    enum class Limit {
        Chatter,
        Power,
        Torque,
        FluteLength,
        Wall,
        Bursts,
        Search, ///< nothing else, as deep as was searched
    };

    OperatingPoint point;
    MachineLoad load;
    Limit limitedBy = Limit::Chatter;
    double stableFrom = 0.0; ///< above 0 in a wheel's stable band
};

/// At most `count` cuts, one for each lobe, by falling removal rate, within the limits of machine,
/// material and tool.
/// `bands` are those of solveBands for `speedsRpm` and `maxDepth`. The depth keeps the fraction `margin`
/// away from chatter, also at a speed that is slightly off.
std::vector<BestCut> bestCuts(const Setup& setup, const GridAxis& speedsRpm,
                              std::span<const std::vector<StableBand>> bands, double maxDepth,
                              double margin = defaultSafetyMargin, std::size_t count = 5);

} // namespace chatter
