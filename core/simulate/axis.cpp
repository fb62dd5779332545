#include "core/simulate/axis.h"

#include <algorithm>
#include <cmath>

namespace chatter {

Axis::Axis(std::span<const Mode> modes, Direction direction, double timeStep)
    : timeStep_(timeStep), perStepSquared_(1.0 / (timeStep * timeStep)) {
    for (const Mode& mode : modes) {
        if (mode.direction != direction) {
            continue;
        }
        const double omega = naturalFrequency(mode);
        const double damped = omega * std::sqrt(1.0 - mode.dampingRatio * mode.dampingRatio);
        const double decay = std::exp(-mode.dampingRatio * omega * timeStep);
        modes_.push_back(
            {.ofNow = 2.0 * decay * std::cos(damped * timeStep),
             .ofBefore = -decay * decay,
             .ofForce = timeStep * decay * std::sin(damped * timeStep) / (modalMass(mode) * damped)});
    }
}

double Axis::freeVelocity() const {
    double next = 0.0;
    for (const Oscillator& mode : modes_) {
        next += mode.ofNow * mode.now + mode.ofBefore * mode.before;
    }
    return (next - before_) / (2.0 * timeStep_);
}

double Axis::velocityPerForce() const {
    double next = 0.0;
    for (const Oscillator& mode : modes_) {
        next += mode.ofForce;
    }
    return next / (2.0 * timeStep_);
}

std::vector<Sensor> cutSensors(std::initializer_list<const char*> forceNames,
                               std::initializer_list<std::string> axes, std::span<const Mode> modes,
                               double force, double displacementOffset) {
    double acceleration = 0.0;
    double displacement = 0.0;
    for (const Mode& mode : modes) {
        acceleration = std::max(acceleration, force / modalMass(mode));
        displacement = std::max(displacement, force / mode.stiffness);
    }
    std::vector<Sensor> sensors;
    for (const char* name : forceNames) {
        sensors.push_back({{name, "N", {}}, force, 0.0});
    }
    for (const std::string& name : axes) {
        sensors.push_back({{"a" + name, "m/s2", {}}, acceleration, 0.0});
    }
    for (const std::string& name : axes) {
        sensors.push_back({{name, "m", {}}, displacement, displacementOffset});
    }
    return sensors;
}

} // namespace chatter
