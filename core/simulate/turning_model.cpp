// Turning: one edge that meets its own surface a revolution later.
#include "core/base/units.h"
#include "core/simulate/axis.h"
#include "core/simulate/surface.h"

#include <algorithm>

namespace chatter {
namespace {

/// The gap at which the displacement probes stand.
constexpr double probeGap = 1.0 * millimetre;

class TurningModel final : public CutModel {
public:
    TurningModel(const Cutter& cutter, const CutPlan& plan, double timeStep)
        : law_(cutter.law),
          feed_(cutter.chipAt(plan.speedRpm)),
          timeStep_(timeStep),
          radius_(cutter.diameter.value_or(INFINITY) / 2.0),
          x_(cutter.modes, Direction::X, timeStep),
          y_(x_), // a round bar bends alike in both directions
          surface_(twoPi, angularSpeed(plan.speedRpm) * timeStep, 0.0),
          sensors_(
              cutSensors({"Fx", "Fy"}, {"x", "y"}, cutter.modes, law_.kn * plan.depth * feed_, probeGap)) {}

    [[nodiscard]] std::vector<Sensor> sensors() const override { return sensors_; }

    Frame step(const Motion& motion) override {
        const double x = x_.position();
        const double y = y_.position();
        surface_.follow(motion.angle);
        if (motion.linear) {
            const double force = damped(law_.kn * motion.depth * (surface_.height() - x), motion);
            surface_.leave(motion.angle, x);
            return {force, 0.0, x_.step(force + motion.kick), 0.0, x, 0.0};
        }
        const double reach = motion.depth > 0.0 ? feed_ * motion.chipFactor + surface_.height() - x : 0.0;
        // An edge that has left the cut leaves the old surface standing.
        surface_.leave(motion.angle, x + std::min(reach, 0.0));

        const double area =
            motion.scatter * motion.depth * std::clamp(reach, 0.0, thickestChipInFeeds * feed_);
        const double fx = reach > 0.0 ? damped(law_.kn * area + law_.kne * motion.depth, motion) : 0.0;
        const double fy = reach > 0.0 ? law_.kt * area + law_.kte * motion.depth : 0.0;
        return {fx, fy, x_.step(fx), y_.step(fy), x, y};
    }

private:
    /// With the process damping of the velocity that it brings about.
    [[nodiscard]] double damped(double force, const Motion& motion) const {
        if (law_.damping == 0.0) {
            return force;
        }
        const double damping = law_.damping * motion.depth * timeStep_ / (motion.angleStep * radius_);
        return (force - damping * x_.freeVelocity()) / (1.0 + damping * x_.velocityPerForce());
    }

    ForceLaw law_;
    double feed_;
    double timeStep_;
    double radius_;
    Axis x_;
    Axis y_;
    Surface surface_;
    std::vector<Sensor> sensors_;
};

} // namespace

Simulator continuousSimulator() {
    return {
        .finestAngle = [](const Setup& /*setup*/, double /*depth*/) { return pi; },
        .create = [](const Setup& setup, const CutPlan& plan, double timeStep) -> std::unique_ptr<CutModel> {
            return std::make_unique<TurningModel>(cutterOf(setup), plan, timeStep);
        }};
}

} // namespace chatter
