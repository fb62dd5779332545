// The simulated machine's spindle and feed, and the tool's way into and out of the material.
#pragma once

#include "core/base/random.h"
#include "core/simulate/cut_model.h"

namespace chatter {

class Drives {
public:
    Drives(const CutPlan& plan, const SpeedVariation& variation, double timeStep, std::uint64_t seed);

    void setOverrides(double spindle, double feed);

    /// The motion of the next step.
    Motion step();

private:
    struct Drive {
        double wanted = 1.0;
        double present = 1.0;
    };

    [[nodiscard]] double ramp(double sinceStart) const;

    CutPlan plan_;
    SpeedVariation variation_;
    double timeStep_;
    Drive spindle_;
    Drive feed_;
    std::int64_t steps_ = 0;
    double angle_ = 0.0;
    Random random_;
    double scatterMemory_;
    double scatterGain_;
    double scatter_ = 0.0;
};

} // namespace chatter
