#include "core/stability/hessenberg.h"

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

constexpr int mostSweeps = 100;
/// Sweeps after which an odd shift breaks a cycle.
constexpr int patience = 10;

/// Of two complex numbers, by [c s; −s* c].
struct Rotation {
    double cosine = 1.0;
    double real = 0.0; ///< of the sine
    double imag = 0.0;

    /// Of `count` pairs, each `stride` after the last.
    void apply(std::complex<double>* firsts, std::complex<double>* seconds, std::size_t count,
               std::size_t stride) const {
        using Eigen::Array2d;
        const Array2d along = Array2d::Constant(cosine);
        const Array2d across = Array2d::Constant(real);
        const Array2d turned(-imag, imag);
        for (std::size_t i = 0; i < count * stride; i += stride) {
            auto first = Array2d::Map(reinterpret_cast<double*>(firsts + i));
            auto second = Array2d::Map(reinterpret_cast<double*>(seconds + i));
            const Array2d a = first;
            const Array2d b = second;
            first = along * a + across * b + turned * b.reverse();
            second = along * b - across * a + turned * a.reverse();
        }
    }

    static Rotation zeroing(std::complex<double> first, std::complex<double> second) {
        const double kept = std::norm(first);
        if (kept == 0.0) {
            return {0.0, 1.0, 0.0};
        }
        const double scale = 1.0 / std::sqrt(kept * (kept + std::norm(second)));
        return {kept * scale, (first.real() * second.real() + first.imag() * second.imag()) * scale,
                (first.imag() * second.real() - first.real() * second.imag()) * scale};
    }
};

} // namespace

void Hessenberg::reset(std::size_t size) {
    size_ = size;
    entries_.assign((size + 1) * (size + 1), 0.0);
}

/// Chases a bulge through the rows from `low` to `high`, of which there are at least three.
void Hessenberg::sweep(std::size_t low, std::size_t high, bool stuck) {
    double trace = at(high - 1, high - 1) + at(high, high);
    double determinant = at(high - 1, high - 1) * at(high, high) - at(high - 1, high) * at(high, high - 1);
    if (stuck) {
        const double size = std::abs(at(high, high - 1)) + std::abs(at(high - 1, high - 2));
        const double centre = at(high, high) + 0.75 * size;
        trace = 2.0 * centre;
        determinant = centre * centre + 0.4375 * size * size;
    }
    double x = at(low, low) * (at(low, low) - trace) + at(low, low + 1) * at(low + 1, low) + determinant;
    double y = at(low + 1, low) * (at(low, low) + at(low + 1, low + 1) - trace);
    double z = at(low + 1, low) * at(low + 2, low + 1);
    for (std::size_t k = low; k < high; ++k) {
        if (k > low) {
            x = at(k, k - 1);
            y = std::exchange(at(k + 1, k - 1), 0.0);
            z = k + 1 < high ? std::exchange(at(k + 2, k - 1), 0.0) : 0.0;
        }
        const double length = std::copysign(std::sqrt(x * x + y * y + z * z), x);
        if (length == 0.0) {
            continue;
        }
        if (k > low) {
            at(k, k - 1) = -length;
        }
        const double tail = 1.0 / (x + length);
        const std::array to{(x + length) / length, y / length, z / length};
        const auto reflect = [to, ofSecond = y * tail, ofThird = z * tail](double& first, double& second,
                                                                           double& third) {
            const std::array old{first, second, third};
            const double share = old[0] + ofSecond * old[1] + ofThird * old[2];
            first = old[0] - share * to[0];
            second = old[1] - share * to[1];
            third = old[2] - share * to[2];
        };
        for (std::size_t column = k; column <= high; ++column) {
            reflect(at(k, column), at(k + 1, column), at(k + 2, column));
        }
        for (std::size_t row = low; row <= std::min(high, k + 3); ++row) {
            reflect(at(row, k), at(row, k + 1), at(row, k + 2));
        }
    }
}

std::vector<std::complex<double>> Hessenberg::takeEigenvalues(double negligible) {
    const auto joined = [&](std::size_t row) {
        return !(std::abs(at(row, row - 1)) <=
                 negligible * (std::abs(at(row - 1, row - 1)) + std::abs(at(row, row))));
    };
    std::vector<std::complex<double>> values;
    values.reserve(size_);
    int sweeps = 0;
    for (std::size_t end = size_; end > 0;) {
        const std::size_t high = end - 1;
        std::size_t low = high;
        while (low > 0 && joined(low)) {
            --low;
        }
        if (high - low > 1) {
            if (++sweeps > mostSweeps) {
                return {};
            }
            sweep(low, high, sweeps % patience == 0);
            continue;
        }
        const double mean = (at(low, low) + at(high, high)) / 2.0;
        const double square = std::pow(at(low, low) - mean, 2) + at(low, high) * at(high, low);
        if (low == high) {
            values.emplace_back(mean);
        } else if (square < 0.0) {
            values.emplace_back(mean, std::sqrt(-square));
        } else {
            values.emplace_back(mean + std::sqrt(square));
            values.emplace_back(mean - std::sqrt(square));
        }
        end = low;
        sweeps = 0;
    }
    return values;
}

/// By single shifts, each the eigenvalue of the last two rows that is nearer to the corner.
std::vector<std::complex<double>> hessenbergEigenvalues(std::vector<std::complex<double>> entries,
                                                        std::size_t size) {
    constexpr double negligible = 1e-8;
    const auto at = [&](std::size_t row, std::size_t column) -> std::complex<double>& {
        return entries[column * size + row];
    };
    const auto joined = [&](std::size_t row) {
        return !(std::norm(at(row, row - 1)) <=
                 negligible * negligible * (std::norm(at(row - 1, row - 1)) + std::norm(at(row, row))));
    };
    std::vector<std::complex<double>> values;
    for (int sweeps = 0; values.size() < size;) {
        const std::size_t high = size - 1 - values.size();
        std::size_t low = high;
        while (low > 0 && joined(low)) {
            --low;
        }
        if (low == high) {
            values.push_back(at(high, high));
            sweeps = 0;
            continue;
        }
        if (++sweeps > mostSweeps) {
            return {};
        }
        const std::complex<double> half = (at(high - 1, high - 1) - at(high, high)) / 2.0;
        const std::complex<double> root = std::sqrt(half * half + at(high - 1, high) * at(high, high - 1));
        const std::complex<double> move = (half * std::conj(root)).real() > 0.0 ? half - root : half + root;
        const std::complex<double> shift =
            at(high, high) + (sweeps % patience == 0 ? at(high, high - 1) : move);
        for (std::size_t k = low; k < high; ++k) {
            Rotation rotate = k == low ? Rotation::zeroing(at(low, low) - shift, at(low + 1, low))
                                       : Rotation::zeroing(at(k, k - 1), at(k + 1, k - 1));
            const std::size_t first = k == low ? k : k - 1;
            rotate.apply(&at(k, first), &at(k + 1, first), high + 1 - first, size);
            rotate.imag = -rotate.imag;
            rotate.apply(&at(low, k), &at(low, k + 1), std::min(high, k + 2) + 1 - low, 1);
        }
    }
    return values;
}

} // namespace chatter
