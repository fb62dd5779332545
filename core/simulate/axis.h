// The modes of one direction, stepped in time.
#pragma once

#include "core/simulate/cut_model.h"

namespace chatter {

/// The free motion is exact, and each step's force acts as an impulse. An impulse does not move a mass
/// at once, so the force may depend on the present position with no delay and no iteration.
class Axis {
public:
    Axis(std::span<const Mode> modes, Direction direction, double timeStep);

    [[nodiscard]] double position() const { return position_; }

    /// The present velocity is freeVelocity() + velocityPerForce() · the present force.
    [[nodiscard]] double freeVelocity() const;
    [[nodiscard]] double velocityPerForce() const;

    /// Applies the present force and moves on one step. Returns the acceleration under that force.
    double step(double force) {
        double next = 0.0;
        for (Oscillator& mode : modes_) {
            const double moved = mode.ofNow * mode.now + mode.ofBefore * mode.before + mode.ofForce * force;
            mode.before = mode.now;
            mode.now = std::abs(moved) < atRest ? 0.0 : moved;
            next += mode.now;
        }
        const double acceleration = (next - 2.0 * position_ + before_) * perStepSquared_;
        before_ = position_;
        position_ = next;
        return acceleration;
    }

private:
    /// Keeps a decaying mode out of the subnormal numbers, which are slow.
    static constexpr double atRest = 1e-100;

    struct Oscillator {
        double ofNow = 0.0;
        double ofBefore = 0.0;
        double ofForce = 0.0;
        double now = 0.0;
        double before = 0.0;
    };

    std::vector<Oscillator> modes_;
    double timeStep_;
    double perStepSquared_;
    double position_ = 0.0;
    double before_ = 0.0;
};

/// The named force channels, then acceleration and displacement along each axis,
/// scaled for a cutting force of this size.
std::vector<Sensor> cutSensors(std::initializer_list<const char*> forceNames,
                               std::initializer_list<std::string> axes, std::span<const Mode> modes,
                               double force, double displacementOffset);

} // namespace chatter
