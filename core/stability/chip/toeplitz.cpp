#include "core/stability/chip/toeplitz.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <bit>

namespace chatter::chip {
namespace {

/// A power of two, or three quarters of one.
std::size_t quickSize(std::size_t least) {
    const std::size_t power = std::bit_ceil(std::max<std::size_t>(least, 16));
    return power / 4 * 3 >= least ? power / 4 * 3 : power;
}

} // namespace

Toeplitz::Toeplitz(std::span<const ForceMatrix> harmonics, std::span<const std::size_t> directions,
                   std::size_t orders)
    : orders_(orders), directions_(directions.size()), fft_(quickSize(orders + harmonics.size())) {
    const std::span<Complex> series = fft_.input();
    motions_.resize(directions_ * series.size());
    for (const std::size_t row : directions) {
        for (const std::size_t column : directions) {
            std::ranges::fill(series, 0.0);
            for (std::size_t k = 0; k < harmonics.size(); ++k) {
                series[k] =
                    harmonics[k][row][column] * ((k == 0 ? 1.0 : 2.0) / static_cast<double>(series.size()));
            }
            fft_.inverse();
            std::ranges::transform(fft_.output(), std::back_inserter(gains_),
                                   [](Complex value) { return value.real(); });
        }
    }
}

void Toeplitz::addForce(std::span<const Complex> motion, std::span<const Complex> weights,
                        std::span<Complex> force) {
    const std::span<Complex> input = fft_.input();
    const std::size_t size = input.size();
    std::ranges::fill(input.subspan(orders_), 0.0);
    for (std::size_t column = 0; column < directions_; ++column) {
        std::ranges::copy(motion.subspan(column * orders_, orders_), input.begin());
        std::ranges::transform(weights, input, input.begin(), product);
        fft_.inverse();
        std::ranges::copy(fft_.output(), &motions_[column * size]);
    }
    for (std::size_t row = 0; row < directions_; ++row) {
        std::ranges::fill(input, 0.0);
        for (std::size_t column = 0; column < directions_; ++column) {
            const double* gain = &gains_[(row * directions_ + column) * size];
            const Complex* moved = &motions_[column * size];
            for (std::size_t sample = 0; sample < size; ++sample) {
                input[sample] += gain[sample] * moved[sample];
            }
        }
        fft_.forward();
        const std::span<Complex> sum = force.subspan(row * orders_, orders_);
        std::ranges::transform(sum, fft_.output(), sum.begin(), std::plus());
    }
}

} // namespace chatter::chip
