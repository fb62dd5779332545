#include "core/stability/floquet/swing.h"

#include "core/base/random.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter::floquet {
namespace {

double squaresOf(std::span<const double> values) {
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

/// Of a polynomial's derivative.
double slopeSquaresOf(std::span<const double> shares) {
    double squares = 0.0;
    for (std::size_t k = 0; k + 1 < terms; ++k) {
        double sum = 0.0;
        for (std::size_t l = k + 1; l < terms; l += 2) {
            sum += std::sqrt(2.0 * static_cast<double>(l) + 1.0) * shares[l];
        }
        squares += 4.0 * (2.0 * static_cast<double>(k) + 1.0) * sum * sum;
    }
    return squares;
}

/// The RMS velocity over the RMS displacement, in Hz, from the motion in one repeat.
double meanHzOf(const Mesh& mesh, std::size_t repeat, std::span<const double> state) {
    double motion = 0.0;
    double velocity = 0.0;
    for (std::size_t first = 0; first < mesh.elements.size() * mesh.side(); first += terms) {
        const double duration = mesh.stretches[repeat * mesh.elements.size() + first / mesh.side()].duration;
        motion += squaresOf(state.subspan(first, terms)) * duration;
        velocity += slopeSquaresOf(state.subspan(first, terms)) / duration;
    }
    return std::sqrt(velocity / motion) / twoPi;
}

Bursts burstsOf(const Mesh& mesh, std::span<const double> rises) {
    constexpr double largestLogarithm = 80.0;
    const std::size_t count = mesh.elements.size();
    const double seconds = rises.size() > 1 ? mesh.stretches[(rises.size() - 1) * count].start /
                                                  static_cast<double>(rises.size() - 1)
                                            : mesh.stretches.back().start + mesh.stretches.back().duration;
    // A burst may span the period's end.
    const std::size_t turns = std::reduce(rises.begin(), rises.end()) < 0.0 ? 2 : 1;
    double rise = 0.0;
    double most = 0.0;
    for (std::size_t i = 0; i < turns * rises.size(); ++i) {
        rise = std::max(0.0, rise + rises[i % rises.size()]);
        most = std::max(most, rise);
    }
    return {std::exp(std::min(most, largestLogarithm)), std::ranges::max(rises) / seconds};
}

} // namespace

Swing followSwings(const Mesh& mesh, const PeriodMap& map, int periods) {
    std::vector<double> state(map.size());
    std::vector<double> next(map.size());
    Random random(1);
    std::ranges::generate(state, [&] { return random.uniform(-1.0, 1.0); });
    std::vector<double> rises(mesh.repeats);
    Swing swing;
    for (int period = 1; period <= periods; ++period) {
        double highest = -HUGE_VAL;
        swing.growth = 0.0;
        for (std::size_t repeat = 0; repeat < mesh.repeats; ++repeat) {
            map.applyRepeat(repeat, state, next);
            const double size = std::sqrt(squaresOf(next));
            std::ranges::transform(next, state.begin(), [size](double value) { return value / size; });
            rises[repeat] = std::log(size);
            swing.growth += rises[repeat];
            if (period == periods && swing.growth > highest) {
                highest = swing.growth;
                swing.chatterHz = meanHzOf(mesh, repeat, state);
            }
        }
    }
    swing.bursts = burstsOf(mesh, rises);
    return swing;
}

} // namespace chatter::floquet
