#include "core/stability/wheel/loop.h"

#include "core/process/wheel/wheel.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace chatter::wheel {
namespace {

/// Within this squared distance of a 0/0, a quotient has lost too many digits and another form is used.
constexpr double nearSingular = 1e-6;

constexpr std::size_t tableSize = 64;
const std::array<Complex, tableSize> phasorTable = [] {
    std::array<Complex, tableSize> table;
    for (std::size_t i = 0; i < tableSize; ++i) {
        table[i] = std::polar(1.0, twoPi * static_cast<double>(i) / tableSize);
    }
    return table;
}();

/// e^(iθ) for |θ| up to a few turns. With the library's sine, this alone took a quarter of a chart's time.
[[gnu::always_inline]] inline Complex phasor(double angle) {
    // The nearest 64th of a turn from a table, times a short series for the rest.
    const auto index = static_cast<std::int64_t>(angle * (tableSize / twoPi) + std::copysign(0.5, angle));
    const double t = angle - static_cast<double>(index) * (twoPi / tableSize);
    const double t2 = t * t;
    const double t4 = t2 * t2;
    const double cosine = 1.0 - t2 * 0.5 + t4 * (1.0 / 24.0 - t2 * (1.0 / 720.0) + t4 * (1.0 / 40320.0));
    const double sine = t * (1.0 - t2 * (1.0 / 6.0) + t4 * (1.0 / 120.0 - t2 * (1.0 / 5040.0)));
    return phasorTable[static_cast<std::size_t>(index) % tableSize] * Complex(cosine, sine);
}

[[gnu::always_inline]] inline Complex exponential(Complex u) {
    return (u.real() == 0.0 ? 1.0 : std::exp(u.real())) * phasor(u.imag());
}

/// (e^u − 1) / u.
[[gnu::always_inline]] inline Complex meanExponential(Complex u, Complex expU) {
    if (std::norm(u) < nearSingular) {
        return 1.0 + u / 2.0 * (1.0 + u / 3.0 * (1.0 + u / 4.0));
    }
    return (expU - 1.0) * inverse(u);
}

Complex denominator(const ScaledMode& mode, Complex z) {
    return (z - mode.upperPole) * (z - mode.lowerPole);
}

Complex denominatorSlope(const ScaledMode& mode, Complex z) {
    return 2.0 * z - mode.upperPole - mode.lowerPole;
}

double squaredDistance(Complex pole, double x, double low, double high) {
    return std::norm(pole - Complex(x, std::clamp(pole.imag(), low, high)));
}

} // namespace

std::vector<ScaledMode> scaledModes(std::span<const Mode> modes, double speedRpm) {
    std::vector<ScaledMode> scaled;
    for (const Mode& mode : modes) {
        const double waves = mode.frequencyHz / spindleHz(speedRpm);
        const double zeta = mode.dampingRatio;
        const Complex swing = std::sqrt(Complex(zeta * zeta - 1.0, 0.0));
        scaled.push_back({waves * waves / mode.stiffness, waves * (swing - zeta), waves * (-swing - zeta)});
    }
    return scaled;
}

Complex regeneration(Complex z) {
    const double rise = z.real() == 0.0 ? 0.0 : std::expm1(twoPi * z.real());
    const Complex half = std::polar(1.0, pi * (z.imag() - std::rint(z.imag())));
    return rise + 2.0 * (1.0 + rise) * half.imag() * Complex(-half.imag(), half.real());
}

Loop::Loop(const WheelRegeneration& wheel, std::span<const ScaledMode> modes, double speedRpm, double depth)
    : modes_(modes),
      weighted_(wheel.averaging == WheelRegeneration::Averaging::Weighted),
      arc_(contactAngle(wheel, depth)),
      versine_(depth / wheel.radius),
      sine_(std::sqrt(versine_ * (2.0 - versine_))),
      rootLimit_(limit()) {
    // Both means give the same force for an even wheel, as R (1 − cos φ) = δ.
    const double gritPeriod = 1.0 / (spindleHz(speedRpm) * gritCount(wheel));
    const double forcePerEnergy =
        forceFactor(wheel, depth) * wheel.width * wheel.feed * versine_ / angularSpeed(speedRpm);
    gain_ = dullingCoefficient(wheel) * wheel.feed * gritPeriod * forcePerEnergy;

    // The arithmetic mean is 0 at the limit, so no root crosses it.
    if (weighted_) {
        const Complex end(0.0, limit());
        const Complex open = -regeneration(-end);
        const Complex closed = open + at(end) * (1.0 - open);
        if (std::abs(std::arg(closed) - std::arg(open)) > pi) {
            rootLimit_ = std::floor(limit()) + 0.5;
        }
    }
}

[[gnu::always_inline]] inline Complex Loop::contactMean(Complex z, Complex wave) const {
    if (!weighted_) {
        return meanExponential(z * arc_, wave);
    }
    const Complex divisor = z * z + 1.0;
    if (std::norm(divisor) >= nearSingular) {
        return (wave - 1.0 + versine_ - z * sine_) * inverse(divisor * versine_);
    }
    // The weight sin θ as two exponentials.
    const Complex i(0.0, 1.0);
    const Complex turn(1.0 - versine_, sine_);
    const Complex ahead = turn * meanExponential((z - i) * arc_, wave * std::conj(turn));
    const Complex behind = std::conj(turn) * meanExponential((z + i) * arc_, wave * turn);
    return (behind - ahead) * i * (arc_ / (2.0 * versine_));
}

/// Only steers Newton's method, so the leading term will do at the 0/0s.
Complex Loop::contactMeanSlope(Complex z, Complex wave, Complex mean) const {
    if (!weighted_) {
        return std::norm(z * arc_) < nearSingular ? arc_ / 2.0 : (wave - mean) * inverse(z);
    }
    const Complex divisor = z * z + 1.0;
    if (std::norm(divisor) < nearSingular) {
        return mean * arc_ / 3.0;
    }
    return ((arc_ * wave - sine_) / versine_ - 2.0 * z * mean) * inverse(divisor);
}

Complex Loop::at(Complex z) const {
    Complex receptance;
    for (const ScaledMode& mode : modes_) {
        receptance += mode.weight * inverse(denominator(mode, z));
    }
    return gain_ * contactMean(z, exponential(z * arc_)) * receptance;
}

Loop::Tangent Loop::tangentAt(Complex z) const {
    Complex receptance;
    Complex slope;
    for (const ScaledMode& mode : modes_) {
        const Complex reciprocal = inverse(denominator(mode, z));
        receptance += mode.weight * reciprocal;
        slope -= mode.weight * reciprocal * reciprocal * denominatorSlope(mode, z);
    }
    const Complex wave = exponential(z * arc_);
    const Complex mean = contactMean(z, wave);
    return {gain_ * mean * receptance, gain_ * (mean * slope + contactMeanSlope(z, wave, mean) * receptance)};
}

Disc Loop::enclose(double x, double low, double high) const {
    const double reach = (high - low) / 2.0;
    const Complex z(x, low + reach);
    Complex receptance;
    double receptanceChange = 0.0;
    for (const ScaledMode& mode : modes_) {
        // |1/D − 1/D₀| = |D − D₀| / |D D₀|, and D is a quadratic.
        const Complex here = denominator(mode, z);
        const double least =
            squaredDistance(mode.upperPole, x, low, high) * squaredDistance(mode.lowerPole, x, low, high);
        receptance += mode.weight * inverse(here);
        receptanceChange += mode.weight * reach * (magnitude(denominatorSlope(mode, z)) + reach) /
                            std::sqrt(least * std::norm(here));
    }
    // Either mean weighs angles θ that average φ/2 at most, which bounds its slope.
    const double swell = x == 0.0 ? 1.0 : std::exp(x * arc_);
    const Complex mean = contactMean(z, swell * phasor(z.imag() * arc_));
    const double meanChange = reach * std::max(1.0, swell) * arc_ / 2.0;
    return {gain_ * mean * receptance, std::abs(gain_) * ((magnitude(mean) + meanChange) * receptanceChange +
                                                          meanChange * magnitude(receptance))};
}

} // namespace chatter::wheel
