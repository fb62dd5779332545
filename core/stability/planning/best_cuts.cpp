#include "core/stability/planning/best_cuts.h"

#include "core/stability/finish/wall.h"
#include "core/stability/planning/remedies.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using Limit = BestCut::Limit;

/// A dip in the limit parts two lobes if it is deeper than this, which is well above a solver's error.
constexpr double lobeDip = 0.03;

struct Candidate {
    BestCut cut;
    double chatterFree = 0.0; ///< the depth, were it not for the machine; 0 if no cut is safe
    double worth = 0.0;       ///< proportional to the removal rate
};

/// The depths that are stable both in `bands` and in `others`.
std::vector<StableBand> common(std::span<const StableBand> bands, std::span<const StableBand> others) {
    std::vector<StableBand> both;
    for (const StableBand& band : bands) {
        for (const StableBand& other : others) {
            StableBand part = band.upper.value_or(INFINITY) < other.upper.value_or(INFINITY) ? band : other;
            part.lower = std::max(band.lower, other.lower);
            if (part.lower < part.upper.value_or(INFINITY)) {
                both.push_back(part);
            }
        }
    }
    return both;
}

std::vector<StableBand> bandsAround(const GridAxis& speedsRpm, std::span<const std::vector<StableBand>> bands,
                                    std::size_t index) {
    const double steps =
        speedsRpm.step() > 0.0 ? spindleTolerance * speedsRpm.at(index) / speedsRpm.step() : 0.0;
    const auto reach = static_cast<std::size_t>(std::ceil(steps));
    std::vector<StableBand> around = bands[index];
    for (std::size_t i = index - std::min(index, reach); i <= index + reach && i < bands.size(); ++i) {
        around = common(around, bands[i]);
    }
    return around;
}

Candidate deepestAt(const Setup& setup, double speedRpm, std::span<const StableBand> bands, double maxDepth,
                    double margin, const WallPlant* wall) {
    const bool banded = engagementOf(setup).contact == ContactKind::Dulling;
    const DepthLimits machine = depthLimits(setup, speedRpm);
    Candidate best;
    for (const StableBand& band : bands) {
        const double chatterFree = (1.0 - margin) * band.upper.value_or(maxDepth);
        BestCut cut{.point = {speedRpm, chatterFree},
                    .limitedBy = band.upper && !band.undecidedAbove ? Limit::Chatter : Limit::Search};
        for (const auto& [depth, limit] :
             {std::pair(machine.byPower, Limit::Power), std::pair(machine.byTorque, Limit::Torque),
              std::pair(toolReach(setup), Limit::FluteLength)}) {
            if (depth && *depth < cut.point.depth) {
                cut = {.point = {speedRpm, *depth}, .limitedBy = limit};
            }
        }
        if (wall != nullptr && band.lower <= 0.0) {
            const double depth = deepestWithin(*wall, cut.point, wall->edges.cutter().wallTolerance.value());
            cut =
                depth < cut.point.depth ? BestCut{.point = {speedRpm, depth}, .limitedBy = Limit::Wall} : cut;
        }
        // A tool reaches a stable island only through the chatter beneath it. A wheel's chatter is too slow
        // to matter on the way.
        if ((banded || band.lower <= 0.0) && cut.point.depth > (1.0 + margin) * band.lower) {
            cut.load = machineLoad(setup, cut.point);
            cut.stableFrom = band.lower;
            const double feed = feedSpeed(setup, speedRpm);
            best = {cut, chatterFree,
                    cut.load.removalRate.value_or(cut.point.depth * (feed > 0.0 ? feed : 1.0))};
        }
    }
    return best;
}

/// At the power limit every speed removes the same; the one farthest from chatter is then the best.
bool better(const Candidate& first, const Candidate& second) {
    const auto rank = [](const Candidate& candidate) {
        constexpr double resolution = 1e-6;
        return std::pair(std::round(std::log(candidate.worth) / resolution),
                         candidate.chatterFree / candidate.cut.point.depth);
    };
    return first.worth > 0.0 && (second.worth <= 0.0 || rank(first) > rank(second));
}

/// A lobe reaches from one dip of the limit to the next.
std::vector<Candidate> bestOfEachLobe(std::span<const Candidate> candidates) {
    std::vector<Candidate> lobes;
    std::size_t start = 0;
    const auto closeAt = [&](std::size_t end) {
        if (end > start) {
            lobes.push_back(std::ranges::min(candidates.subspan(start, end - start), better));
        }
        start = end;
    };
    double peak = 0.0;
    std::optional<std::size_t> dip;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        const double depth = candidates[i].chatterFree;
        if (dip && (1.0 - lobeDip) * depth > candidates[*dip].chatterFree) {
            closeAt(*dip);
            dip.reset();
            peak = depth;
        } else if (depth < (dip ? candidates[*dip].chatterFree : (1.0 - lobeDip) * peak)) {
            dip = i;
        }
        peak = std::max(peak, depth);
    }
    closeAt(candidates.size());
    std::erase_if(lobes, [](const Candidate& lobe) { return lobe.worth <= 0.0; });
    return lobes;
}

/// While the speed varies, a stable cut may still burst into chatter once in each swing.
void keepClearOfBursts(const Setup& setup, const Model& model, double margin, Candidate& lobe) {
    constexpr int halvings = 8;
    OperatingPoint& point = lobe.cut.point;
    const auto bursts = [&](double depth) {
        return model.solve({point.speedRpm, depth}).burstGain.value_or(INFINITY) > harmfulBurstGain;
    };
    Interval depths{0.0, point.depth / (1.0 - margin)};
    if (!bursts(depths.high)) {
        return;
    }
    for (int halving = 0; halving < halvings; ++halving) {
        const double middle = (depths.low + depths.high) / 2.0;
        (bursts(middle) ? depths.high : depths.low) = middle;
    }
    const double depth = (1.0 - margin) * depths.low;
    lobe.worth *= depth / point.depth;
    point.depth = depth;
    lobe.cut.load = machineLoad(setup, point);
    lobe.cut.limitedBy = Limit::Bursts;
}

} // namespace

std::vector<BestCut> bestCuts(const Setup& setup, const GridAxis& speedsRpm,
                              std::span<const std::vector<StableBand>> bands, double maxDepth, double margin,
                              std::size_t count) {
    const Interval allowed = advisableSpeedsRpm(setup);
    const auto wall = engagementOf(setup).wallTolerance && !setup.variation.active()
                          ? std::make_unique<WallPlant>(setup)
                          : nullptr;
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < bands.size(); ++i) {
        if (const double rpm = speedsRpm.at(i); rpm > 0.0 && rpm >= allowed.low && rpm <= allowed.high) {
            candidates.push_back(
                deepestAt(setup, rpm, bandsAround(speedsRpm, bands, i), maxDepth, margin, wall.get()));
        }
    }
    std::vector<Candidate> lobes = bestOfEachLobe(candidates);
    std::ranges::stable_sort(lobes, better);
    if (setup.variation.active()) {
        // Each costs several solutions, and the rest would hardly catch up.
        lobes.resize(std::min(lobes.size(), 2 * count));
        const std::unique_ptr<Model> model = makeModel(setup);
        for (Candidate& lobe : lobes) {
            keepClearOfBursts(setup, *model, margin, lobe);
        }
        std::erase_if(lobes, [](const Candidate& lobe) { return lobe.worth <= 0.0; });
        std::ranges::stable_sort(lobes, better);
    }
    std::vector<BestCut> cuts;
    for (const Candidate& lobe : std::span(lobes).first(std::min(count, lobes.size()))) {
        cuts.push_back(lobe.cut);
    }
    return cuts;
}

} // namespace chatter
