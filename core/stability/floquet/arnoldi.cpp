#include "core/stability/floquet/arnoldi.h"

#include "core/base/random.h"
#include "core/stability/complex_math.h"

#include <Eigen/Core>

#include <algorithm>
#include <limits>
#include <utility>

namespace chatter::floquet {
namespace {

// The bounds on work: periods, and the state's size times their square, which is about 0.1 s.
constexpr std::size_t mostSteps = 160;
constexpr double mostWork = 2e8;
constexpr std::size_t fewestSteps = 4;
/// A new direction that is this small a share of its image is rounding: the subspace is invariant.
constexpr double exhausted = 1e-14;
/// A value that magnifies errors more than this is at the mercy of rounding.
constexpr double worstCondition = 1e12;
/// With an error this far within the tolerance, the next map is first tried with a step less.
constexpr double ampleMargin = 0.03;
/// Over the later half of the warm-up. A map that grows by more needs few steps to be solved loosely.
constexpr double plainGain = 1.5;
/// In a crowd: by how much the slowest mode fades while the map is watched, as a logarithm; and the share of
/// that rate from which the map counts as fading too. A growing solution would have to start a thousand times
/// weaker than the rest to go unseen.
constexpr double watchedFading = 10.0;
constexpr double fadingShare = 0.7;

Eigen::Map<Eigen::VectorXd> vectorAt(std::vector<double>& vectors, std::size_t index, std::size_t size) {
    return {&vectors[index * size], static_cast<Eigen::Index>(size)};
}

} // namespace

double Arnoldi::hessenberg(std::size_t row, std::size_t column) const {
    return hessenberg_[column * (column + 3) / 2 + row];
}

void Arnoldi::start(const PeriodMap& map) {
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
}

/// Returns by how much the first vector grew.
double Arnoldi::advance(const PeriodMap& map, int periods) {
    double gain = 1.0;
    for (int period = 0; period < periods; ++period) {
        map.apply(std::span(basis_).first(size_), std::span(basis_).subspan(size_, size_));
        const double length = vectorAt(basis_, 1, size_).norm();
        vectorAt(basis_, 0, size_) = vectorAt(basis_, 1, size_) * (1.0 / length);
        gain *= length;
    }
    return gain;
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
std::vector<Complex> Arnoldi::ritzValues(double tolerance) {
    // More are needed where rounding is magnified.
    constexpr std::size_t fewSteps = 8;
    if (!std::isfinite(hessenberg(steps_ - 1, steps_ - 1))) {
        return {};
    }
    square_.reset(steps_);
    for (std::size_t column = 0; column < steps_; ++column) {
        for (std::size_t row = 0; row < std::min(column + 2, steps_); ++row) {
            square_.at(row, column) = hessenberg(row, column);
        }
    }
    std::vector<Complex> values = square_.takeEigenvalues(
        steps_ <= fewSteps ? 1e-3 * tolerance : std::numeric_limits<double>::epsilon());
    std::ranges::sort(values, std::greater(), [](Complex value) { return std::norm(value); });
    return values;
}

/// Hyman's recurrence, from a last entry of 1. Returns the vector's length.
double Arnoldi::ritzVector(Complex value) {
    // Each entry holds its row's sum until it is worked out.
    ritzVector_.assign(steps_, 0.0);
    Complex entry = 1.0;
    double squares = 1.0;
    for (std::size_t column = steps_ - 1; column > 0; --column) {
        const double* entries = &hessenberg_[column * (column + 3) / 2];
        for (std::size_t row = 0; row <= column; ++row) {
            ritzVector_[row] += entries[row] * entry;
        }
        const Complex sum = std::exchange(ritzVector_[column], entry);
        entry = (value * entry - sum) * (1.0 / entries[-1]);
        squares += std::norm(entry);
    }
    ritzVector_[0] = entry;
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
        const double leeway = accuracy.looseness * std::abs(size - 1.0);
        if (size + error >= accuracy.share * largest) {
            worst = std::max(worst, error / (accuracy.tolerance * largest + leeway));
            spectrum.converged = i + 1;
        }
        if (accuracy.crowdFading > 0.0 || (size > 1.0 && error < leeway)) {
            break;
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
    start(map);
    advance(map, accuracy.warmUp - accuracy.warmUp / 2);
    const bool grows = advance(map, accuracy.warmUp / 2) > plainGain && accuracy.looseness > 0.0;
    if (accuracy.crowdFading > 0.0 && !grows) {
        const int third = static_cast<int>(watchedFading / (3.0 * accuracy.crowdFading)) + 1;
        advance(map, 2 * third - accuracy.warmUp);
        if (const double growth = std::log(advance(map, third)) / third;
            growth < -fadingShare * accuracy.crowdFading) {
            return Spectrum{.values = {std::exp(growth)}};
        }
    }
    return converge(map, accuracy, expectedSteps_.at(grows ? 1 : 0), stop);
}

std::optional<Spectrum> Arnoldi::converge(const PeriodMap& map, const Accuracy& accuracy,
                                          std::size_t& expected, const std::stop_token& stop) {
    const std::size_t limit =
        std::min(mostSteps, static_cast<std::size_t>(std::sqrt(mostWork / static_cast<double>(size_))));
    std::size_t check = std::clamp(expected, fewestSteps, limit);
    while (!stop.stop_requested()) {
        const bool more = extend(map);
        if (more && steps_ < check) {
            continue;
        }
        Spectrum spectrum{.values = ritzValues(accuracy.tolerance)};
        if (spectrum.values.empty() || !(std::norm(spectrum.values.front()) > 0.0)) {
            break;
        }
        if (const double error = judge(spectrum, accuracy); error <= 1.0) {
            expected = error < ampleMargin ? steps_ - 1 : steps_;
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
