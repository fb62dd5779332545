// The wheel model's Nyquist contour, walked step by step from the published equations. It shares nothing with
// the solver but the setup's constants, so tests check against it; the benchmark times it as the baseline.
#pragma once

#include "core/process/setup.h"
#include "core/stability/point.h"

namespace chatter::test {

class WheelContour {
public:
    /// `setup` is of a wheel, and must outlive this.
    WheelContour(const Setup& setup, const OperatingPoint& point);

    /// Unstable roots by the published algorithm: 150 steps between poles, and detours of 1e-3 rad/s with 25
    /// steps in a quarter circle.
    [[nodiscard]] int publishedCount() const;

    /// Roots right of Re s = `growthRate`, with detours of 1e-9 rad/s and every
    /// step halved until it turns by less than 0.2 rad.
    [[nodiscard]] int convergedCount(double growthRate = 0.0) const;

    /// The class, from the converged count and the arcs at infinity.
    [[nodiscard]] Stability stability() const;

    /// The margins, from `steps` steps between poles. The gain margin leaves out the arcs at infinity.
    [[nodiscard]] PointResult margins(int steps) const;

    /// T_o at s = i k ω_g + `offset`.
    [[nodiscard]] std::complex<double> openLoop(int k, std::complex<double> offset) const;

private:
    [[nodiscard]] int lastPole() const { return static_cast<int>(m_limit / m_speed); }
    /// Frequencies from pole k, in rad/s, up to the next pole or the limit: even steps, closer at the poles.
    [[nodiscard]] std::vector<double> offsetsAfter(int k, int steps, double radius) const;

    const Setup& m_setup;
    bool m_weighted = false;
    double m_speed = 0.0;
    double m_period = 0.0;
    double m_arc = 0.0;
    double m_cosine = 0.0;
    double m_sine = 0.0;
    double m_limit = 0.0;
    double m_dullingGain = 0.0;
    double m_forceGain = 0.0;
};

/// A wheel with one to three modes, and a point near enough to its stable band for all classes to occur.
std::pair<Setup, OperatingPoint> randomWheel(unsigned seed);

} // namespace chatter::test
