#include "core/stability/floquet/arnoldi.h"

#include "core/base/random.h"
#include "core/stability/complex_math.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <limits>

namespace chatter::floquet {
namespace {

// The bounds on work: periods, and the state's size times their square, which is about 0.1 s.
constexpr std::size_t mostSteps = 160;
constexpr double mostWork = 2e8;
constexpr std::size_t fewestSteps = 4;
/// Plain periods first. They cost far less than steps, rid the noise of the small multipliers, and give it
/// the solution's envelope, which at low speeds spans many powers of ten.
constexpr int warmUpPeriods = 5;
/// A new direction that is this small a share of its image is rounding: the subspace is invariant.
constexpr double exhausted = 1e-14;
/// A value that magnifies errors more than this is at the mercy of rounding.
constexpr double worstCondition = 1e12;
/// With an error this far within the tolerance, the next map is first tried with a step less.
constexpr double ampleMargin = 0.03;

Eigen::Map<Eigen::VectorXd> vectorAt(std::vector<double>& vectors, std::size_t index, std::size_t size) {
    return {&vectors[index * size], static_cast<Eigen::Index>(size)};
}

} // namespace

double Arnoldi::hessenberg(std::size_t row, std::size_t column) const {
    return hessenberg_[column * (column + 3) / 2 + row];
}

void Arnoldi::start(const PeriodMap& map, int periods) {
    const std::size_t size = map.size();
    if (noise_.size() < size) {
        Random random(1);
        noise_.resize(size);
        std::ranges::generate(noise_, [&] { return random.uniform(-1.0, 1.0); });
    }
    size_ = size;
    steps_ = 0;
    hessenberg_.clear();
    basis_.resize(std::max(basis_.size(), 2 * size));
    // Backwards, so that the modes' states are the same on every mesh.
    vectorAt(basis_, 0, size) = vectorAt(noise_, 0, size).reverse();
    for (int period = 0; period < periods; ++period) {
        map.apply(std::span(basis_).first(size), std::span(basis_).subspan(size, size));
        vectorAt(basis_, 0, size) = vectorAt(basis_, 1, size) * (1.0 / vectorAt(basis_, 1, size).norm());
    }
}

/// False once nothing is left to add.
bool Arnoldi::extend(const PeriodMap& map) {
    ++steps_;
    basis_.resize(std::max(basis_.size(), (steps_ + 1) * size_));
    map.apply(std::span(basis_).subspan((steps_ - 1) * size_, size_),
              std::span(basis_).subspan(steps_ * size_, size_));
    auto next = vectorAt(basis_, steps_, size_);
    const std::size_t column = hessenberg_.size();
    hessenberg_.resize(column + steps_ + 1);
    const double image = next.norm();
    double left = image;
    // A second pass is needed only if the first cancelled many digits.
    constexpr double cancelled = 1e-2;
    for (int pass = 0; pass < 2 && (pass == 0 || left < cancelled * image); ++pass) {
        for (std::size_t row = 0; row < steps_; ++row) {
            const double share = next.dot(vectorAt(basis_, row, size_));
            next -= share * vectorAt(basis_, row, size_);
            hessenberg_[column + row] += share;
        }
        left = next.norm();
    }
    if (steps_ == size_ || !(left > exhausted * image)) {
        return false;
    }
    hessenberg_.back() = left;
    next *= 1.0 / left;
    return true;
}

/// Empty if they cannot be had.
std::vector<Complex> Arnoldi::ritzValues() const {
    const auto steps = static_cast<Eigen::Index>(steps_);
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(steps, steps);
    for (std::size_t column = 0; column < steps_; ++column) {
        for (std::size_t row = 0; row < std::min(column + 2, steps_); ++row) {
            matrix(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column)) =
                hessenberg(row, column);
        }
    }
    Eigen::RealSchur<Eigen::MatrixXd> schur(0);
    if (!matrix.allFinite() || schur.computeFromHessenberg(matrix, matrix, false).info() != Eigen::Success) {
        return {};
    }
    const Eigen::MatrixXd& t = schur.matrixT();
    std::vector<Complex> values;
    values.reserve(steps_);
    for (Eigen::Index i = 0; i < steps; ++i) {
        if (i + 1 == steps || t(i + 1, i) == 0.0) {
            values.emplace_back(t(i, i));
        } else {
            const double half = (t(i, i) - t(i + 1, i + 1)) / 2.0;
            values.emplace_back(t(i, i) - half, std::sqrt(std::abs(half * half + t(i + 1, i) * t(i, i + 1))));
            ++i;
        }
    }
    std::ranges::sort(values, std::greater(), [](Complex value) { return std::norm(value); });
    return values;
}

/// Hyman's recurrence, from a last entry of 1. Returns the vector's length.
double Arnoldi::ritzVector(Complex value) {
    ritzVector_.assign(steps_, 1.0);
    double squares = 1.0;
    for (std::size_t row = steps_ - 1; row > 0; --row) {
        Complex sum = value * ritzVector_[row];
        for (std::size_t column = row; column < steps_; ++column) {
            sum -= hessenberg(row, column) * ritzVector_[column];
        }
        ritzVector_[row - 1] = sum / hessenberg(row, row - 1);
        squares += std::norm(ritzVector_[row - 1]);
    }
    return std::sqrt(squares);
}

/// The residual, times the condition where that is above 1, as it is by far at low speeds. The condition is
/// taken as the eigenvector's share in the first vector.
double Arnoldi::errorOf(std::span<const Complex> values, std::size_t index) {
    const Complex value = values[index];
    double squaredShare = 1.0;
    std::size_t column = 0;
    const auto divideBy = [&](Complex other) {
        const double below = hessenberg(column + 1, column);
        squaredShare *= below * below / std::norm(value - other);
        ++column;
    };
    for (std::size_t other = 0; other < values.size(); ++other) {
        if (other != index) {
            divideBy(values[other]);
        }
        if (values[other].imag() != 0.0) {
            divideBy(std::conj(values[other]));
        }
    }
    const double length = ritzVector(value);
    const double condition = std::sqrt(squaredShare) * length;
    if (!(condition < worstCondition)) {
        return std::numeric_limits<double>::infinity();
    }
    return hessenberg(steps_, steps_ - 1) / length * std::max(1.0, condition);
}

/// The worst error among the values that must converge, over the tolerance.
double Arnoldi::judge(Spectrum& spectrum, const Accuracy& accuracy) {
    /// Smaller estimates are not taken for rivals of the largest.
    constexpr double rivalShare = 0.5;
    const double largest = magnitude(spectrum.values.front());
    double worst = 0.0;
    for (std::size_t i = 0; i < spectrum.values.size() && worst <= 1.0; ++i) {
        const double size = magnitude(spectrum.values[i]);
        if (size < rivalShare * accuracy.share * largest) {
            break;
        }
        const double error = errorOf(spectrum.values, i);
        if (size + error >= accuracy.share * largest) {
            worst = std::max(worst, error / (accuracy.tolerance * largest));
            spectrum.converged = i + 1;
        }
    }
    return worst;
}

void Arnoldi::addVector(Spectrum& spectrum) {
    const double length = ritzVector(spectrum.values.front());
    spectrum.vectorReal.resize(size_);
    spectrum.vectorImag.resize(size_);
    for (std::size_t step = 0; step < steps_; ++step) {
        const Complex share = ritzVector_[step] / length;
        vectorAt(spectrum.vectorReal, 0, size_) += share.real() * vectorAt(basis_, step, size_);
        vectorAt(spectrum.vectorImag, 0, size_) += share.imag() * vectorAt(basis_, step, size_);
    }
}

std::optional<Spectrum> Arnoldi::solve(const PeriodMap& map, const Accuracy& accuracy,
                                       const std::stop_token& stop) {
    start(map, accuracy.share < 1.0 ? 1 : warmUpPeriods); // more would hide the small ones that are wanted
    const std::size_t limit =
        std::min(mostSteps, static_cast<std::size_t>(std::sqrt(mostWork / static_cast<double>(size_))));
    std::size_t check = std::clamp(expectedSteps_, fewestSteps, limit);
    while (!stop.stop_requested()) {
        const bool more = extend(map);
        if (more && steps_ < check) {
            continue;
        }
        Spectrum spectrum{.values = ritzValues()};
        if (spectrum.values.empty() || !(std::norm(spectrum.values.front()) > 0.0)) {
            break;
        }
        if (const double error = judge(spectrum, accuracy); error <= 1.0) {
            expectedSteps_ = error < ampleMargin ? steps_ - 1 : steps_;
            if (accuracy.withVector) {
                addVector(spectrum);
            }
            return spectrum;
        }
        if (!more || steps_ == limit) {
            break;
        }
        check = std::min(limit, steps_ + 2 + steps_ / 5);
    }
    return std::nullopt;
}

} // namespace chatter::floquet
