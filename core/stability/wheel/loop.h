// The wheel model's loop L = T_o (e^(sT) − 1) at one operating point, and bounds on it.
// Frequencies are in waves on the wheel: z = s/ω_g, so the open loop has a pole at each z = ik.
#pragma once

#include "core/process/setup.h"
#include "core/process/wheel/wheel.h"
#include "core/stability/complex_math.h"

#include <cmath>
#include <complex>
#include <span>

namespace chatter::wheel {

using Complex = std::complex<double>;

/// A mode's receptance at one wheel speed: weight / ((z − upperPole)(z − lowerPole)).
struct ScaledMode {
    double weight = 0.0;
    Complex upperPole;
    Complex lowerPole;
};

std::vector<ScaledMode> scaledModes(std::span<const Mode> modes, double speedRpm);

/// e^(sT) − 1, accurate also where it is tiny.
Complex regeneration(Complex z);

struct Disc {
    Complex centre;
    double radius = 0.0;
};

/// At least the angle by which a disc reaches to either side of its centre, seen from `distance` > `radius`.
inline double angularRadius(double radius, double distance) {
    const double sine = radius / distance;
    return sine * (1.0 + (pi / 2.0 - 1.0) * sine * sine);
}

class Loop {
public:
    struct Tangent {
        Complex value;
        Complex slope;
    };

    /// `modes` are those of this speed, and must outlive the loop.
    Loop(const WheelRegeneration& wheel, std::span<const ScaledMode> modes, double speedRpm, double depth);

    [[nodiscard]] Complex at(Complex z) const;
    [[nodiscard]] Tangent tangentAt(Complex z) const;
    /// T_o.
    [[nodiscard]] Complex openLoop(Complex z) const { return at(z) * inverse(regeneration(z)); }

    /// Holds L(x + iν) for every ν from `low` to `high`; its centre is the value midway.
    [[nodiscard]] Disc enclose(double x, double low, double high) const;

    /// The filter limit: the most waves that can form.
    [[nodiscard]] double limit() const { return twoPi / arc_; }
    /// Roots count up to this many waves. That is the limit, unless a root and the pole it comes from lie on
    /// different sides of it: the root then goes with its pole, as it does on the Nyquist contour.
    [[nodiscard]] double rootLimit() const { return rootLimit_; }
    [[nodiscard]] std::span<const ScaledMode> modes() const { return modes_; }

private:
    /// The mean of e^(zθ) over the contact arc, plain or weighted: 1 at z = 0. `wave` is e^(zφ).
    [[nodiscard]] Complex contactMean(Complex z, Complex wave) const;
    [[nodiscard]] Complex contactMeanSlope(Complex z, Complex wave, Complex mean) const;

    std::span<const ScaledMode> modes_;
    bool weighted_;
    double arc_;     ///< φ
    double versine_; ///< 1 − cos φ
    double sine_;
    double gain_ = 0.0; ///< L over the contact mean and the receptance, N/m
    double rootLimit_;
};

} // namespace chatter::wheel
