#include "core/stability/chip/pairing.h"

#include <cmath>
#include <queue>
#include <tuple>

namespace chatter::chip {
namespace {

/// For each of `from`, its place in `to`, each taken once and the closest pairs first; −1 if none is left.
std::vector<int> partners(std::span<const Complex> from, std::span<const Complex> to) {
    std::vector<int> found(from.size(), -1);
    std::vector<bool> taken(to.size());
    // A value's wish holds unless another has been granted it since.
    using Wish = std::tuple<double, std::size_t, std::size_t>;
    const auto wishOf = [&](std::size_t i) {
        Wish wish{INFINITY, i, 0};
        for (std::size_t j = 0; j < to.size(); ++j) {
            if (const double distance = std::norm(from[i] - to[j]);
                !taken[j] && distance < std::get<0>(wish)) {
                wish = {distance, i, j};
            }
        }
        return wish;
    };
    std::priority_queue<Wish, std::vector<Wish>, std::greater<>> wishes;
    for (std::size_t i = 0; i < from.size(); ++i) {
        wishes.push(wishOf(i));
    }
    while (!wishes.empty() && std::isfinite(std::get<0>(wishes.top()))) {
        const auto [distance, i, j] = wishes.top();
        wishes.pop();
        if (taken[j]) {
            wishes.push(wishOf(i));
        } else {
            found[i] = static_cast<int>(j);
            taken[j] = true;
        }
    }
    return found;
}

} // namespace

std::vector<Complex> continued(std::span<const Complex> values, const Spectrum& spectrum) {
    std::vector<Complex> found;
    for (const int place : partners(values, spectrum.values)) {
        found.push_back(place < 0 ? Complex() : spectrum.values[static_cast<std::size_t>(place)]);
    }
    return found;
}

bool isReal(Complex value) {
    constexpr double noise = 1e-5;
    return std::abs(value.imag()) <= noise * std::abs(value);
}

} // namespace chatter::chip
