// The exact lobe chart against plain semi-discretisation: speed and error, then how its cost grows.
#include "core/base/parallel.h"
#include "core/process/engagement.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "tests/support/linear_stability.h"

#include <Eigen/Eigenvalues>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <numeric>
#include <random>
#include <thread>
#include <utility>

using namespace chatter;

namespace {

const ChartGrid fullGrid{{5000.0, 25'000.0, 400}, {0.0, 10.0 * millimetre, 200}};
constexpr std::size_t timedCells = 400;
constexpr Eigen::Index plainSteps = 40;
/// A hundredth of the plain error.
constexpr Eigen::Index fineSteps = 400;

/// Zeroth-order semi-discretisation after Insperger and Stépán, for even pitch. Only displacements are kept
/// of the past, and a step updates only the rows that change.
class SemiDiscretisation {
public:
    SemiDiscretisation(const Setup& setup, Eigen::Index steps) : m_cutter(cutterOf(setup)), m_steps(steps) {
        const auto modes = static_cast<Eigen::Index>(m_cutter.modes.size());
        for (Eigen::Index step = 0; step < steps; ++step) {
            const Eigen::Matrix2d factors = meanFactors(step);
            Eigen::MatrixXd& coupling = m_couplings.emplace_back(modes, modes);
            for (Eigen::Index i = 0; i < modes * modes; ++i) {
                coupling(i / modes, i % modes) =
                    factors(axis(i / modes), axis(i % modes)) /
                    (modalMass(mode(i / modes)) * naturalFrequency(mode(i / modes)));
            }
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
            rates.block(0, 2 * n, n, n) = point.depth * m_couplings[static_cast<std::size_t>(step)];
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

    [[nodiscard]] Eigen::Matrix2d meanFactors(Eigen::Index step) const {
        constexpr int samples = 200;
        Eigen::Matrix2d sum = Eigen::Matrix2d::Zero();
        for (std::size_t tooth = 0; tooth < m_cutter.pitches.size(); ++tooth) {
            for (int sample = 0; sample < samples; ++sample) {
                const double share =
                    (static_cast<double>(step) + (sample + 0.5) / samples) / static_cast<double>(m_steps);
                const double angle = (static_cast<double>(tooth) + share) * m_cutter.pitches[0];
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

struct Boundaries {
    int found = 0;
    int disputed = 0; ///< by the tests' power iteration, which is quick but can itself be some per cent off
    int wrong = 0;    ///< of those, by fine semi-discretisation too
};

/// A boundary is right if it lies between the cells where the chart has it, give or take 1 % of the depth.
void checkColumn(const Setup& setup, const Chart& chart, std::size_t speed, Boundaries& boundaries) {
    const double speedRpm = chart.grid.speedsRpm.at(speed);
    const auto quick = [&](double depth) { return test::growthRate(setup, speedRpm, depth) < 0.0; };
    const auto fine = [&](double depth) {
        return SemiDiscretisation(setup, fineSteps).multiplier({speedRpm, depth}) < 1.0;
    };
    for (std::size_t i = 1; i < chart.grid.depths.count; ++i) {
        const bool below = chart.at(speed, i - 1).stability == Stability::Stable;
        const double low = chart.grid.depths.at(i - 1);
        const double high = chart.grid.depths.at(i);
        const auto confirmedBy = [&](const auto& stableAt) {
            return (stableAt(low) == below || stableAt(0.99 * low) == below) &&
                   (stableAt(high) != below || stableAt(1.01 * high) != below);
        };
        if (below == (chart.at(speed, i).stability == Stability::Stable)) {
            continue;
        }
        ++boundaries.found;
        if (!confirmedBy(quick)) {
            ++boundaries.disputed;
            boundaries.wrong += confirmedBy(fine) ? 0 : 1;
        }
    }
}

/// Cell by cell against single points, and at the boundaries of every tenth speed against other methods.
bool checkChart(const Setup& setup, const Model& model, const Chart& chart) {
    std::size_t differing = 0;
    Boundaries boundaries;
    for (std::size_t speed = 0; speed < chart.grid.speedsRpm.count; ++speed) {
        for (std::size_t depth = 1; depth < chart.grid.depths.count; ++depth) {
            const OperatingPoint point{chart.grid.speedsRpm.at(speed), chart.grid.depths.at(depth)};
            differing += model.solve(point).stability == chart.at(speed, depth).stability ? 0 : 1;
        }
        if (speed % 10 == 0) {
            checkColumn(setup, chart, speed, boundaries);
        }
    }
    fmt::print(
        "  {} cells differ from single points; of {} boundaries, {} are over 1 % off by power iteration, "
        "and {} of these by {} steps too\n",
        differing, boundaries.found, boundaries.disputed, boundaries.wrong, fineSteps);
    return boundaries.wrong == 0 && differing * 10'000 <= chart.cells.size();
}

/// How far from the exact limit the baseline's lies, at worst over nine speeds, by the secant method.
double baselineError(const SemiDiscretisation& baseline, const Model& model) {
    double worst = 0.0;
    for (int speedRpm = 5000; speedRpm <= 25'000; speedRpm += 2500) {
        const double limit = model.stableBands(speedRpm, 1.0).front().upper.value();
        const auto excess = [&](double depth) { return baseline.multiplier({1.0 * speedRpm, depth}) - 1.0; };
        double last = 1.01 * limit;
        double depth = limit;
        for (int round = 0; round < 8 && std::abs(depth - last) > 1e-5 * limit; ++round) {
            const double here = excess(depth);
            last = std::exchange(depth, depth - here * (depth - last) / (here - excess(last)));
        }
        worst = std::max(worst, std::abs(depth / limit - 1.0));
    }
    return worst;
}

bool compare(const char* name) {
    const Setup setup = loadSetup(name);
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    const SemiDiscretisation baseline(setup, plainSteps);
    Chart chart;
    const Seconds exact = timeOf([&] { chart = *solveChart(*model, fullGrid, Layer::Class); }, 5);

    std::vector<std::size_t> cells(chart.cells.size());
    std::iota(cells.begin(), cells.end(), 0);
    std::ranges::shuffle(cells, std::mt19937(1));
    std::vector<double> multipliers(timedCells);
    const Seconds sample = timeOf([&] {
        parallelFor(timedCells, [&](std::size_t i) {
            multipliers[i] = baseline.multiplier({fullGrid.speedsRpm.at(cells[i] / fullGrid.depths.count),
                                                  fullGrid.depths.at(cells[i] % fullGrid.depths.count)});
        });
    });
    const double scale = static_cast<double>(cells.size()) / timedCells;
    fmt::print("{}\n  baseline {:.1f} s ({:.1f} s CPU), exact {:.3f} s ({:.3f} s CPU): {:.0f} times faster, "
               "{:.0f} by CPU (at least 100)\n",
               name, scale * sample.wall, scale * sample.cpu, exact.wall, exact.cpu,
               scale * sample.wall / exact.wall, scale * sample.cpu / exact.cpu);
    const OperatingPoint slow{5000.0, millimetre};
    fmt::print("  multiplier at 5000 rpm and 1 mm: exact {:.6f}, baseline {:.6f}; its limits are up to "
               "{:.1f} % off\n",
               model->solve(slow).multiplier.value(), baseline.multiplier(slow),
               baselineError(baseline, *model) / percent);
    const bool right = checkChart(setup, *model, chart);
    fmt::print("  700 x 450 cells, s CPU:");
    for (const Layer layer : model->traits().layers) {
        const ChartGrid window{{5000.0, 25'000.0, 700}, {0.0, 10.0 * millimetre, 450}};
        fmt::print(" {} {:.2f}", layerInfo(layer).name,
                   timeOf([&] { solveChart(*model, window, layer); }, 1).cpu);
    }
    fmt::print("\n");
    return right && scale * sample.cpu >= 100.0 * exact.cpu;
}

/// In ms of CPU, as a mean over a few nearby speeds.
double columnCost(const Setup& setup, double speedRpm) {
    const auto model = makeModel(setup, {.solver = Solver::Exact});
    const ChartGrid grid{{speedRpm, 1.1 * speedRpm, 4}, fullGrid.depths};
    return 1e3 * timeOf([&] { solveChart(*model, grid, Layer::Class, {}, 1); }, 2).cpu / 4.0;
}

void reportGrowth() {
    Setup setup = loadSetup("milling-4-flutes");
    fmt::print("milling-4-flutes, ms CPU for a column of 200 depths\n  by rpm:");
    for (const double speedRpm : {20'000.0, 5000.0, 1000.0, 300.0, 100.0}) {
        fmt::print(" {:g}: {:.2f};", speedRpm, columnCost(setup, speedRpm));
    }
    fmt::print("\n  by modes of 600 to 1500 Hz, at 10000 rpm:");
    for (const int count : {1, 2, 4, 8, 16}) {
        setup.modes.clear();
        for (int i = 0; i < count; ++i) {
            setup.modes.push_back(
                {i % 2 == 0 ? Direction::X : Direction::Y, 1500.0 - 900.0 * i / count, 0.03, 2e7});
        }
        fmt::print(" {}: {:.2f};", count, columnCost(setup, 10'000.0));
    }
    fmt::print("\n");
}

} // namespace

int main() {
    fmt::print("400 x 200 cells on {} threads; the baseline from {} of them\n",
               std::thread::hardware_concurrency(), timedCells);
    bool met = true;
    for (const char* name : {"milling-1dof-slot", "milling-1dof-light", "milling-2dof-light"}) {
        met = compare(name) && met;
    }
    reportGrowth();
    return met ? 0 : 1;
}
