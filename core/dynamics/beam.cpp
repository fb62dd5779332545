// The state is (v, θ, Q, M), with v′ = θ + Q/κGA, θ′ = M/EI, Q′ = −ρAω² v and M′ = −Q − ρIω² θ. The transfer
// matrices carry the dynamic stiffness of all that lies behind a point on to the tip. The signs of the pivots
// on the way count the modes below the frequency (Wittrick and Williams), so that close ones are not missed.
#include "core/dynamics/beam.h"

#include "core/base/units.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// [a b; c d].
struct Block {
    double a = 0.0;
    double b = 0.0;
    double c = 0.0;
    double d = 0.0;

    Block operator+(const Block& o) const { return {a + o.a, b + o.b, c + o.c, d + o.d}; }
    Block operator*(const Block& o) const {
        return {a * o.a + b * o.c, a * o.b + b * o.d, c * o.a + d * o.c, c * o.b + d * o.d};
    }
    [[nodiscard]] double determinant() const { return a * d - b * c; }
    [[nodiscard]] Block inverse() const {
        const double scale = 1.0 / determinant();
        return {d * scale, -b * scale, -c * scale, a * scale};
    }
    /// Of a symmetric one.
    [[nodiscard]] std::size_t negativeEigenvalues() const {
        return determinant() < 0.0 ? 1 : a < 0.0 ? 2 : 0;
    }
};

/// From motions (v, θ) and loads (Q, M) at one end to those at the other.
struct Transfer {
    Block motionByMotion{1.0, 0.0, 0.0, 1.0};
    Block motionByLoad;
    Block loadByMotion;
    Block loadByLoad{1.0, 0.0, 0.0, 1.0};
};

/// Cowper's, for a tube.
double shearCoefficient(const BeamSegment& segment) {
    const double nu = segment.material.poisson;
    const double hollow = std::pow(segment.bore / segment.diameter, 2);
    const double wall = (1.0 + hollow) * (1.0 + hollow);
    return 6.0 * (1.0 + nu) * wall / ((7.0 + 6.0 * nu) * wall + (20.0 + 12.0 * nu) * hollow);
}

/// The transfer matrix of one of `pieces` equal parts, each too short to have a mode of its own.
std::pair<Transfer, int> transferOf(const BeamSegment& segment, double omega, double stiffening) {
    constexpr double longestPhase = 2.5;
    constexpr int terms = 12; // 2.5^24 / 24! is 6e-15

    const BeamMaterial& material = segment.material;
    const double area = pi / 4.0 * (segment.diameter * segment.diameter - segment.bore * segment.bore);
    const double bending = segment.bendingStiffness();
    const double s =
        2.0 * (1.0 + material.poisson) / (shearCoefficient(segment) * material.modulus * stiffening * area);
    const double f = 1.0 / (bending * stiffening);
    const double m = material.density * area * omega * omega;
    const double j = material.density * bending / material.modulus * omega * omega;

    // The system's matrix A has A⁴ + pA² + q = 0, so that exp(Al) = c0 + c1 A + c2 A² + c3 A³.
    const double p = s * m + f * j;
    const double q = f * m * (s * j - 1.0);
    const double wavenumber = std::sqrt(p / 2.0 + std::sqrt(p * p / 4.0 - q));
    const int pieces = 1 + static_cast<int>(wavenumber * segment.length / longestPhase);
    const double l = segment.length / pieces;
    double c0 = 0.0;
    double c1 = 0.0;
    double c2 = 0.0;
    double c3 = 0.0;
    // (Al)^n / n! = plain + square A².
    double plain = 1.0;
    double square = 0.0;
    for (int n = 0; n < 2 * terms; n += 2) {
        const double odd = l / (n + 1);
        c0 += plain;
        c2 += square;
        c1 += plain * odd;
        c3 += square * odd;
        const double even = odd * (l / (n + 2));
        square = (std::exchange(plain, -q * square * even) - p * square) * even;
    }
    const double along = c0 - c2 * s * m;
    const double turned = c0 - c2 * f * j;
    const double lever = c1 - c3 * p;
    return {{{along, lever, c3 * f * m, turned},
             {c1 * s - c3 * (s * s * m + f), c2 * f, -c2 * f, c1 * f - c3 * f * f * j},
             {c3 * m * m * s - c1 * m, -c2 * m, c2 * m, c3 * (m + j * j * f) - c1 * j},
             {along, -c3 * m * f, -lever, turned}},
            pieces};
}

/// The undamped beam at one frequency.
class BeamSweep {
public:
    /// Each part is stiffer by `perLoss` times its loss factor.
    BeamSweep(const Beam& beam, double omega, double perLoss = 0.0) : omega_(omega), perLoss_(perLoss) {
        for (const auto& part : beam) {
            std::visit([this](const auto& each) { add(each); }, part);
        }
        determinant_ *= stiffness_.determinant();
        modesBelow_ += stiffness_.negativeEigenvalues();
    }

    [[nodiscard]] double omega() const { return omega_; }
    /// Smooth in the frequency, and zero at each mode.
    [[nodiscard]] double determinant() const { return determinant_; }
    [[nodiscard]] std::size_t modesBelow() const { return modesBelow_; }
    [[nodiscard]] double receptance() const { return stiffness_.inverse().a; }

private:
    void add(const BeamSegment& segment) {
        const auto [transfer, pieces] = transferOf(segment, omega_, 1.0 + perLoss_ * segment.loss);
        for (int piece = 0; piece < pieces && segment.length > 0.0; ++piece) {
            pass(transfer);
        }
    }

    void add(const BeamJoint& joint) {
        const double softening = 1.0 / (1.0 + perLoss_ * joint.loss);
        pass({.motionByLoad = {softening / joint.shear, 0.0, 0.0, softening / joint.tilt}});
    }

    void add(const BeamSupport& support) {
        stiffness_.a += support.shear * (1.0 + perLoss_ * support.loss);
        stiffness_.d += support.tilt * (1.0 + perLoss_ * support.loss);
    }

    void pass(const Transfer& transfer) {
        const Block motion = transfer.motionByMotion + transfer.motionByLoad * stiffness_;
        modesBelow_ += (transfer.motionByLoad.inverse() * motion).negativeEigenvalues();
        determinant_ *= motion.determinant();
        stiffness_ = (transfer.loadByMotion + transfer.loadByLoad * stiffness_) * motion.inverse();
    }

    double omega_;
    double perLoss_;
    Block stiffness_;
    double determinant_ = 1.0;
    std::size_t modesBelow_ = 0;
};

/// The one mode between them, by false position as Anderson and Björck improved it.
double rootBetween(const Beam& beam, const BeamSweep& low, const BeamSweep& high) {
    constexpr double precision = 1e-8;
    constexpr int mostSteps = 60;
    double kept = low.omega();
    double keptValue = low.determinant();
    double last = high.omega();
    double lastValue = high.determinant();
    for (int step = 0; step < mostSteps && lastValue != keptValue; ++step) {
        const double next = last - lastValue * (last - kept) / (lastValue - keptValue);
        if (std::abs(next - last) < precision * next) {
            return next;
        }
        const double value = BeamSweep(beam, next).determinant();
        if ((value < 0.0) != (lastValue < 0.0)) {
            kept = last;
            keptValue = lastValue;
        } else {
            keptValue *= value / lastValue < 1.0 ? 1.0 - value / lastValue : 0.5;
        }
        last = next;
        lastValue = value;
    }
    return last;
}

Mode beamModeAt(const Beam& beam, double omega) {
    constexpr double aside = 1e-6;
    constexpr double perLoss = 1e-4;
    const BeamSweep below(beam, omega * (1.0 - aside));
    const BeamSweep above(beam, omega * (1.0 + aside));
    const double slope = (above.determinant() - below.determinant()) / (2.0 * aside);
    const double atMode = (above.determinant() + below.determinant()) / 2.0;
    // A loss factor moves the root as far along the imaginary axis as that stiffening does along the real
    // one.
    const double shift = (atMode - BeamSweep(beam, omega, perLoss).determinant()) / slope;
    const double residue =
        (below.receptance() * below.determinant() + above.receptance() * above.determinant()) / slope;
    // At a node the tip does not move.
    constexpr double leastCompliance = 1e-20;
    return {.frequencyHz = omega / twoPi,
            .dampingRatio = shift / perLoss,
            .stiffness = 1.0 / std::max(-residue, leastCompliance)};
}

void addModesBetween(const Beam& beam, const BeamSweep& low, const BeamSweep& high, std::size_t count,
                     std::vector<Mode>& modes) {
    constexpr double closest = 1e-7;
    if (high.modesBelow() <= low.modesBelow() || modes.size() >= count) {
        return;
    }
    if (high.modesBelow() == low.modesBelow() + 1 || high.omega() < low.omega() * (1.0 + closest)) {
        modes.push_back(beamModeAt(beam, rootBetween(beam, low, high)));
        return;
    }
    const BeamSweep middle(beam, (low.omega() + high.omega()) / 2.0);
    addModesBetween(beam, low, middle, count, modes);
    addModesBetween(beam, middle, high, count, modes);
}

} // namespace

double BeamSegment::bendingStiffness() const {
    const double outer = diameter * diameter;
    const double inner = bore * bore;
    return material.modulus * pi / 64.0 * (outer * outer - inner * inner);
}

double staticCompliance(const Beam& beam) {
    return BeamSweep(beam, 0.0).receptance();
}

std::vector<Mode> beamModes(const Beam& beam, std::size_t count, double highestHz) {
    constexpr double firstHz = 200.0;
    constexpr double stride = 1.5;
    std::vector<Mode> modes;
    BeamSweep low(beam, 0.0);
    while (modes.size() < count && low.omega() < twoPi * highestHz) {
        const BeamSweep high(beam,
                             std::min(std::max(stride * low.omega(), twoPi * firstHz), twoPi * highestHz));
        addModesBetween(beam, low, high, count, modes);
        low = high;
    }
    return modes;
}

} // namespace chatter
