#include "core/dynamics/mode.h"

#include "core/base/units.h"

namespace chatter {

double naturalFrequency(const Mode& mode) {
    return twoPi * mode.frequencyHz;
}

double modalMass(const Mode& mode) {
    const double omega = naturalFrequency(mode);
    return mode.stiffness / (omega * omega);
}

std::complex<double> receptance(std::span<const Mode> modes, Direction direction, std::complex<double> s) {
    std::complex<double> sum;
    for (const Mode& mode : modes) {
        if (mode.direction == direction) {
            const std::complex<double> ratio = s / naturalFrequency(mode);
            sum += 1.0 / (mode.stiffness * (ratio * ratio + 2.0 * mode.dampingRatio * ratio + 1.0));
        }
    }
    return sum;
}

} // namespace chatter
