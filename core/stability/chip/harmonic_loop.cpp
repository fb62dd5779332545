#include "core/stability/chip/harmonic_loop.h"

#include "core/base/random.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;
using Eigen::VectorXcd;

/// These keep one frequency's work to a fraction of a second.
constexpr double maxRows = 700.0;
constexpr double maxEdgeTerms = 3e7;
constexpr Index maxKrylovSize = 120;
/// Eigenvalues are found to `accuracy` down to this size of the locus, and roughly below.
constexpr double faintLocus = 0.5;
constexpr double accuracy = 1e-7;
/// In steps of the plant's nodes; and the fewest steps, which follow the delays.
constexpr double nodesPerStep = 4.0;
constexpr double leastSteps = 5.0;

/// The highest p that is kept in full: `harmonics` past all that the averaged loop needs.
double lastOrder(const AveragedLoop& mean, int harmonics, double depth) {
    const double reach = std::max(mean.reach(depth), mean.plant().structure().highestResonance());
    return harmonics + std::ceil(reach / repeatFrequency(mean));
}

/// The matrix within a Krylov space, by Arnoldi's method. The receptance falls with p², so that few
/// eigenvalues are above `faint`; the product of the subdiagonal bounds the error in those.
std::optional<MatrixXcd> project(const MatrixXcd& matrix, const VectorXcd& start, double faint) {
    const Index most = std::min(matrix.rows(), maxKrylovSize);
    MatrixXcd basis(matrix.rows(), most);
    MatrixXcd hessenberg = MatrixXcd::Zero(most, most);
    basis.col(0) = start;
    double error = 1.0;
    for (Index size = 1;; ++size) {
        VectorXcd next = matrix * basis.col(size - 1);
        const double before = next.norm();
        for (int pass = 0; pass < 2; ++pass) {
            const VectorXcd shares = basis.leftCols(size).adjoint() * next;
            next.noalias() -= basis.leftCols(size) * shares;
            hessenberg.col(size - 1).head(size) += shares;
        }
        const double rest = next.norm();
        error *= rest / faint;
        if (error < accuracy || rest <= accuracy * accuracy * before || size == matrix.rows()) {
            return MatrixXcd(hessenberg.topLeftCorner(size, size));
        }
        if (size == most) {
            return std::nullopt;
        }
        hessenberg(size, size - 1) = rest;
        basis.col(size) = next / rest;
    }
}

} // namespace

double repeatFrequency(const AveragedLoop& loop) {
    const Edges& edges = loop.plant().edges();
    return edges.cutter().even ? loop.lobeSpacing() : loop.lobeSpacing() / edges.count();
}

/// T_o[p,q] = G(iω + ipΩ) C_(p−q) Σ_j e^(i(p−q)ψ_j) (1 − e^(−iτ_j(ω + qΩ))), one block for each direction.
class HarmonicLoop::Matrix {
public:
    Matrix(const AveragedLoop& loop, int harmonics, double depth)
        : mean(loop),
          repeat(repeatFrequency(loop)),
          faint(faintLocus / depth),
          orders(2 * static_cast<Index>(lastOrder(loop, harmonics, depth)) + 2) {
        for (const Direction direction : {Direction::X, Direction::Y}) {
            if (loop.plant().structure().moves(direction)) {
                directions_.push_back(static_cast<std::size_t>(direction));
            }
        }
        fillForce(harmonics);
        Random random(1);
        start.resize(force_.rows());
        for (Complex& entry : start) {
            entry =
                std::polar(1.0 / std::sqrt(static_cast<double>(start.size())), random.uniform(0.0, twoPi));
        }
        if (!cutter().even) {
            fillPlaces();
        }
    }

    /// p, of a row or column.
    [[nodiscard]] double order(Index index) const {
        const Index p = index % orders - orders / 2;
        return static_cast<double>(p);
    }

    [[nodiscard]] Complex factor(double omega) const {
        return cutter().even ? mean.regeneration({0.0, omega}) / (2.0 * mean.meanGain()) : 1.0;
    }

    /// Without `factor`.
    [[nodiscard]] MatrixXcd at(double omega) const {
        VectorXcd response(force_.rows());
        for (Index row = 0; row < orders; ++row) {
            // Fading the outermost rows keeps the loci exactly periodic, and so real at both ends.
            const double place = omega / repeat + order(row);
            const double weight = std::clamp(0.5 * static_cast<double>(orders) - std::abs(place), 0.0, 1.0);
            const auto receptance = mean.plant().structure().receptance({0.0, place * repeat});
            for (std::size_t block = 0; block < directions_.size(); ++block) {
                response(static_cast<Index>(block) * orders + row) = weight * receptance[directions_[block]];
            }
        }
        MatrixXcd matrix = response.asDiagonal() * force_;
        if (!cutter().even) {
            const MatrixXcd sums = edgeSums(omega);
            for (Index row = 0; row < matrix.rows(); row += orders) {
                for (Index column = 0; column < matrix.cols(); column += orders) {
                    matrix.block(row, column, orders, orders).array() *= sums.array();
                }
            }
        }
        return matrix;
    }

    /// I + T_o, factored.
    [[nodiscard]] Eigen::PartialPivLU<MatrixXcd> closed(double omega, double depth) const {
        MatrixXcd matrix = at(omega) * (depth * factor(omega));
        matrix.diagonal().array() += 1.0;
        return Eigen::PartialPivLU<MatrixXcd>(matrix);
    }

    const AveragedLoop& mean;
    double repeat;
    double faint;
    Index orders;
    VectorXcd start;

private:
    [[nodiscard]] const Cutter& cutter() const { return mean.plant().edges().cutter(); }

    void fillForce(int harmonics) {
        const double edges = mean.plant().edges().count();
        const std::vector<ForceMatrix> force =
            forceHarmonics(cutter(), cutter().even ? static_cast<int>(edges) : 1, harmonics);
        const double gain = cutter().even ? 2.0 * mean.meanGain() : mean.meanGain() / edges;
        const Index size = orders * std::ssize(directions_);
        force_ = MatrixXcd::Zero(size, size);
        const auto direction = [&](Index index) {
            return directions_[static_cast<std::size_t>(index / orders)];
        };
        for (Index column = 0; column < size; ++column) {
            for (Index row = 0; row < size; ++row) {
                const Index n = row % orders - column % orders;
                if (std::abs(n) <= harmonics) {
                    const Complex entry =
                        force[static_cast<std::size_t>(std::abs(n))][direction(row)][direction(column)];
                    force_(row, column) = gain * (n < 0 ? std::conj(entry) : entry);
                }
            }
        }
    }

    void fillPlaces() {
        places_.resize(orders, std::ssize(cutter().pitches));
        double angle = 0.0;
        for (Index edge = 0; edge < places_.cols(); ++edge) {
            for (Index row = 0; row < orders; ++row) {
                places_(row, edge) = std::polar(1.0, order(row) * angle);
            }
            angle += cutter().pitches[static_cast<std::size_t>(edge)];
        }
    }

    /// The sum over j, in which e^(−iq(ψ_j + τ_j Ω)) is e^(−iqψ_(j+1)).
    [[nodiscard]] MatrixXcd edgeSums(double omega) const {
        MatrixXcd chips(places_.cols(), orders);
        for (Index edge = 0; edge < places_.cols(); ++edge) {
            const Complex lag =
                std::polar(1.0, -omega / repeat * cutter().pitches[static_cast<std::size_t>(edge)]);
            chips.row(edge) =
                places_.col(edge).adjoint() - lag * places_.col((edge + 1) % places_.cols()).adjoint();
        }
        return places_ * chips;
    }

    std::vector<std::size_t> directions_;
    MatrixXcd force_;
    MatrixXcd places_; ///< e^(ipψ_j), if the pitch is uneven
};

HarmonicLoop::HarmonicLoop(const AveragedLoop& mean, int harmonics, double depth)
    : matrix_(std::make_unique<Matrix>(mean, harmonics, depth)) {}

HarmonicLoop::~HarmonicLoop() = default;

bool HarmonicLoop::fits(const AveragedLoop& mean, int harmonics, double depth) {
    const double orders = 2.0 * lastOrder(mean, harmonics, depth) + 2.0;
    const Edges& edges = mean.plant().edges();
    return orders * static_cast<double>(mean.plant().branches()) <= maxRows &&
           (edges.cutter().even || orders * orders * edges.count() <= maxEdgeTerms);
}

std::vector<double> HarmonicLoop::frequencies() const {
    const std::vector<Plant::Node>& nodes = matrix_->mean.plant().nodes();
    const double last = 0.5 * matrix_->repeat;
    std::vector<double> found{0.0};
    while (found.back() < last) {
        double step = last / leastSteps;
        for (Index row = 0; row < matrix_->orders; ++row) {
            const double omega = std::abs(found.back() + matrix_->order(row) * matrix_->repeat);
            const auto next = std::ranges::upper_bound(nodes, omega, {}, &Plant::Node::omega);
            if (next != nodes.end()) {
                step = std::min(step, nodesPerStep * (next->omega - std::prev(next)->omega));
            }
        }
        // No sliver is left at the end.
        const double left = last - found.back();
        found.push_back(left <= step ? last : found.back() + std::min(step, 0.5 * left));
    }
    return found;
}

std::optional<Spectrum> HarmonicLoop::spectrum(double omega) const {
    const std::optional<MatrixXcd> small = project(matrix_->at(omega), matrix_->start, matrix_->faint);
    if (!small) {
        return std::nullopt;
    }
    Eigen::ComplexSchur<MatrixXcd> schur(small->rows());
    schur.computeFromHessenberg(*small, MatrixXcd(), false);
    if (schur.info() != Eigen::Success) {
        return std::nullopt;
    }
    const VectorXcd values = schur.matrixT().diagonal();
    return Spectrum{omega, matrix_->factor(omega), {values.begin(), values.end()}};
}

Complex HarmonicLoop::logDeterminant(double omega, double depth) const {
    const Eigen::PartialPivLU<MatrixXcd> factors = matrix_->closed(omega, depth);
    Complex sum(0.0, factors.permutationP().determinant() < 0 ? pi : 0.0);
    for (const Complex pivot : factors.matrixLU().diagonal()) {
        sum += std::log(pivot);
    }
    return sum;
}

/// Inverse iteration: at a crossing the closed loop is singular but for the crossing's own error.
double HarmonicLoop::chatterFrequency(const Crossing& crossing) const {
    constexpr int iterations = 4;
    const Eigen::PartialPivLU<MatrixXcd> factors =
        matrix_->closed(crossing.locusOmega, (1.0 + accuracy) * crossing.depth);
    VectorXcd motion = matrix_->start;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        const VectorXcd next = factors.solve(motion);
        motion = next.normalized();
    }
    Index strongest = 0;
    motion.cwiseAbs2().maxCoeff(&strongest);
    return std::abs(crossing.locusOmega + matrix_->order(strongest) * matrix_->repeat);
}

} // namespace chatter::chip
