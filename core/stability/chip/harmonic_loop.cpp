#include "core/stability/chip/harmonic_loop.h"

#include "core/base/random.h"
#include "core/stability/chip/krylov.h"
#include "core/stability/chip/toeplitz.h"
#include "core/stability/complex_math.h"

#include <Eigen/LU>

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
/// In steps of the plant's nodes; and the fewest steps, which follow the delays.
constexpr double nodesPerStep = 4.0;
constexpr double leastSteps = 5.0;

/// The highest p that is kept in full: `harmonics` past all that the averaged loop needs.
double lastOrder(const AveragedLoop& mean, int harmonics, double depth) {
    const double reach = std::max(mean.reach(depth), mean.plant().structure().highestResonance());
    return harmonics + std::ceil(reach / repeatFrequency(mean));
}

void scale(ForceMatrix& matrix, Complex factor) {
    for (auto& row : matrix) {
        std::ranges::transform(row, row.begin(), [factor](Complex entry) { return factor * entry; });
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
    Matrix(const AveragedLoop& loop, int harmonics, double depth, double faintLocus)
        : mean(loop),
          repeat(repeatFrequency(loop)),
          faint(faintLocus / depth),
          orders(2 * static_cast<Index>(lastOrder(loop, harmonics, depth)) + 2) {
        for (const Direction direction : cutter().directions()) {
            directions_.push_back(indexOf(direction));
        }
        fillForce(harmonics, depth);
        fillTerms();
        Random random(1);
        start.resize(orders * std::ssize(directions_));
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

    [[nodiscard]] Complex factor(double omega) const { return damping_.empty() ? sharedTurn(omega) : 1.0; }

    /// Of the loop without `factor`.
    [[nodiscard]] std::optional<Krylov> krylov(double omega) {
        const VectorXcd from = startAt(omega);
        if (!transforms()) {
            return Krylov::of(
                [matrix = at(omega)](std::span<const Complex> vector, std::span<Complex> image) {
                    VectorXcd::Map(image.data(), matrix.rows()).noalias() =
                        matrix * VectorXcd::Map(vector.data(), matrix.rows());
                },
                from, faint);
        }
        const VectorXcd response = responseAt(omega);
        const std::vector<std::vector<Complex>> weights = weightsAt(omega);
        return Krylov::of(
            [&](std::span<const Complex> vector, std::span<Complex> image) {
                std::ranges::fill(image, 0.0);
                for (std::size_t term = 0; term < terms_.size(); ++term) {
                    terms_[term].addForce(vector, weights[term], image);
                }
                std::ranges::transform(image, response, image.begin(), product);
            },
            from, faint);
    }

    /// Whether it acts through Fourier transforms, and need not be written out.
    [[nodiscard]] bool transforms() const { return !terms_.empty(); }

    /// Without `factor`.
    [[nodiscard]] MatrixXcd at(double omega) {
        if (force_.size() == 0) {
            force_ = coupling(stiffness_);
        }
        const VectorXcd response = responseAt(omega);
        MatrixXcd matrix = response.asDiagonal() * force_;
        if (!cutter().even) {
            const MatrixXcd sums = edgeSums(omega);
            for (Index row = 0; row < matrix.rows(); row += orders) {
                for (Index column = 0; column < matrix.cols(); column += orders) {
                    matrix.block(row, column, orders, orders).array() *= sums.array();
                }
            }
        }
        if (!damping_.empty()) {
            const VectorXcd rates = VectorXcd::NullaryExpr(
                matrix.cols(), [&](Index column) { return Complex(0.0, omega + order(column) * repeat); });
            matrix =
                sharedTurn(omega) * matrix + response.asDiagonal() * coupling(damping_) * rates.asDiagonal();
        }
        return matrix;
    }

    /// I + T_o.
    [[nodiscard]] MatrixXcd closed(double omega, double depth) {
        MatrixXcd matrix = at(omega) * (depth * factor(omega));
        matrix.diagonal().array() += 1.0;
        return matrix;
    }

    const AveragedLoop& mean;
    double repeat;
    double faint;
    Index orders;
    VectorXcd start;

private:
    [[nodiscard]] const Cutter& cutter() const { return mean.plant().edges().cutter(); }

    [[nodiscard]] VectorXcd responseAt(double omega) const {
        VectorXcd response(start.size());
        for (Index row = 0; row < orders; ++row) {
            // Fading the outermost rows keeps the loci exactly periodic, and so real at both ends.
            const double place = omega / repeat + order(row);
            const double weight = std::clamp(0.5 * static_cast<double>(orders) - std::abs(place), 0.0, 1.0);
            const auto receptance = mean.plant().structure().receptance({0.0, place * repeat});
            for (std::size_t block = 0; block < directions_.size(); ++block) {
                response(static_cast<Index>(block) * orders + row) = weight * receptance[directions_[block]];
            }
        }
        return response;
    }

    void setStiffness(std::vector<ForceMatrix> harmonics, double gain) {
        stiffness_ = std::move(harmonics);
        for (ForceMatrix& harmonic : stiffness_) {
            scale(harmonic, gain);
        }
    }

    /// One for all teeth or one for each, and then the damping.
    void fillTerms() {
        constexpr std::size_t mostTeeth = 16;
        const std::size_t teeth = cutter().even ? 1 : cutter().pitches.size();
        if (teeth > mostTeeth) {
            return;
        }
        for (const double angle : std::span(cutter().positions).first(teeth)) {
            std::vector<ForceMatrix> own = stiffness_;
            for (std::size_t k = 0; k < own.size(); ++k) {
                scale(own[k], std::polar(1.0, static_cast<double>(k) * angle));
            }
            terms_.emplace_back(own, directions_, static_cast<std::size_t>(orders));
        }
        if (!damping_.empty()) {
            terms_.emplace_back(damping_, directions_, static_cast<std::size_t>(orders));
        }
    }

    /// For each term, what turns the motion into the chip or the velocity.
    [[nodiscard]] std::vector<std::vector<Complex>> weightsAt(double omega) const {
        std::vector<std::vector<Complex>> weights(terms_.size());
        for (Index row = 0; row < orders; ++row) {
            for (std::size_t tooth = 0; !cutter().even && tooth < cutter().pitches.size(); ++tooth) {
                weights[tooth].push_back(
                    1.0 - std::polar(1.0, -(omega / repeat + order(row)) * cutter().pitches[tooth]));
            }
            if (!damping_.empty()) {
                weights.back().emplace_back(0.0, omega + order(row) * repeat);
            }
        }
        if (!damping_.empty() && cutter().even) {
            weights.front().assign(static_cast<std::size_t>(orders), sharedTurn(omega));
        }
        return weights;
    }

    /// At each end of the contour it is a real motion, so that even rough eigenvalues come in pairs there.
    [[nodiscard]] VectorXcd startAt(double omega) const {
        const Index skipped = omega == 0.0 ? 1 : 0;
        VectorXcd from = VectorXcd::Zero(start.size());
        for (Index first = 0; first < start.size(); first += orders) {
            const auto own = start.segment(first + skipped, orders - skipped);
            from.segment(first + skipped, orders - skipped) = own + own.reverse().conjugate();
        }
        return from.normalized();
    }

    [[nodiscard]] Complex sharedTurn(double omega) const {
        return cutter().even ? mean.regeneration({0.0, omega}) / (2.0 * mean.meanGain()) : 1.0;
    }

    void fillForce(int harmonics, double depth) {
        const double edges = mean.plant().edges().count();
        const int stride = cutter().even ? cutter().edges : 1;
        const double gain = cutter().even ? 2.0 * mean.meanGain() : mean.meanGain() / edges;
        if (cutter().contact != ContactKind::Teeth) {
            setStiffness(forceHarmonics(cutter(), stride, harmonics), gain);
            return;
        }
        ToothHarmonics tooth = toothHarmonics(cutter(), slicesOf(cutter(), {0.0, depth}), stride, harmonics);
        setStiffness(std::move(tooth.stiffness), gain / depth);
        if (cutter().law.damping > 0.0) {
            for (std::size_t k = 0; k < tooth.damping.size(); ++k) {
                Complex teeth;
                for (const double position : cutter().positions) {
                    teeth += std::polar(1.0, static_cast<double>(k) * stride * position);
                }
                scale(tooth.damping[k], teeth / (depth * angularSpeed(mean.speedRpm())));
            }
            damping_ = std::move(tooth.damping);
        }
    }

    [[nodiscard]] MatrixXcd coupling(std::span<const ForceMatrix> harmonics) const {
        const Index size = orders * std::ssize(directions_);
        MatrixXcd matrix = MatrixXcd::Zero(size, size);
        const auto direction = [&](Index index) {
            return directions_[static_cast<std::size_t>(index / orders)];
        };
        for (Index column = 0; column < size; ++column) {
            for (Index row = 0; row < size; ++row) {
                if (const Index n = row % orders - column % orders; std::abs(n) < std::ssize(harmonics)) {
                    const Complex entry =
                        harmonics[static_cast<std::size_t>(std::abs(n))][direction(row)][direction(column)];
                    matrix(row, column) = n < 0 ? std::conj(entry) : entry;
                }
            }
        }
        return matrix;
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
    std::vector<ForceMatrix> stiffness_;
    std::vector<ForceMatrix> damping_; ///< empty if there is none
    std::vector<Toeplitz> terms_;
    MatrixXcd force_;  ///< the stiffness written out, once that is needed
    MatrixXcd places_; ///< e^(ipψ_j), if the pitch is uneven
};

HarmonicLoop::HarmonicLoop(const AveragedLoop& mean, int harmonics, double depth, double faintLocus)
    : matrix_(std::make_unique<Matrix>(mean, harmonics, depth, faintLocus)) {}

HarmonicLoop::~HarmonicLoop() = default;

bool HarmonicLoop::fits(const AveragedLoop& mean, int harmonics, double depth) {
    const double orders = 2.0 * lastOrder(mean, harmonics, depth) + 2.0;
    const Edges& edges = mean.plant().edges();
    return orders * static_cast<double>(edges.cutter().directions().size()) <= maxRows &&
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
    const std::optional<Krylov> space = matrix_->krylov(omega);
    std::vector<Complex> values = space ? space->eigenvalues() : std::vector<Complex>();
    if (values.empty()) {
        return std::nullopt;
    }
    return Spectrum{omega, matrix_->factor(omega), std::move(values)};
}

Complex HarmonicLoop::logDeterminant(double omega, double depth) const {
    if (const std::optional<Krylov> space = matrix_->transforms() ? matrix_->krylov(omega) : std::nullopt) {
        return space->logDeterminant(depth * matrix_->factor(omega));
    }
    const Eigen::PartialPivLU<MatrixXcd> factors(matrix_->closed(omega, depth));
    Complex sum(0.0, factors.permutationP().determinant() < 0 ? pi : 0.0);
    for (const Complex pivot : factors.matrixLU().diagonal()) {
        sum += std::log(pivot);
    }
    return sum;
}

int HarmonicLoop::strongestOrder(double omega, Complex locus) const {
    // Off the eigenvalue by a hair, so that nothing is quite singular.
    const Complex value = locus / ((1.0 + 1e-7) * matrix_->factor(omega));
    const std::optional<Krylov> space = matrix_->krylov(omega);
    VectorXcd motion;
    if (space) {
        motion = space->eigenvector(value);
    } else {
        MatrixXcd shifted = matrix_->at(omega) / -value;
        shifted.diagonal().array() += 1.0;
        motion = nullVector(shifted, matrix_->start);
    }
    Index strongest = 0;
    motion.cwiseAbs2().maxCoeff(&strongest);
    return static_cast<int>(matrix_->order(strongest));
}

double HarmonicLoop::chatterFrequency(const Crossing& crossing) const {
    return std::abs(crossing.locusOmega +
                    strongestOrder(crossing.locusOmega, -1.0 / crossing.depth) * matrix_->repeat);
}

} // namespace chatter::chip
