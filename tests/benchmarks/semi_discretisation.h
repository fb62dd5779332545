// The baseline of the benchmarks of lobe charts, and how they are timed.
#pragma once

#include "core/base/parallel.h"
#include "core/process/engagement.h"
#include "core/stability/chart.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <numeric>
#include <random>

namespace chatter::test {

inline constexpr std::size_t timedCells = 400;
inline constexpr Eigen::Index plainSteps = 40;

/// Zeroth-order semi-discretisation after Insperger and Stépán, for even pitch, with a helix in slices. Only
/// displacements are kept of the past, and a step updates only the rows that change.
class SemiDiscretisation {
public:
    SemiDiscretisation(const Setup& setup, Eigen::Index steps) : m_cutter(cutterOf(setup)), m_steps(steps) {
        for (Eigen::Index step = 0; m_cutter.twists.empty() && step < steps; ++step) {
            m_couplings.push_back(coupling(step, 0.0));
        }
    }

    [[nodiscard]] double multiplier(OperatingPoint point) const {
        const auto n = static_cast<Eigen::Index>(m_cutter.modes.size());
        const Eigen::Index steps = m_steps;
        const double duration =
            m_cutter.pitches[0] / angularSpeed(point.speedRpm) / static_cast<double>(steps);
        // Velocities over natural frequencies, then displacements from the newest to the oldest.
        const Eigen::Index size = n * (steps + 2);
        Eigen::MatrixXd map = Eigen::MatrixXd::Identity(size, size);
        Eigen::MatrixXd now = map.topRows(2 * n);
        const Eigen::MatrixXd start = map;
        for (Eigen::Index step = 0; step < steps; ++step) {
            Eigen::MatrixXd rates = Eigen::MatrixXd::Zero(3 * n, 3 * n);
            rates.block(0, 2 * n, n, n) =
                point.depth * (m_couplings.empty() ? coupling(step, point.depth)
                                                   : m_couplings[static_cast<std::size_t>(step)]);
            rates.block(0, n, n, n) = -rates.block(0, 2 * n, n, n);
            for (Eigen::Index i = 0; i < n; ++i) {
                rates(i, i) = -2.0 * mode(i).dampingRatio * naturalFrequency(mode(i));
                rates(i, n + i) -= naturalFrequency(mode(i));
                rates(n + i, i) = naturalFrequency(mode(i));
            }
            const Eigen::MatrixXd flow = exponential(rates * duration);
            const Eigen::Index oldest = n * (steps + 1 - step);
            map.middleRows(oldest, n) = now.bottomRows(n);
            const Eigen::MatrixXd delayed =
                (start.middleRows(oldest, n) + start.middleRows(oldest - n, n)) / 2.0;
            now = flow.topLeftCorner(2 * n, 2 * n) * now + flow.topRightCorner(2 * n, n) * delayed;
        }
        map.topRows(2 * n) = now;
        return Eigen::EigenSolver<Eigen::MatrixXd>(map, false).eigenvalues().cwiseAbs().maxCoeff();
    }

private:
    [[nodiscard]] const Mode& mode(Eigen::Index i) const {
        return m_cutter.modes[static_cast<std::size_t>(i)];
    }
    [[nodiscard]] Eigen::Index axis(Eigen::Index i) const {
        return mode(i).direction == Direction::X ? 0 : 1;
    }

    /// A step holds at most about two radians, for which this is good to five digits.
    static Eigen::MatrixXd exponential(const Eigen::MatrixXd& matrix) {
        Eigen::MatrixXd term = Eigen::MatrixXd::Identity(matrix.rows(), matrix.cols());
        Eigen::MatrixXd sum = term;
        for (int order = 1; order <= 12; ++order) {
            term = term * matrix / order;
            sum += term;
        }
        return sum;
    }

    [[nodiscard]] Eigen::MatrixXd coupling(Eigen::Index step, double depth) const {
        const auto modes = static_cast<Eigen::Index>(m_cutter.modes.size());
        const Eigen::Matrix2d factors = meanFactors(step, depth * m_cutter.twist(0));
        Eigen::MatrixXd found(modes, modes);
        for (Eigen::Index i = 0; i < modes * modes; ++i) {
            found(i / modes, i % modes) = factors(axis(i / modes), axis(i % modes)) /
                                          (modalMass(mode(i / modes)) * naturalFrequency(mode(i / modes)));
        }
        return found;
    }

    /// The top of an edge trails its tip by `lag`.
    [[nodiscard]] Eigen::Matrix2d meanFactors(Eigen::Index step, double lag) const {
        constexpr int samples = 200;
        const int slices = lag == 0.0 ? 1 : 20;
        const int moments = samples / slices;
        Eigen::Matrix2d sum = Eigen::Matrix2d::Zero();
        for (std::size_t tooth = 0; tooth < m_cutter.pitches.size(); ++tooth) {
            for (int sample = 0; sample < samples; ++sample) {
                const double share = (static_cast<double>(step) + (sample % moments + 0.5) / moments) /
                                     static_cast<double>(m_steps);
                const int slice = sample / moments;
                const double turned =
                    (static_cast<double>(tooth) + share) * m_cutter.pitches[0] - lag * (slice + 0.5) / slices;
                const double angle = turned - twoPi * std::floor(turned / twoPi);
                if (angle > m_cutter.arc.low && angle < m_cutter.arc.high) {
                    const Eigen::Vector2d chip(std::sin(angle), std::cos(angle));
                    const Eigen::Vector2d force =
                        m_cutter.law.kn * chip + m_cutter.law.kt * Eigen::Vector2d(chip[1], -chip[0]);
                    sum += force * chip.transpose() / samples;
                }
            }
        }
        return sum;
    }

    Cutter m_cutter;
    Eigen::Index m_steps;
    std::vector<Eigen::MatrixXd> m_couplings;
};

struct Seconds {
    double wall = 1e9;
    double cpu = 1e9;
};

/// The least of several runs.
template <class Work>
Seconds timeOf(const Work& work, int runs = 3) {
    Seconds least;
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        const std::clock_t ticks = std::clock();
        work();
        least.cpu = std::min(least.cpu, static_cast<double>(std::clock() - ticks) / CLOCKS_PER_SEC);
        least.wall = std::min(
            least.wall, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return least;
}

/// Scaled from a random sample of the cells.
inline Seconds timeOfChart(const SemiDiscretisation& baseline, const ChartGrid& grid, int runs = 3) {
    std::vector<std::size_t> cells(grid.speedsRpm.count * grid.depths.count);
    std::iota(cells.begin(), cells.end(), 0);
    std::ranges::shuffle(cells, std::mt19937(1));
    std::vector<double> multipliers(timedCells);
    const auto solveCell = [&](std::size_t i) {
        multipliers[i] = baseline.multiplier(
            {grid.speedsRpm.at(cells[i] / grid.depths.count), grid.depths.at(cells[i] % grid.depths.count)});
    };
    const Seconds sample = timeOf([&] { parallelFor(timedCells, solveCell); }, runs);
    const double scale = static_cast<double>(cells.size()) / timedCells;
    return {scale * sample.wall, scale * sample.cpu};
}

} // namespace chatter::test
