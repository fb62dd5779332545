// Surface grinding: vibration dulls the wheel unevenly, which varies the force a revolution later.
#include "core/base/error.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/wheel/wheel.h"
#include "core/simulate/axis.h"
#include "core/simulate/wheel_surface.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// The force along the feed, against it, over the tangential force.
double feedFactor(const WheelRegeneration& wheel, double depth) {
    const double angle = forceAngle(wheel, depth);
    const double drag = wheel.direction == CutDirection::Up ? std::cos(angle) : -std::cos(angle);
    return drag + std::sin(angle) / wheel.forceRatio;
}

/// Makes up, at the most flexible mode, for what a wave loses by being interpolated and stored in cells.
double storageGain(std::span<const Mode> modes, double timeStep) {
    return 1.0 + std::pow(naturalFrequency(weakestMode(modes)) * timeStep, 2) / 8.0;
}

class WheelCut final : public CutModel {
public:
    WheelCut(const WheelRegeneration& wheel, std::span<const Mode> modes, const CutPlan& plan,
             double timeStep)
        : steadyEnergy_(wheel.specificEnergy),
          perDepth_(1.0 / plan.depth),
          chipArea_(wheel.width * plan.depth * wheel.feed / (angularSpeed(plan.speedRpm) * wheel.radius)),
          dulling_(storageGain(modes, timeStep) * dullingCoefficient(wheel) * wheel.feed /
                   (spindleHz(plan.speedRpm) * gritCount(wheel))),
          feedFactor_(feedFactor(wheel, plan.depth)),
          normalFactor_(forceFactor(wheel, plan.depth)),
          departure_(modes, Direction::X, timeStep),
          steady_(departure_),
          surface_(wheel, plan, timeStep),
          sensors_(cutSensors({"Fx", "Fy", "Fz"}, {"z"}, modes, steadyEnergy_ * chipArea_, 0.0)) {}

    [[nodiscard]] std::vector<Sensor> sensors() const override { return sensors_; }
    [[nodiscard]] const WheelSurface* wheel() const override { return &surface_; }

    Frame step(const Motion& motion) override {
        const double load = motion.chipFactor * motion.depth * perDepth_;
        const double z = departure_.position() + steady_.position();
        const double waves =
            load * chipArea_ * surface_.turn(motion.angle, -load * dulling_ * departure_.position());
        double acceleration = departure_.step(normalFactor_ * waves);
        double tangential = waves;
        if (!motion.linear) {
            const double steady = load * chipArea_ * steadyEnergy_ * motion.scatter;
            acceleration += steady_.step(normalFactor_ * steady);
            tangential += steady;
        }
        return {feedFactor_ * tangential, tangential, normalFactor_ * tangential, acceleration, z};
    }

private:
    double steadyEnergy_;
    double perDepth_;
    double chipArea_; ///< w δ v_w / v_g: the tangential force over the specific energy
    double dulling_;  ///< C_d v_w τ_g
    double feedFactor_;
    double normalFactor_;
    Axis departure_; ///< from steady grinding: the motion that dulls the wheel unevenly
    Axis steady_;    ///< under the steady force and its scatter
    WheelSurface surface_;
    std::vector<Sensor> sensors_;
};

double finestAngleOfWheel(const Setup& setup, double depth) {
    const auto& wheel = setup.process.as<WheelRegeneration>();
    if (depth >= wheel.radius) {
        throw UsageError(say::simulationDeeperThanWheel({depth}, {wheel.radius}));
    }
    // In a shallow cut the shortest waves lie far above the modes, and need only be told apart.
    constexpr double arcsIfShallow = 4.0;
    constexpr double angleIfDeep = 0.4;
    return std::min(arcsIfShallow * contactAngle(wheel, depth), angleIfDeep);
}

} // namespace

Simulator dullingSimulator() {
    return {
        .finestAngle = finestAngleOfWheel,
        .create = [](const Setup& setup, const CutPlan& plan, double timeStep) -> std::unique_ptr<CutModel> {
            return std::make_unique<WheelCut>(setup.process.as<WheelRegeneration>(), setup.modes, plan,
                                              timeStep);
        }};
}

} // namespace chatter
