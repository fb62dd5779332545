// The forces and the finish of a cut that does not chatter.
#pragma once

#include "core/process/force_law.h"
#include "core/process/machine_load.h"

namespace chatter {

struct Roughness {
    double ra = 0.0;
    double rt = 0.0;
};

/// Forces are on the tool, in the feed's frame; a lathe's are as in rigid_force.h.
struct SteadyCut {
    struct Force {
        double angle = 0.0; ///< of the first tooth's tip, from +y
        Vector3 force{};
    };

    struct WallPoint {
        double height = 0.0; ///< above the tool's tip
        double error = 0.0;  ///< positive where too little is removed
    };

    std::vector<Force> forces; ///< over a revolution
    Vector3 meanForce{};
    double peakForce = 0.0; ///< of the resultant
    MachineLoad load;
    /// From the tip up. Empty while the speed varies, since no vibration is steady then.
    std::vector<WallPoint> wall;
    bool edgesLeave = false; ///< the vibration lifts them out of a part of the cut, so the wall is uncertain
    std::optional<Roughness> roughness; ///< of a milled wall, along the feed, at the tip

    /// The least and the greatest. There must be a wall.
    [[nodiscard]] Interval wallErrors() const;
};

/// Throws UsageError for grinding, and for an impossible cut.
SteadyCut steadyCut(const Setup& setup, const OperatingPoint& point);

} // namespace chatter
