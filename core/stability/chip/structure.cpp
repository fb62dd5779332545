#include "core/stability/chip/structure.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/stability/complex_math.h"

#include <algorithm>

namespace chatter::chip {
namespace {

/// Of the distance to the nearest pole, so that a step turns a mode's phase by about 10°.
constexpr double stepShare = 0.18;
/// Over the highest resonance. There the receptance is 1e-8 of the static one.
constexpr double reach = 1e4;
/// Of the frequency. It takes the walk past a pole with next to no damping.
constexpr double leastStep = 1e-9;

} // namespace

Structure::Structure(std::vector<Mode> modes, std::span<const MeasuredResponse> responses)
    : modes_(std::move(modes)), curves_(responses.begin(), responses.end()) {
    if (modes_.empty() && curves_.empty()) {
        throw Error("The setup has no mode of vibration. Add a [[mode]] table.");
    }
    for (const Mode& mode : modes_) {
        const double zeta = mode.dampingRatio;
        poles_.push_back(naturalFrequency(mode) * (std::sqrt(Complex(zeta * zeta - 1.0, 0.0)) - zeta));
        highestResonance_ = std::max(highestResonance_, naturalFrequency(mode));
    }
    for (const ResponseCurve& curve : curves_) {
        highestResonance_ = std::max(highestResonance_, naturalFrequency(curve.peaks().back()));
    }
}

std::array<Complex, 3> Structure::receptance(Complex s) const {
    std::array<Complex, 3> sums{};
    for (const Mode& mode : modes_) {
        const Complex ratio = s * (1.0 / (twoPi * mode.frequencyHz));
        sums[indexOf(mode.direction)] +=
            inverse(mode.stiffness * (ratio * (ratio + 2.0 * mode.dampingRatio) + 1.0));
    }
    for (const ResponseCurve& curve : curves_) {
        sums[indexOf(curve.direction())] += curve.at(s.imag());
    }
    return sums;
}

std::array<Complex, 3> Structure::staticReceptance() const {
    std::array<Complex, 3> sums = receptance(0.0);
    for (const ResponseCurve& curve : curves_) {
        sums[indexOf(curve.direction())] += curve.staticReceptance() - curve.at(0.0);
    }
    return sums;
}

bool Structure::moves(Direction direction) const {
    return std::ranges::count(modes_, direction, &Mode::direction) > 0 ||
           std::ranges::count(curves_, direction, &ResponseCurve::direction) > 0;
}

std::vector<double> Structure::frequencies() const {
    const double last = reach * highestResonance();
    std::vector<double> found{0.0};
    while (found.back() < last) {
        const Complex s(0.0, found.back());
        double nearest = last;
        for (const Complex pole : poles_) {
            nearest = std::min(nearest, std::abs(s - pole));
        }
        double step = stepShare * nearest;
        for (const ResponseCurve& curve : curves_) {
            step = std::min(step, curve.step(s.imag()));
        }
        found.push_back(s.imag() + std::max(step, leastStep * s.imag()));
    }
    return found;
}

} // namespace chatter::chip
