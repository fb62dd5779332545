#include "core/stability/chip/mean_loop.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <cmath>

namespace chatter::chip {
namespace {

/// Three eigenvalues of this size cannot turn the determinant by a quarter.
constexpr double quietLoop = 0.45;
constexpr double followedAngle = 0.7;
constexpr double mostFollowedPieces = 2e5;

double normOf(const ForceMatrix& matrix) {
    double squares = 0.0;
    for (const auto& row : matrix) {
        squares += std::norm(row[0]) + std::norm(row[1]) + std::norm(row[2]);
    }
    return std::sqrt(squares);
}

void addScaled(Complex factor, const ForceMatrix& matrix, ForceMatrix& sum) {
    for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t column = 0; column < 3; ++column) {
            sum[row][column] += factor * matrix[row][column].real();
        }
    }
}

} // namespace

MeanStiffness::MeanStiffness(const Edges& edges, double speedRpm, double depth)
    : edges_(edges), spin_(angularSpeed(speedRpm)), widestPitch_(edges.widestPitch()) {
    const Cutter& cutter = edges.cutter();
    const std::vector<Slice> slices = slicesOf(cutter, {0.0, depth});
    const std::size_t together = cutter.equalHelices() ? slices.size() : 1;
    for (std::size_t first = 0; first < slices.size(); first += together) {
        const ToothHarmonics mean = toothHarmonics(cutter, std::span(slices).subspan(first, together), 1, 0);
        layers_.push_back({slices[first].heights, mean.stiffness.front()});
        stiffnessBound_ += 2.0 * edges.count() * normOf(mean.stiffness.front());
        addScaled(edges.count() / spin_, mean.damping.front(), damping_);
    }
    dampingBound_ = normOf(damping_);
    for (std::size_t tooth = 0; tooth < cutter.twists.size(); ++tooth) {
        widestPitch_ = std::max(widestPitch_, cutter.pitchAt(tooth, depth));
    }
}

Complex MeanStiffness::regeneration(double omega, Interval heights) const {
    const Cutter& cutter = edges_.cutter();
    const double order = omega / spin_;
    if (cutter.equalHelices()) {
        return edges_.regeneration({0.0, order});
    }
    Complex sum = edges_.count();
    for (std::size_t tooth = 0; tooth < cutter.pitches.size(); ++tooth) {
        const double half = order * cutter.pitchSlope(tooth) * (heights.high - heights.low) / 2.0;
        sum -= (half == 0.0 ? 1.0 : std::sin(half) / half) *
               std::polar(1.0, -order * cutter.pitchAt(tooth, (heights.low + heights.high) / 2.0));
    }
    return sum;
}

ForceMatrix MeanStiffness::closed(double omega, const std::array<Complex, 3>& receptances) const {
    ForceMatrix sum{};
    addScaled({0.0, omega}, damping_, sum);
    for (const Layer& layer : layers_) {
        addScaled(regeneration(omega, layer.heights), layer.force, sum);
    }
    for (std::size_t row = 0; row < 3; ++row) {
        for (Complex& entry : sum[row]) {
            entry *= receptances[row];
        }
        sum[row][row] += 1.0;
    }
    return sum;
}

Complex determinantOf(const ForceMatrix& matrix) {
    const auto& [a, b, c] = matrix;
    return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

MeanLoop::MeanLoop(const Plant& plant, double speedRpm, double depth)
    : plant_(plant), stiffness_(plant.edges(), speedRpm, depth) {}

double MeanLoop::pieces(std::size_t node, double faint, double angle) const {
    const Plant::Node& here = plant_.nodes()[node];
    const Plant::Node& next = plant_.nodes()[node + 1];
    if (std::max(here.flexibility, next.flexibility) * stiffness_.bound(next.omega) < faint) {
        return 0.0;
    }
    return std::ceil((next.omega - here.omega) * stiffness_.longestDelay() / angle);
}

bool MeanLoop::fits() const {
    double all = 0.0;
    for (std::size_t node = 0; node + 1 < plant_.nodes().size(); ++node) {
        all += pieces(node, quietLoop, followedAngle);
    }
    return all <= mostFollowedPieces;
}

std::vector<double> MeanLoop::steps(double faint, double angle) const {
    const std::vector<Plant::Node>& nodes = plant_.nodes();
    std::vector<double> found{0.0};
    for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
        const int count = static_cast<int>(pieces(node, faint, angle));
        for (int piece = found.back() == nodes[node].omega ? 1 : 0; count > 0 && piece < count; ++piece) {
            found.push_back(std::lerp(nodes[node].omega, nodes[node + 1].omega, 1.0 * piece / count));
        }
        if (count > 0) {
            found.push_back(nodes[node + 1].omega);
        }
    }
    return found;
}

std::vector<double> MeanLoop::frequencies() const {
    return steps(quietLoop, followedAngle);
}

Complex MeanLoop::logDeterminant(double omega, double /*depth*/) const {
    const Complex value =
        determinantOf(stiffness_.closed(omega, plant_.structure().receptance({0.0, omega})));
    return {std::log(std::norm(value)) / 2.0, std::arg(value)};
}

std::vector<std::vector<NyquistPlot::Sample>> MeanLoop::loci() const {
    constexpr double drawnLoop = 0.2;
    constexpr double mostDrawn = 2e4;
    constexpr double drawnTurn = 0.15;
    if (!fits()) {
        return {};
    }
    const double coarser =
        std::max(1.0, static_cast<double>(frequencies().size()) * followedAngle / drawnTurn / mostDrawn);
    const std::size_t count = plant_.edges().cutter().directions().size();
    std::vector<std::vector<NyquistPlot::Sample>> found(count);
    for (const double omega : steps(drawnLoop, coarser * drawnTurn)) {
        const ForceMatrix closed = stiffness_.closed(omega, plant_.structure().receptance({0.0, omega}));
        const Eigen::MatrixXcd matrix =
            Eigen::MatrixXcd::NullaryExpr(3, 3, [&](Eigen::Index row, Eigen::Index column) {
                return closed.at(static_cast<std::size_t>(row)).at(static_cast<std::size_t>(column)) -
                       (row == column ? 1.0 : 0.0);
            });
        const Eigen::VectorXcd diagonal =
            Eigen::ComplexSchur<Eigen::MatrixXcd>(matrix, false).matrixT().diagonal();
        std::vector<Complex> values(diagonal.begin(), diagonal.end());
        std::ranges::sort(values, std::greater(), [](Complex value) { return std::norm(value); });
        values.resize(count);
        for (std::vector<NyquistPlot::Sample>& locus : found) {
            const Complex last = locus.empty() ? Complex() : locus.back().loop;
            const auto nearest =
                std::ranges::min_element(values, {}, [&](Complex value) { return std::norm(value - last); });
            locus.push_back({{0.0, omega}, *nearest});
            values.erase(nearest);
        }
    }
    return found;
}

} // namespace chatter::chip
