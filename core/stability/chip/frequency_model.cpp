#include "core/stability/chip/frequency_model.h"

#include "core/base/error.h"
#include "core/stability/chip/averaged_roots.h"
#include "core/stability/chip/harmonic_search.h"
#include "core/stability/chip/mean_loop.h"
#include "core/stability/chip/traits.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

using namespace chip;

/// Times the lowest limit: the depth of the first search.
constexpr double firstSearch = 1.5;
constexpr double firstHarmonicSearch = 4.0;
/// Up to this many, one search of all depths is quicker than deepening.
constexpr double fewLobes = 12.0;

double decibels(double ratio) {
    return 20.0 * std::log10(ratio);
}

bool mayRecover(const AveragedLoop& loop) {
    return loop.plant().edges().cutter().law.damping > 0.0;
}

DepthSearch depthSearchOf(const AveragedLoop& loop, double maxDepth, bool toLimit) {
    constexpr double surelyBelow = 0.5;
    constexpr double furthestMargin = 10.0;
    const Cutter& cutter = loop.plant().edges().cutter();
    return {.first = cutter.shape.depthOfLength(surelyBelow * loop.lowestLimit()),
            .deepest = maxDepth,
            .furthest = toLimit ? std::min(furthestMargin * maxDepth, deepestCut(cutter)) : 0.0,
            .mayRecover = mayRecover(loop)};
}

std::vector<std::vector<NyquistPlot::Sample>> meanLoci(const AveragedLoop& loop, double depth) {
    return hasOneMeanForce(loop.plant().edges().cutter())
               ? loop.loci(depth)
               : MeanLoop(loop.plant(), loop.speedRpm(), depth).loci();
}

/// The zero-order model, and all that follows from a speed's crossings however they were found.
class FrequencyModel : public Model {
public:
    FrequencyModel(const Setup& setup, Solver solver)
        : plant_(setup),
          traits_(chipTraits(setup, solver)),
          hasRoots_(std::ranges::count(traits_.layers, Layer::Growth) > 0) {}

    [[nodiscard]] const ModelTraits& traits() const final { return traits_; }

    [[nodiscard]] PointResult solve(const OperatingPoint& point) const final {
        checkCut(plant_.edges().cutter(), point);
        const AveragedLoop loop(plant_, point.speedRpm);
        const Crossings found = crossings(loop, point.depth, true, {});
        PointResult result{.stability = found.stability(point.depth)};
        if (result.stability == Stability::Undecided) {
            result.doubt = found.doubt;
            return result;
        }
        result.unstableRoots = countRoots(loop, found, point.depth);
        if (const Crossing* limit = found.limit(point.depth)) {
            result.gainMarginDb = decibels(limit->depth / point.depth);
            result.chatterHz = limit->omega / twoPi;
            if (traits_.solver == Solver::MultiFrequency && !hasRoots_) {
                result.kind = limit->kind;
            }
        }
        if (const std::vector<Complex> roots = rootsAt(loop, found, point.depth); !roots.empty()) {
            result.growthRate = roots.front().real();
            result.chatterHz = roots.front().imag() / twoPi;
        }
        return result;
    }

    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint& point) const final {
        checkCut(plant_.edges().cutter(), point);
        const AveragedLoop loop(plant_, point.speedRpm);
        const Crossings found = crossings(loop, point.depth, true, {});
        NyquistPlot plot{.loci = loci(loop, point.depth),
                         .poles = plant_.structure().poles(),
                         .roots = rootsAt(loop, found, point.depth)};
        if (const Crossing* limit = found.limit(point.depth)) {
            plot.gainCrossing = {.s = {0.0, limit->omega}, .loop = -point.depth / limit->depth};
        }
        return plot;
    }

    void solveColumn(double speedRpm, std::span<const double> depths, Layer layer, std::span<Cell> cells,
                     const std::stop_token& stop) const final {
        std::ranges::fill(cells, Cell{Stability::Undecided, NAN});
        const auto possible = depths.first(
            static_cast<std::size_t>(std::ranges::lower_bound(depths, traits_.deepest) - depths.begin()));
        if (possible.empty() || !solvableSpeed(speedRpm)) {
            return;
        }
        const AveragedLoop loop(plant_, speedRpm);
        const bool byRoots = hasRoots_ && (layer == Layer::Growth || layer == Layer::Frequency);
        const bool byLimit = !byRoots && layer != Layer::Class;
        const Crossings found = crossings(loop, possible.back(), byLimit, stop);
        RootTracker tracker(loop, found);
        for (std::size_t i = 0; i < possible.size() && !stop.stop_requested(); ++i) {
            cells[i].stability = found.stability(depths[i]);
            if (cells[i].stability == Stability::Undecided) {
                return;
            }
            if (byRoots) {
                cells[i].value = static_cast<float>(valueOf(tracker.rootsAt(depths[i]), layer));
            } else if (byLimit) {
                cells[i].value = static_cast<float>(valueOf(found.limit(depths[i]), depths[i], layer));
            }
        }
    }

    [[nodiscard]] std::vector<StableBand> stableBands(double speedRpm, double maxDepth,
                                                      const std::stop_token& stop) const final {
        const double deepest = std::min(maxDepth, std::nextafter(traits_.deepest, 0.0));
        checkCut(plant_.edges().cutter(), {speedRpm, deepest});
        return crossings(AveragedLoop(plant_, speedRpm), deepest, false, stop).bands(deepest);
    }

private:
    [[nodiscard]] virtual Crossings crossings(const AveragedLoop& loop, double maxDepth, bool toLimit,
                                              const std::stop_token& stop) const {
        const bool cheap = loop.reach(maxDepth) < fewLobes * loop.lobeSpacing();
        return deepen([&](double depth) { return loop.crossings(depth, stop); },
                      cheap ? maxDepth : firstSearch * loop.lowestLimit(), maxDepth, toLimit,
                      mayRecover(loop));
    }

    [[nodiscard]] virtual std::vector<std::vector<NyquistPlot::Sample>> loci(const AveragedLoop& loop,
                                                                             double depth) const {
        return meanLoci(loop, depth);
    }

    /// The search for the class ends early in a deep cut; the count takes a whole one.
    [[nodiscard]] virtual std::optional<int> countRoots(const AveragedLoop& loop, const Crossings& found,
                                                        double depth) const {
        if (depth <= found.searched) {
            return found.unstableRoots(depth);
        }
        const Crossings all = loop.crossings(depth, {});
        return all.doubt.empty() ? std::optional(all.unstableRoots(depth)) : std::nullopt;
    }

    [[nodiscard]] std::vector<Complex> rootsAt(const AveragedLoop& loop, const Crossings& found,
                                               double depth) const {
        return hasRoots_ ? RootTracker(loop, found).rootsAt(depth) : std::vector<Complex>();
    }

    static double valueOf(const std::vector<Complex>& roots, Layer layer) {
        if (roots.empty()) {
            return std::nan("");
        }
        return layer == Layer::Growth ? roots.front().real() : roots.front().imag() / twoPi;
    }

    static double valueOf(const Crossing* limit, double depth, Layer layer) {
        if (!limit) {
            return std::nan("");
        }
        return layer == Layer::GainMargin ? decibels(limit->depth / depth) : limit->omega / twoPi;
    }

    Plant plant_;
    ModelTraits traits_;
    bool hasRoots_; ///< its loop is known off the imaginary axis
};

class MeanLoopModel final : public FrequencyModel {
public:
    using FrequencyModel::FrequencyModel;

private:
    [[nodiscard]] Crossings crossings(const AveragedLoop& loop, double maxDepth, bool toLimit,
                                      const std::stop_token& stop) const override {
        DepthSearch search = depthSearchOf(loop, maxDepth, toLimit);
        search.tooLarge = say::tooManyLobes();
        search.loopAt = [&](double depth) {
            auto own = std::make_unique<MeanLoop>(loop.plant(), loop.speedRpm(), depth);
            return own->fits() ? std::move(own) : nullptr;
        };
        return searchDepths(search, stop);
    }

    [[nodiscard]] std::optional<int> countRoots(const AveragedLoop& loop, const Crossings& /*found*/,
                                                double depth) const override {
        const MeanLoop own(loop.plant(), loop.speedRpm(), depth);
        return own.fits() ? std::optional(unstableRootsOf(own, depth)) : std::nullopt;
    }
};

bool scalesWithDepth(const Cutter& cutter) {
    return cutter.proportional() && cutter.law.damping == 0.0;
}

class MultiFrequencyModel final : public FrequencyModel {
public:
    MultiFrequencyModel(const Setup& setup, std::optional<int> harmonics)
        : FrequencyModel(setup, Solver::MultiFrequency), harmonics_(harmonics) {}

private:
    [[nodiscard]] Crossings crossings(const AveragedLoop& loop, double maxDepth, bool toLimit,
                                      const std::stop_token& stop) const override {
        HarmonicSearch search(loop, harmonics_);
        if (!scalesWithDepth(loop.plant().edges().cutter())) {
            return search.crossingsOverDepths(depthSearchOf(loop, maxDepth, toLimit), stop);
        }
        return deepen([&](double depth) { return search.crossings(depth, stop); },
                      firstHarmonicSearch * loop.lowestLimit(), maxDepth, toLimit);
    }

    [[nodiscard]] std::vector<std::vector<NyquistPlot::Sample>> loci(const AveragedLoop& loop,
                                                                     double depth) const override {
        return HarmonicSearch(loop, harmonics_).loci(depth);
    }

    [[nodiscard]] std::optional<int> countRoots(const AveragedLoop& loop, const Crossings& found,
                                                double depth) const override {
        const bool counted =
            scalesWithDepth(loop.plant().edges().cutter()) || found.unstableRoots(depth) == 0;
        return depth <= found.searched && counted ? std::optional(found.unstableRoots(depth)) : std::nullopt;
    }

    std::optional<int> harmonics_;
};

} // namespace

std::unique_ptr<Model> makeZeroOrderModel(const Setup& setup, Solver reportedAs) {
    if (hasOneMeanForce(cutterOf(setup))) {
        return std::make_unique<FrequencyModel>(setup, reportedAs);
    }
    return std::make_unique<MeanLoopModel>(setup, reportedAs);
}

std::vector<std::vector<NyquistPlot::Sample>> lociOf(const Setup& setup, Solver solver,
                                                     const OperatingPoint& point) {
    const Plant plant(setup);
    const AveragedLoop loop(plant, point.speedRpm);
    return solver == Solver::MultiFrequency ? HarmonicSearch(loop, std::nullopt).loci(point.depth)
                                            : meanLoci(loop, point.depth);
}

std::unique_ptr<Model> makeMultiFrequencyModel(const Setup& setup, std::optional<int> harmonics) {
    if (harmonics && (*harmonics < 0 || *harmonics > maxHarmonics)) {
        throw UsageError(fmt::format("{} harmonics were asked for. Give from 0 to the limit of {}.",
                                     *harmonics, maxHarmonics));
    }
    if (engagementOf(setup).contact == ContactKind::Continuous) {
        return makeZeroOrderModel(setup, Solver::MultiFrequency);
    }
    return std::make_unique<MultiFrequencyModel>(setup, harmonics);
}

} // namespace chatter
