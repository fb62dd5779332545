#include "core/stability/floquet/arnoldi.h"

#include "core/base/random.h"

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

double magnitude(Complex value) {
    return std::sqrt(std::norm(value));
}

} // namespace

double Arnoldi::hessenberg(std::size_t row, std::size_t column) const {
    return m_hessenberg[column * (column + 3) / 2 + row];
}

void Arnoldi::start(const PeriodMap& map, int periods) {
    const std::size_t size = map.size();
    if (m_noise.size() < size) {
        Random random(1);
        m_noise.resize(size);
        std::ranges::generate(m_noise, [&] { return random.uniform(-1.0, 1.0); });
    }
    m_size = size;
    m_steps = 0;
    m_hessenberg.clear();
    m_basis.resize(std::max(m_basis.size(), 2 * size));
    // Backwards, so that the modes' states are the same on every mesh.
    vectorAt(m_basis, 0, size) = vectorAt(m_noise, 0, size).reverse();
    for (int period = 0; period < periods; ++period) {
        map.apply(std::span(m_basis).first(size), std::span(m_basis).subspan(size, size));
        vectorAt(m_basis, 0, size) = vectorAt(m_basis, 1, size) * (1.0 / vectorAt(m_basis, 1, size).norm());
    }
}

/// False once nothing is left to add.
bool Arnoldi::extend(const PeriodMap& map) {
    ++m_steps;
    m_basis.resize(std::max(m_basis.size(), (m_steps + 1) * m_size));
    map.apply(std::span(m_basis).subspan((m_steps - 1) * m_size, m_size),
              std::span(m_basis).subspan(m_steps * m_size, m_size));
    auto next = vectorAt(m_basis, m_steps, m_size);
    const std::size_t column = m_hessenberg.size();
    m_hessenberg.resize(column + m_steps + 1);
    const double image = next.norm();
    double left = image;
    // A second pass is needed only if the first cancelled many digits.
    constexpr double cancelled = 1e-2;
    for (int pass = 0; pass < 2 && (pass == 0 || left < cancelled * image); ++pass) {
        for (std::size_t row = 0; row < m_steps; ++row) {
            const double share = next.dot(vectorAt(m_basis, row, m_size));
            next -= share * vectorAt(m_basis, row, m_size);
            m_hessenberg[column + row] += share;
        }
        left = next.norm();
    }
    if (m_steps == m_size || !(left > exhausted * image)) {
        return false;
    }
    m_hessenberg.back() = left;
    next *= 1.0 / left;
    return true;
}

/// Empty if they cannot be had.
std::vector<Complex> Arnoldi::ritzValues() const {
    const auto steps = static_cast<Eigen::Index>(m_steps);
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(steps, steps);
    for (std::size_t column = 0; column < m_steps; ++column) {
        for (std::size_t row = 0; row < std::min(column + 2, m_steps); ++row) {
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
    values.reserve(m_steps);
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
    m_ritzVector.assign(m_steps, 1.0);
    double squares = 1.0;
    for (std::size_t row = m_steps - 1; row > 0; --row) {
        Complex sum = value * m_ritzVector[row];
        for (std::size_t column = row; column < m_steps; ++column) {
            sum -= hessenberg(row, column) * m_ritzVector[column];
        }
        m_ritzVector[row - 1] = sum / hessenberg(row, row - 1);
        squares += std::norm(m_ritzVector[row - 1]);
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
    return hessenberg(m_steps, m_steps - 1) / length * std::max(1.0, condition);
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
    spectrum.vectorReal.resize(m_size);
    spectrum.vectorImag.resize(m_size);
    for (std::size_t step = 0; step < m_steps; ++step) {
        const Complex share = m_ritzVector[step] / length;
        vectorAt(spectrum.vectorReal, 0, m_size) += share.real() * vectorAt(m_basis, step, m_size);
        vectorAt(spectrum.vectorImag, 0, m_size) += share.imag() * vectorAt(m_basis, step, m_size);
    }
}

std::optional<Spectrum> Arnoldi::solve(const PeriodMap& map, const Accuracy& accuracy,
                                       const std::stop_token& stop) {
    start(map, accuracy.share < 1.0 ? 1 : warmUpPeriods); // more would hide the small ones that are wanted
    const std::size_t limit =
        std::min(mostSteps, static_cast<std::size_t>(std::sqrt(mostWork / static_cast<double>(m_size))));
    std::size_t check = std::clamp(m_expectedSteps, fewestSteps, limit);
    while (!stop.stop_requested()) {
        const bool more = extend(map);
        if (more && m_steps < check) {
            continue;
        }
        Spectrum spectrum{.values = ritzValues()};
        if (spectrum.values.empty() || !(std::norm(spectrum.values.front()) > 0.0)) {
            break;
        }
        if (const double error = judge(spectrum, accuracy); error <= 1.0) {
            m_expectedSteps = error < ampleMargin ? m_steps - 1 : m_steps;
            if (accuracy.withVector) {
                addVector(spectrum);
            }
            return spectrum;
        }
        if (!more || m_steps == limit) {
            break;
        }
        check = std::min(limit, m_steps + 2 + m_steps / 5);
    }
    return std::nullopt;
}

} // namespace chatter::floquet
