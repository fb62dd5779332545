#include "core/stability/floquet/floquet_model.h"

#include "core/base/error.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/chip/traits.h"
#include "core/stability/floquet/depth_scan.h"
#include "core/stability/nyquist_reading.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>

namespace chatter {
namespace {

using namespace floquet;

constexpr Accuracy pointAccuracy{.tolerance = 1e-7, .withVector = true};
/// A plot shows the multipliers down to a fifth of the largest, to within a pixel. Warming up would hide
/// them.
constexpr Accuracy plotAccuracy{.tolerance = 1e-4, .share = 0.2, .warmUp = 1};
/// With more waves than this in a period the multi-frequency loci are slow, and averaging is good.
constexpr double mostWavesForLoci = 20.0;
/// With more than this they take seconds.
constexpr double mostWavesForAnyLoci = 60.0;
constexpr float noValue = std::numeric_limits<float>::quiet_NaN();

Cutter knownCutter(const Setup& setup) {
    Cutter cutter = cutterOf(setup);
    if (cutter.contact == ContactKind::Dulling || cutter.pitchScatter) {
        throw UsageError(fmt::format(
            "The setup \"{}\" has no edges at known places, and so no multipliers. Use zero-order.",
            setup.name));
    }
    return cutter;
}

Bifurcation kindOf(Complex multiplier) {
    if (multiplier.imag() != 0.0) {
        return Bifurcation::Hopf;
    }
    return multiplier.real() < 0.0 ? Bifurcation::Flip : Bifurcation::Fold;
}

/// Over all the periods after which the cut repeats.
double multiplierOf(double growth, const Period& period) {
    constexpr double largestLogarithm = 80.0;
    return std::exp(
        std::min(growth * period.clock().repeats(), period.clock().varies() ? largestLogarithm : growth));
}

Cell cellBetween(const DepthSample& low, const DepthSample& high, double depth, Layer layer,
                 const Period& period) {
    if (low.stability == Stability::Undecided || layer == Layer::Class) {
        return {low.stability, noValue};
    }
    const double share =
        depth > low.depth ? std::log(depth / low.depth) / std::log(high.depth / low.depth) : 0.0;
    const double growth = std::lerp(low.growth, high.growth, share);
    if (layer == Layer::Frequency) {
        return {low.stability, static_cast<float>(std::lerp(low.chatterHz, high.chatterHz, share))};
    }
    return {low.stability, static_cast<float>(layer == Layer::Growth ? growth / period.seconds()
                                                                     : multiplierOf(growth, period))};
}

std::optional<double> chatterHzAt(SpeedSolver& solver, double depth) {
    const std::optional<Solution> solution = solver.solve(depth, {.tolerance = 1e-4, .withVector = true});
    return solution ? solution->chatterHz : std::nullopt;
}

class FloquetModel final : public Model {
public:
    explicit FloquetModel(const Setup& setup)
        : setup_(setup), cutter_(knownCutter(setup)), deepest_(deepestCut(cutter_)) {}

    /// They cost as much as many points, and a search over setups needs none.
    [[nodiscard]] const ModelTraits& traits() const override {
        std::call_once(traitsFound_, [this] { traits_ = chipTraits(setup_, Solver::Exact); });
        return traits_;
    }

    [[nodiscard]] PointResult solve(const OperatingPoint& point) const override {
        checkCut(cutter_, point);
        SpeedSolver solver(cutter_, point.speedRpm);
        const std::optional<Solution> solution = solver.solve(point.depth, pointAccuracy);
        if (!solution) {
            const double waves = wavesIn(solver.period(), point.depth);
            return {.doubt = cutter_.variation.active() ? say::swingDidNotConverge(waves)
                                                        : say::didNotConverge(waves)};
        }
        PointResult result{.stability = solution->growth > 0.0 ? Stability::Unstable : Stability::Stable,
                           .growthRate = solution->growth / solver.period().seconds(),
                           .chatterHz = solution->chatterHz,
                           .multiplier = multiplierOf(solution->growth, solver.period())};
        if (solution->bursts) {
            result.burstGain = solution->bursts->gain;
            result.burstGrowthRate = solution->bursts->growthRate;
        } else {
            result.kind = kindOf(solution->spectrum.values.front());
        }
        return result;
    }

    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint& point) const override {
        checkCut(cutter_, point);
        if (cutter_.variation.active()) {
            return {};
        }
        SpeedSolver solver(cutter_, point.speedRpm);
        std::optional<Solution> solution = solver.solve(point.depth, plotAccuracy);
        if (!solution) {
            solution = solver.solve(point.depth, pointAccuracy);
        }
        NyquistPlot plot = lociFor(point, wavesIn(solver.period(), point.depth), solution);
        for (std::size_t i = 0; solution && i < solution->spectrum.converged; ++i) {
            const Complex multiplier = solution->spectrum.values[i];
            plot.multipliers.push_back(multiplier);
            if (multiplier.imag() != 0.0) {
                plot.multipliers.push_back(std::conj(multiplier));
            }
        }
        return plot;
    }

    void solveColumn(double speedRpm, std::span<const double> depths, Layer layer, std::span<Cell> cells,
                     const std::stop_token& stop) const override {
        std::ranges::fill(cells, Cell{Stability::Undecided, noValue});
        if (!solvableSpeed(speedRpm)) {
            return;
        }
        SpeedSolver solver(cutter_, speedRpm, stop);
        const auto end = std::ranges::lower_bound(depths, deepest_);
        const auto safe = std::lower_bound(depths.begin(), end, solver.period().safeDepth());
        const auto first = layer == Layer::Class ? safe : depths.begin();
        if (first != end) {
            const std::vector<DepthSample> samples = scanCells(solver, {first, end}, layer);
            auto low = samples.begin();
            for (auto depth = first; depth != end && !stop.stop_requested(); ++depth) {
                while (low + 1 != samples.end() && low[1].depth <= *depth) {
                    ++low;
                }
                cells[static_cast<std::size_t>(depth - depths.begin())] = cellBetween(
                    *low, low + 1 == samples.end() ? *low : low[1], *depth, layer, solver.period());
            }
        }
        for (Cell& cell : cells.first(static_cast<std::size_t>(safe - depths.begin()))) {
            cell.stability = Stability::Stable;
        }
    }

    [[nodiscard]] std::vector<StableBand> stableBands(double speedRpm, double maxDepth,
                                                      const std::stop_token& stop) const override {
        checkCut(cutter_, {speedRpm, std::min(maxDepth, deepest_ / 2.0)});
        SpeedSolver solver(cutter_, speedRpm, stop);
        const Interval range{solver.period().safeDepth(), std::min(maxDepth, deepest_)};
        std::vector<StableBand> bands(1);
        if (range.high <= range.low) {
            return bands;
        }
        DepthSample previous{.depth = range.low, .stability = Stability::Stable};
        for (const DepthSample& sample : scanRange(solver, range)) {
            if (previous.stability == Stability::Stable && sample.stability != Stability::Stable) {
                bands.back().upper = previous.depth;
                bands.back().undecidedAbove = sample.stability == Stability::Undecided;
                bands.back().upperHz = chatterHzAt(solver, sample.depth);
            } else if (previous.stability != Stability::Stable && sample.stability == Stability::Stable) {
                bands.push_back({.lower = sample.depth, .lowerHz = chatterHzAt(solver, previous.depth)});
            }
            previous = sample;
        }
        return bands;
    }

private:
    /// The averaged ones serve where they are much quicker, unless they contradict the verdict.
    [[nodiscard]] NyquistPlot lociFor(const OperatingPoint& point, double waves,
                                      const std::optional<Solution>& solution) const {
        const auto averaged = [&] {
            return NyquistPlot{.loci = lociOf(setup_, Solver::ZeroOrder, point), .averaged = true};
        };
        if (!cutter_.equalHelices() || waves > mostWavesForAnyLoci) {
            return averaged();
        }
        if (waves > mostWavesForLoci) {
            if (NyquistPlot plot = averaged();
                !solution || (encirclementsOf(plot) > 0) == (solution->growth > 0.0)) {
                return plot;
            }
        }
        NyquistPlot plot{.loci = lociOf(setup_, Solver::MultiFrequency, point)};
        return plot.loci.empty() ? averaged() : plot;
    }

    static double wavesIn(const Period& period, double depth) {
        return period.fastestWave(depth) * period.seconds() * period.clock().repeats() / twoPi;
    }

    Setup setup_;
    Cutter cutter_;
    double deepest_;
    mutable std::once_flag traitsFound_;
    mutable ModelTraits traits_;
};

} // namespace

std::unique_ptr<Model> makeFloquetModel(const Setup& setup) {
    return std::make_unique<FloquetModel>(setup);
}

} // namespace chatter
