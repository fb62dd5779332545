// What a slice of an edge exerts, as a Fourier series in the spindle's angle, in closed form.
#pragma once

#include "core/process/edge_slices.h"

#include <complex>

namespace chatter {

template <std::size_t Size>
using Harmonic = std::array<std::complex<double>, Size>;

/// A slice of one edge, over a part of its arc.
struct SliceSweep {
    const Slice& slice;
    Interval arc;
    double tipAngle = 0.0; ///< when the spindle's is 0
    double twist = 0.0;
};

/// Adds the coefficients of e^(ikθ), k = 0, stride, 2 stride, …, of the slice's width times `values`(φ). That
/// gives `Size` numbers, each a product of at most two sines or cosines of φ.
template <std::size_t Size, typename Values>
void addHarmonics(std::span<Harmonic<Size>> sums, int stride, const SliceSweep& sweep, const Values& values) {
    using Complex = std::complex<double>;
    constexpr int order = 2;
    constexpr std::size_t count = 2 * order + 1;
    std::array<Harmonic<Size>, count> shares{}; // of e^(imφ)
    std::array<Complex, count> atLow;
    std::array<Complex, count> atHigh;
    for (std::size_t sample = 0; sample < count; ++sample) {
        const double angle = twoPi * static_cast<double>(sample) / count;
        const std::array<double, Size> value = values(angle);
        const Complex step = std::polar(1.0, -angle);
        Complex turn = std::conj(step * step) / static_cast<double>(count);
        for (Harmonic<Size>& share : shares) {
            for (std::size_t i = 0; i < Size; ++i) {
                share[i] += turn * value[i];
            }
            turn *= step;
        }
        atLow[sample] = std::polar(1.0, (static_cast<double>(sample) - order) * sweep.arc.low);
        atHigh[sample] = std::polar(1.0, (static_cast<double>(sample) - order) * sweep.arc.high);
    }
    const Complex lowStep = std::polar(1.0, -stride * sweep.arc.low);
    const Complex highStep = std::polar(1.0, -stride * sweep.arc.high);
    const Complex placeStep = std::polar(1.0, stride * (sweep.tipAngle - sweep.twist * sweep.slice.height()));
    const double halfLag = sweep.twist * sweep.slice.thickness() / 2.0;
    const Complex lagStep = std::polar(1.0, stride * halfLag);
    Complex place = sweep.slice.width / twoPi;
    Complex lag = 1.0;
    int k = 0;
    for (Harmonic<Size>& sum : sums) {
        const Complex factor = k * halfLag == 0.0 ? place : place * (lag.imag() / (k * halfLag));
        for (std::size_t m = 0; m < count; ++m) {
            const int n = static_cast<int>(m) - order - k;
            const Complex integral = n == 0 ? Complex(sweep.arc.high - sweep.arc.low)
                                            : (atHigh[m] - atLow[m]) * Complex(0.0, -1.0 / n);
            const Complex weight = factor * integral;
            for (std::size_t i = 0; i < Size; ++i) {
                sum[i] += weight * shares[m][i];
            }
            atLow[m] *= lowStep;
            atHigh[m] *= highStep;
        }
        place *= placeStep;
        lag *= lagStep;
        k += stride;
    }
}

} // namespace chatter
