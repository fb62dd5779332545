#include "core/stability/floquet/depth_scan.h"

#include "core/stability/complex_math.h"

#include <algorithm>
#include <cmath>

namespace chatter::floquet {
namespace {

/// Of depths in the first steps, each of which is halved at least once.
constexpr double evenRatio = 2.5;
/// Over a whole revolution the multipliers turn faster with depth, and meet the real axis more often.
constexpr double unevenRatio = 1.4;
/// Where one multiplier overtakes another the colours have a kink, which three samples can straddle unseen.
constexpr double colourRatio = 1.13;
/// A wider step is not trusted to hold just one boundary.
constexpr double crossingRatio = 1.15;
/// Shares of the depth: the thinnest band that is looked for, and how closely a boundary is bracketed.
constexpr double thinnestBand = 2e-3;
constexpr double boundaryWidth = 4e-6;
/// Where chatter grows this slowly, as the logarithm of the multiplier, a stable window may open at any kink.
constexpr double faintGrowth = 0.02;
constexpr double closeRatio = 1.03;
/// And where it grows this fast, over a tooth or over a revolution, none is looked for.
constexpr double violentGrowth = 1.0;
constexpr double violentUnevenGrowth = 3.0;
/// Multipliers further apart than this, in radians, may be of different branches.
constexpr double branchAngle = 0.7;
/// About the error of the mesh.
constexpr double tolerance = 1e-4;
/// How far the middle of a step may lie off the chord, for colours: in the multiplier's logarithm and angle,
/// and as a share of the frequency. Interpolating in its halves errs by a quarter of that.
constexpr double growthBend = 0.008;
constexpr double angleBend = 0.01;
constexpr double frequencyBend = 0.004;
/// With this many waves from edge to edge the multipliers lie so close that overtaking leaves no visible
/// kink.
constexpr double crowdingWaves = 30.0;

DepthSample sampleOf(double depth, const Solution& solution, bool even) {
    const std::vector<Complex>& values = solution.spectrum.values;
    DepthSample sample{.depth = depth,
                       .growth = std::log(std::norm(values.front())) / 2.0,
                       .angle = std::arg(values.front()),
                       .real = values.front().imag() == 0.0,
                       .runnerUp = values.size() > 1 ? magnitude(values[1]) - 1.0 : -1.0,
                       .chatterHz = solution.chatterHz.value_or(0.0)};
    sample.stability = sample.growth > 0.0 ? Stability::Unstable : Stability::Stable;
    // The factors of det(I ± map), of which only those of nearby multipliers count.
    const auto factor = [](Complex distance) {
        return std::clamp(distance.imag() == 0.0 ? distance.real() : std::norm(distance), -1.0, 1.0);
    };
    for (const Complex value : values) {
        sample.flip *= factor(1.0 + value);
        // With even pitch, motion that repeats leaves the chip as it is, so no multiplier reaches +1.
        sample.fold *= even ? 1.0 : factor(1.0 - value);
    }
    return sample;
}

/// Three samples at equal ratios of depth.
struct Step {
    const DepthSample& low;
    const DepthSample& middle;
    const DepthSample& high;

    [[nodiscard]] double bend(double DepthSample::* field) const {
        return std::abs(middle.*field - (low.*field + high.*field) / 2.0);
    }

    /// Whether the field has no zero between the middle and `end` that their signs do not show: it keeps
    /// clear of zero, or is too steep to turn. A parabola would need a quarter and a third of these margins.
    [[nodiscard]] bool plain(const DepthSample& end, double DepthSample::* field) const {
        const double a = middle.*field;
        const double b = end.*field;
        return (a * b > 0.0 && std::min(std::abs(a), std::abs(b)) > bend(field)) ||
               std::abs(a - b) > 3.0 * bend(field);
    }
};

/// Between two unstable samples, where one cause of chatter may end before the next begins.
bool hidesNoWindow(const DepthSample& a, const DepthSample& b, bool even) {
    const double least = std::min(a.growth, b.growth);
    const bool close = std::max(a.depth, b.depth) < closeRatio * std::min(a.depth, b.depth);
    if (least < faintGrowth && !close) {
        return false;
    }
    if (std::min(a.runnerUp, b.runnerUp) > 0.0 || least > (even ? violentGrowth : violentUnevenGrowth)) {
        return true;
    }
    return a.flip * b.flip > 0.0 && a.fold * b.fold > 0.0 &&
           (close || std::abs(a.angle - b.angle) < branchAngle);
}

class Scan {
public:
    Scan(SpeedSolver& solver, std::span<const double> cells, Layer layer)
        : solver_(solver), cells_(cells), layer_(layer) {}

    std::vector<DepthSample> run(Interval depths) {
        const double classRatio = solver_.even() ? evenRatio : unevenRatio;
        const double ratio = layer_ == Layer::Class || crowded() ? classRatio : colourRatio;
        DepthSample low = take(depths.low);
        while (low.depth < depths.high && !solver_.stopped()) {
            const auto nextCell = std::ranges::upper_bound(cells_, low.depth);
            const double reach = std::max(low.depth * ratio, nextCell == cells_.end() ? 0.0 : *nextCell);
            const DepthSample high = take(std::min(depths.high, reach));
            refine(low, high);
            low = high;
        }
        std::ranges::sort(samples_, {}, &DepthSample::depth);
        return std::move(samples_);
    }

private:
    [[nodiscard]] bool crowded() const { return solver_.period().wavesPerEdge(0.0) > crowdingWaves; }

    DepthSample take(double depth) {
        const auto solution =
            solver_.solve(depth, {.tolerance = tolerance, .withVector = layer_ == Layer::Frequency});
        return samples_.emplace_back(solution ? sampleOf(depth, *solution, solver_.even())
                                              : DepthSample{.depth = depth});
    }

    /// If at most one cell lies between the two, solves it and returns true.
    bool finishCells(const DepthSample& low, const DepthSample& high) {
        const auto first = std::ranges::upper_bound(cells_, low.depth);
        const auto inside = std::ranges::lower_bound(cells_, high.depth) - first;
        if (inside == 1) {
            take(*first);
        }
        return !cells_.empty() && inside <= 1;
    }

    [[nodiscard]] bool interpolates(const Step& step) const {
        if (layer_ == Layer::Class) {
            return true;
        }
        // The angle jumps as one multiplier overtakes another, and bends as a pair is about to split.
        const bool oneBranch = step.bend(&DepthSample::angle) < angleBend &&
                               step.low.real == step.middle.real && step.high.real == step.middle.real;
        return (oneBranch || crowded()) &&
               (layer_ == Layer::Frequency
                    ? step.bend(&DepthSample::chatterHz) < frequencyBend * step.middle.chatterHz
                    : step.bend(&DepthSample::growth) < growthBend);
    }

    [[nodiscard]] bool settled(const Step& step, const DepthSample& end) const {
        if (std::ranges::count(std::array{step.low.stability, step.middle.stability, step.high.stability},
                               Stability::Undecided) > 0) {
            return false;
        }
        if (!interpolates(step) || !step.plain(end, &DepthSample::growth)) {
            return false;
        }
        if (end.stability != step.middle.stability && step.high.depth > crossingRatio * step.middle.depth) {
            return false;
        }
        if (end.stability == Stability::Unstable && step.middle.stability == Stability::Unstable) {
            return hidesNoWindow(step.middle, end, solver_.even());
        }
        return step.plain(end, &DepthSample::runnerUp) && step.plain(end, &DepthSample::flip) &&
               step.plain(end, &DepthSample::fold);
    }

    void refine(const DepthSample& first, const DepthSample& last) {
        std::vector<std::pair<DepthSample, DepthSample>> open{{first, last}};
        while (!open.empty() && !solver_.stopped()) {
            const auto [low, high] = open.back();
            open.pop_back();
            const bool hopeless = low.stability == Stability::Undecided && high.stability == low.stability;
            if (hopeless || finishCells(low, high)) {
                continue;
            }
            if (cells_.empty() && high.depth < low.depth * (1.0 + thinnestBand)) {
                closeIn(low, high);
                continue;
            }
            const DepthSample middle = take(std::sqrt(low.depth * high.depth));
            const Step step{low, middle, high};
            for (const auto& half : {std::pair{middle, high}, std::pair{low, middle}}) {
                if (settled(step, half.first.depth == low.depth ? low : high)) {
                    closeIn(half.first, half.second);
                } else {
                    open.push_back(half);
                }
            }
        }
    }

    /// On the boundary between the two, if there is one, by false position with the Illinois rule.
    void closeIn(const DepthSample& low, const DepthSample& high) {
        DepthSample kept = low;
        DepthSample latest = high;
        while (kept.stability != latest.stability && kept.stability != Stability::Undecided &&
               latest.stability != Stability::Undecided) {
            const auto [shallow, deep] = std::ranges::minmax({kept, latest}, {}, &DepthSample::depth);
            const double margin = boundaryWidth * deep.depth / 4.0;
            if (deep.depth - shallow.depth < 4.0 * margin || finishCells(shallow, deep)) {
                return;
            }
            const double share = kept.growth / (kept.growth - latest.growth);
            const DepthSample next = take(std::clamp(std::lerp(kept.depth, latest.depth, share),
                                                     shallow.depth + margin, deep.depth - margin));
            if (next.stability == latest.stability) {
                kept.growth /= 2.0;
            } else {
                kept = latest;
            }
            latest = next;
        }
    }

    SpeedSolver& solver_;
    std::span<const double> cells_;
    Layer layer_;
    std::vector<DepthSample> samples_;
};

} // namespace

std::vector<DepthSample> scanCells(SpeedSolver& solver, std::span<const double> depths, Layer layer) {
    return Scan(solver, depths, layer).run({depths.front(), depths.back()});
}

std::vector<DepthSample> scanRange(SpeedSolver& solver, Interval depths) {
    return Scan(solver, {}, Layer::Class).run(depths);
}

} // namespace chatter::floquet
