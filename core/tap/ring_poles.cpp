#include "core/tap/ring_poles.h"

#include "core/base/units.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <complex>
#include <tuple>
#include <utility>

namespace chatter::tap {
namespace {

/// Columns for what lies outside the lines, and for the rest of the blow: two samples, and a drift.
constexpr Eigen::Index smoothColumns = 3;
/// Keeps two poles that meet from cancelling each other with huge amplitudes.
constexpr double poleRidge = 1e-9;

/// The weighted lines as real rows: all real parts, then all imaginary parts.
struct PoleProblem {
    const RingLines* lines = nullptr;
    Eigen::ArrayXd roots; ///< of the weights
    Eigen::MatrixXd values;
};

/// The best amplitudes for given poles.
struct Projection {
    Eigen::MatrixXd shapes;  ///< a cosine and a sine for each pole, then the smooth columns
    Eigen::MatrixXd slopes;  ///< the same two, multiplied by time
    Eigen::MatrixXd inverse; ///< of the shapes' products
    Eigen::MatrixXd amplitudes;
    Eigen::MatrixXd error;
    double cost = 0.0;
};

Projection project(const std::vector<Pole>& poles, const PoleProblem& problem) {
    const RingLines& lines = *problem.lines;
    const Eigen::Index rows = problem.roots.size();
    const Eigen::Index count = 2 * std::ssize(poles);
    Projection found;
    found.shapes.resize(2 * rows, count + smoothColumns);
    found.slopes.resize(2 * rows, count);
    const auto put = [&](Eigen::MatrixXd& matrix, Eigen::Index row, Eigen::Index column, double real,
                         double imag) {
        matrix(row, column) = problem.roots[row] * real;
        matrix(rows + row, column) = problem.roots[row] * imag;
    };
    const auto putPair = [&](Eigen::MatrixXd& matrix, Eigen::Index row, Eigen::Index column,
                             std::complex<double> up, std::complex<double> down) {
        put(matrix, row, column, up.real() + down.real(), up.imag() + down.imag());
        put(matrix, row, column + 1, down.imag() - up.imag(), up.real() - down.real());
    };
    // The sum of a geometric series, spared the library's slow care for infinities.
    const auto series = [](std::complex<double> ratio) {
        return std::conj(1.0 - ratio) * (1.0 / std::norm(1.0 - ratio));
    };
    for (Eigen::Index column = 0; const Pole& pole : poles) {
        const std::complex<double> turn = std::exp(std::complex(-pole.decay, pole.omega) / lines.rateHz);
        for (Eigen::Index row = 0; row < rows; ++row) {
            const std::complex<double> up = series(turn * lines.delay[row]);
            const std::complex<double> down = series(std::conj(turn) * lines.delay[row]);
            putPair(found.shapes, row, column, up, down);
            putPair(found.slopes, row, column, up * (up - 1.0), down * (down - 1.0));
        }
        column += 2;
    }
    for (Eigen::Index row = 0; row < rows; ++row) {
        const std::complex<double> drift = series(lines.delay[row]);
        put(found.shapes, row, count, 1.0, 0.0);
        put(found.shapes, row, count + 1, lines.delay[row].real(), lines.delay[row].imag());
        put(found.shapes, row, count + 2, drift.real(), drift.imag());
    }
    const Eigen::Index size = found.shapes.cols();
    Eigen::MatrixXd products = Eigen::MatrixXd::Zero(size, size);
    products.selfadjointView<Eigen::Lower>().rankUpdate(found.shapes.transpose());
    products.diagonal() *= 1.0 + poleRidge;
    found.inverse = products.ldlt().solve(Eigen::MatrixXd::Identity(size, size));
    found.amplitudes = found.inverse * (found.shapes.transpose() * problem.values);
    found.error = problem.values - found.shapes * found.amplitudes;
    found.cost = found.error.squaredNorm();
    return found;
}

/// Gauss and Newton's equations for each pole's decay and frequency, with Kaufman's slopes.
std::pair<Eigen::MatrixXd, Eigen::VectorXd> poleEquations(const Projection& at, double rateHz) {
    const Eigen::Index size = at.slopes.cols();
    const Eigen::MatrixXd mixed = at.shapes.transpose() * at.slopes;
    Eigen::MatrixXd own = Eigen::MatrixXd::Zero(size, size);
    own.selfadjointView<Eigen::Lower>().rankUpdate(at.slopes.transpose());
    const Eigen::MatrixXd free =
        Eigen::MatrixXd(own.selfadjointView<Eigen::Lower>()) - mixed.transpose() * at.inverse * mixed;
    const Eigen::MatrixXd pulls = at.slopes.transpose() * at.error;
    Eigen::MatrixXd curvature = Eigen::MatrixXd::Zero(size, size);
    Eigen::VectorXd pull = Eigen::VectorXd::Zero(size);
    Eigen::MatrixXd chain = Eigen::MatrixXd::Zero(size, size);
    for (Eigen::Index strike = 0; strike < at.error.cols(); ++strike) {
        for (Eigen::Index index = 0; index < size; index += 2) {
            const double real = at.amplitudes(index, strike) / rateHz;
            const double imag = at.amplitudes(index + 1, strike) / rateHz;
            chain.block<2, 2>(index, index) << -real, -imag, -imag, real;
        }
        curvature += chain.transpose() * free * chain;
        pull += chain.transpose() * pulls.col(strike);
    }
    return {curvature, pull};
}

std::vector<Pole> movedPoles(std::vector<Pole> poles, const Eigen::VectorXd& step, const RingLines& lines) {
    constexpr double leastDecay = 0.05; // 1/s
    const double spacing = twoPi * lines.spacingHz();
    for (Eigen::Index index = 0; Pole & pole : poles) {
        const double aside = pole.decay + spacing;
        pole.omega = std::clamp(pole.omega + std::clamp(step[index + 1], -aside, aside), 0.5 * spacing,
                                twoPi * lines.hz(lines.values.rows()) + aside);
        pole.decay = std::clamp(pole.decay + std::clamp(step[index], -0.7 * pole.decay, aside), leastDecay,
                                pole.omega);
        index += 2;
    }
    return poles;
}

PoleFit describedFit(std::vector<Pole> poles, const Projection& at, const Eigen::MatrixXd& curvature,
                     const PoleProblem& problem) {
    const RingLines& lines = *problem.lines;
    const Eigen::Index size = curvature.rows();
    // A line's variance is shared between its real and its imaginary part.
    const Eigen::VectorXd variances =
        0.5 * curvature.ldlt().solve(Eigen::MatrixXd::Identity(size, size)).diagonal();
    for (Eigen::Index index = 0; Pole & pole : poles) {
        const Eigen::MatrixXd own = at.amplitudes.middleRows(index, 2);
        const Eigen::Matrix2d spread = at.inverse.block<2, 2>(index, index);
        pole.need = (own.transpose() * spread.inverse() * own).trace();
        pole.decayError = variances[index] > 0.0 ? std::sqrt(variances[index]) : HUGE_VAL;
        // The series above runs for ever, and the record does not.
        const double cutOff =
            std::abs(1.0 - std::exp(std::complex(-pole.decay, pole.omega) / lines.spacingHz()));
        pole.amplitudes = own.colwise().norm().transpose() * (2.0 / cutOff);
        index += 2;
    }
    const Eigen::Index rows = problem.roots.size();
    Eigen::MatrixXcd error(rows, at.error.cols());
    error.real() = at.error.topRows(rows).array().colwise() / problem.roots;
    error.imag() = at.error.bottomRows(rows).array().colwise() / problem.roots;
    return {std::move(poles), std::move(error), at.cost};
}

} // namespace

double powerOf(const Pole& pole, double omega, const RingLines& lines) {
    const double within = -std::expm1(-pole.decay / lines.spacingHz());
    const double sum = 0.5 * lines.rateHz / std::hypot(pole.decay / within, omega - pole.omega);
    return pole.amplitudes.square().sum() * sum * sum;
}

PoleFit fitPoles(std::vector<Pole> poles, const RingLines& lines, const Eigen::ArrayXd& weights, int steps) {
    constexpr double worthAStep = 0.5; // of the cost, in which noise gives each line 1
    constexpr int mostTries = 5;
    PoleProblem problem{&lines, weights.sqrt(), Eigen::MatrixXd(2 * weights.size(), lines.values.cols())};
    problem.values << (lines.values.real().array().colwise() * problem.roots).matrix(),
        (lines.values.imag().array().colwise() * problem.roots).matrix();
    Projection at = project(poles, problem);
    if (poles.empty()) {
        return describedFit({}, at, {}, problem);
    }
    auto [curvature, pull] = poleEquations(at, lines.rateHz);
    double caution = 1e-3;
    for (int step = 0, tries = 0; step < steps && tries < mostTries;) {
        Eigen::MatrixXd careful = curvature;
        careful.diagonal() *= 1.0 + caution;
        const Eigen::VectorXd move = careful.ldlt().solve(pull);
        if (!(move.dot(pull) > 0.1 * worthAStep)) {
            break;
        }
        std::vector<Pole> moved = movedPoles(poles, move, lines);
        Projection next = project(moved, problem);
        const double gain = at.cost - next.cost;
        if (!(gain > 0.0)) {
            caution = std::max(10.0 * caution, 0.03);
            ++tries;
            continue;
        }
        poles = std::move(moved);
        at = std::move(next);
        std::tie(curvature, pull) = poleEquations(at, lines.rateHz);
        caution /= 5.0;
        step = gain < worthAStep ? steps : step + 1;
    }
    return describedFit(std::move(poles), at, curvature, problem);
}

} // namespace chatter::tap
