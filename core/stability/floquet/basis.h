// The polynomials that stand for motion and force on an element of time.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

namespace chatter::floquet {

using Complex = std::complex<double>;

/// Of each polynomial. More would need fewer unknowns for a wave, but a larger solve in each element.
inline constexpr std::size_t terms = 6;
using Polynomial = std::array<double, terms>;

/// The Legendre polynomials that are orthonormal on [0, 1].
inline Polynomial basisAt(double u) {
    static_assert(terms == 6);
    const double x = 2.0 * u - 1.0;
    const double xx = x * x;
    return {1.0,
            std::sqrt(3.0) * x,
            std::sqrt(5.0) / 2.0 * (3.0 * xx - 1.0),
            std::sqrt(7.0) / 2.0 * (5.0 * xx - 3.0) * x,
            3.0 / 8.0 * ((35.0 * xx - 30.0) * xx + 3.0),
            std::sqrt(11.0) / 8.0 * ((63.0 * xx - 70.0) * xx + 15.0) * x};
}

/// Of Gauss quadrature on [0, 1].
struct Node {
    double at = 0.0;
    double weight = 0.0;
    Polynomial basis{};
};

/// Enough for the product of two polynomials and a smooth factor: on an element, on less than half of one,
/// and with a factor that is nearly singular.
std::span<const Node> elementNodes();
std::span<const Node> partNodes();
std::span<const Node> fineNodes();

/// From the polynomials of all flexible directions to the same, column after column.
using Block = std::vector<double>;

/// Adds the outer product of two polynomials to the part of a block that starts at `corner`.
inline void addOuter(double factor, const Polynomial& rows, const Polynomial& columns, std::size_t side,
                     double* corner) {
    const Polynomial local = rows; // so that the compiler knows that it is no part of the sum
    for (std::size_t l = 0; l < terms; ++l) {
        const double scale = factor * columns[l];
        for (std::size_t k = 0; k < terms; ++k) {
            corner[l * side + k] += scale * local[k];
        }
    }
}

} // namespace chatter::floquet
