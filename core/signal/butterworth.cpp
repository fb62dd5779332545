#include "core/signal/butterworth.h"

#include "core/base/units.h"

#include <algorithm>
#include <array>
#include <complex>

namespace chatter {
namespace {

/// One of each conjugate pair of the fourth-order low-pass whose corner is 1.
std::array<std::complex<double>, 2> prototypePoles() {
    return {std::polar(1.0, 5.0 * pi / 8.0), std::polar(1.0, 7.0 * pi / 8.0)};
}

double warped(double hz, double rateHz) {
    return std::tan(pi * hz / rateHz);
}

} // namespace

Butterworth Butterworth::lowPass(double cornerHz, double rateHz) {
    const double corner = warped(cornerHz, rateHz);
    Butterworth filter;
    for (const std::complex<double> pole : prototypePoles()) {
        filter.addSection(0.0, corner * corner, -2.0 * corner * pole.real(), corner * corner);
    }
    return filter;
}

Butterworth Butterworth::bandPass(double lowHz, double highHz, double rateHz) {
    const double low = warped(lowHz, rateHz);
    const double high = warped(highHz, rateHz);
    Butterworth filter;
    for (const std::complex<double> prototype : prototypePoles()) {
        // Each becomes the two roots of s² − prototype (high − low) s + low high.
        const std::complex<double> half = prototype * (high - low) / 2.0;
        const std::complex<double> spread = std::sqrt(half * half - low * high);
        for (const std::complex<double> pole : {half + spread, half - spread}) {
            filter.addSection(high - low, 0.0, -2.0 * pole.real(), std::norm(pole));
        }
    }
    return filter;
}

void Butterworth::addSection(double n1, double n0, double d1, double d0) {
    const double a0 = 1.0 + d1 + d0;
    sections_.push_back({.b0 = (n0 + n1) / a0,
                         .b1 = 2.0 * n0 / a0,
                         .b2 = (n0 - n1) / a0,
                         .a1 = 2.0 * (d0 - 1.0) / a0,
                         .a2 = (1.0 - d1 + d0) / a0});
}

void Butterworth::restart(double level) {
    for (Section& section : sections_) {
        const double out = level * (section.b0 + section.b1 + section.b2) / (1.0 + section.a1 + section.a2);
        section.first = out - section.b0 * level;
        section.second = section.b2 * level - section.a2 * out;
        level = out;
    }
}

void Butterworth::apply(std::span<double> samples) {
    // Keeps a decay into digital silence from ending in subnormal numbers, which are very slow.
    constexpr double trace = 1e-100;
    for (double& sample : samples) {
        double value = sample;
        for (Section& section : sections_) {
            const double out = section.b0 * value + section.first + trace;
            section.first = section.b1 * value - section.a1 * out + section.second;
            section.second = section.b2 * value - section.a2 * out;
            value = out;
        }
        sample = value;
    }
}

std::size_t Butterworth::settlingFrames() const {
    constexpr double left = 1e-4;
    // a2 is the square of a pole's radius.
    const double slowest = std::ranges::max(sections_, {}, &Section::a2).a2;
    return static_cast<std::size_t>(std::ceil(2.0 * std::log(left) / std::log(slowest)));
}

} // namespace chatter
