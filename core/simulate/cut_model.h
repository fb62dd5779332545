// What each kind of contact supplies to be simulated. Drives, noise and sampling are common to all.
#pragma once

#include "core/process/engagement.h"
#include "core/signal/block.h"
#include "core/simulate/cut_plan.h"

#include <array>
#include <memory>

namespace chatter {

/// One value for each channel of a model; the rest stay zero.
using Frame = std::array<double, 8>;

/// What the machine does during one step.
struct Motion {
    double angle = 0.0;      ///< of the spindle since the start, not wrapped
    double angleStep = 0.0;  ///< turned in this step
    double depth = 0.0;      ///< 0 in air
    double chipFactor = 1.0; ///< feed a revolution over the programmed one
    double swing = 1.0;      ///< of a varying speed, over its mean; `chipFactor` leaves it out
    double scatter = 1.0;    ///< factor on the cutting force
    /// Only the departure from the steady motion, with no edge leaving the cut. A short simulation is run so.
    bool linear = false;
    double kick = 0.0; ///< a force on the modes that disturbs a cut of chips
};

struct Sensor {
    Channel channel;
    double scale = 0.0;  ///< the size of its signal, to which its noise is relative
    double offset = 0.0; ///< what it reads at rest
};

class WheelSurface;

class CutModel {
public:
    virtual ~CutModel() = default;
    [[nodiscard]] virtual std::vector<Sensor> sensors() const = 0;
    virtual Frame step(const Motion& motion) = 0;
    [[nodiscard]] virtual const WheelSurface* wheel() const { return nullptr; }
};

/// A chip this many feeds thick would break a real tool. Limiting the force there bounds any vibration.
inline constexpr double thickestChipInFeeds = 20.0;

struct Simulator {
    /// The shortest angle that the steps must resolve.
    double (*finestAngle)(const Setup& setup, double depth) = nullptr;
    std::unique_ptr<CutModel> (*create)(const Setup& setup, const CutPlan& plan, double timeStep) = nullptr;
    /// Into how many slices it cuts each edge. Null for one.
    std::size_t (*slices)(const Setup& setup, const CutPlan& plan) = nullptr;
};

// One for each Contact.
Simulator continuousSimulator();
Simulator teethSimulator();
Simulator gritsSimulator();
Simulator dullingSimulator();

} // namespace chatter
