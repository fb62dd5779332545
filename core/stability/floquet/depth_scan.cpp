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
/// Of the lag along a helical edge.
constexpr double pitchesPerStep = 0.4;
/// A wider step is not trusted to hold just one boundary.
constexpr double crossingRatio = 1.15;
/// Shares of the depth: the thinnest band that is looked for, and how closely a boundary is bracketed.
constexpr double thinnestBand = 2e-3;
constexpr double boundaryWidth = 4e-6;
/// Where chatter grows this slowly, as the logarithm of the multiplier, a stable window may open at any kink.
constexpr double faintGrowth = 0.02;
constexpr double closeRatio = 1.03;
/// Faster growth is plain even on a coarse mesh.
constexpr double plainGrowth = 0.08;
/// In place of violentGrowth, over a revolution.
constexpr double violentUnevenGrowth = 3.0;
/// Multipliers further apart than this, in radians, may be of different branches.
constexpr double branchAngle = 0.7;
/// About the error of the mesh.
constexpr double tolerance = 1e-4;
/// Where only the class is wanted, as a share of the distance from the boundary.
constexpr double looseness = 0.05;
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
                       .stability = solution.growth > 0.0 ? Stability::Unstable : Stability::Stable,
                       .growth = solution.growth,
                       .runnerUp = -1.0,
                       .chatterHz = solution.chatterHz.value_or(0.0)};
    // Over the many periods of a varying speed the multipliers whirl, and only the growth can be followed.
    if (solution.bursts) {
        return sample;
    }
    sample.angle = std::arg(values.front());
    sample.real = values.front().imag() == 0.0;
    sample.runnerUp = values.size() > 1 ? magnitude(values[1]) - 1.0 : -1.0;
    // The factors of det(I ± map), of which only those of nearby multipliers count.
    const auto factor = [](Complex distance) {
        return std::clamp(distance.imag() == 0.0 ? distance.real() : std::norm(distance), -1.0, 1.0);
    };
    for (const Complex value : values) {
        sample.flip *= factor(1.0 + value);
        // With even pitch, motion that repeats leaves the chip as it is, so no multiplier reaches +1.
        sample.fold *= even ? 1.0 : factor(1.0 - value);
    }
    sample.flip = solution.flip.value_or(sample.flip);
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

/// Whether chatter grows so fast at both that no stable window is looked for between them.
bool bothViolent(const DepthSample& a, const DepthSample& b, bool even) {
    return std::min(a.growth, b.growth) > (even ? violentGrowth : violentUnevenGrowth);
}

/// Between two unstable samples, where one cause of chatter may end before the next begins.
bool hidesNoWindow(const DepthSample& a, const DepthSample& b, bool even) {
    const double least = std::min(a.growth, b.growth);
    const bool close = std::max(a.depth, b.depth) < closeRatio * std::min(a.depth, b.depth);
    if (least < faintGrowth && !close) {
        return false;
    }
    if (std::min(a.runnerUp, b.runnerUp) > 0.0 || bothViolent(a, b, even)) {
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
        const double classRatio = solver_.cutter().even ? evenRatio : unevenRatio;
        const double ratio = layer_ == Layer::Class || crowded() ? classRatio : colourRatio;
        DepthSample low = take(depths.low);
        while (low.depth < depths.high && !solver_.stopped()) {
            const auto nextCell = std::ranges::upper_bound(cells_, low.depth);
            const double reach = std::max(std::min(low.depth * ratio, low.depth + longestStep(low)),
                                          nextCell == cells_.end() ? 0.0 : *nextCell);
            const DepthSample high = take(std::min(depths.high, reach), low.growth);
            refine(low, high);
            low = high;
        }
        std::ranges::sort(samples_, {}, &DepthSample::depth);
        return std::move(samples_);
    }

private:
    [[nodiscard]] bool crowded() const {
        return solver_.period().wavesPerEdge(0.0) > crowdingWaves || solver_.period().clock().varies();
    }

    /// A helix opens and closes islands each time that the edge comes to lag by another pitch.
    [[nodiscard]] double longestStep(const DepthSample& from) const {
        const Cutter& cutter = solver_.cutter();
        const double twist = std::abs(cutter.twist(0));
        if (twist == 0.0 || !cutter.even || from.stability == Stability::Undecided ||
            from.growth > violentGrowth) {
            return INFINITY;
        }
        return std::max(pitchesPerStep * cutter.pitches.front() / twist, (crossingRatio - 1.0) * from.depth);
    }

    /// `likely` is the growth that its neighbours suggest.
    DepthSample take(double depth, double likely = 0.0) {
        const bool byClass = layer_ == Layer::Class;
        const Accuracy accuracy{.tolerance = tolerance,
                                .withVector = layer_ == Layer::Frequency,
                                .looseness = byClass ? looseness : 0.0};
        std::optional<Solution> solution;
        if (byClass && likely > plainGrowth && !solver_.period().clock().varies()) {
            solution = solver_.solve(depth, accuracy, Grain::Coarse);
        }
        if (!solution || solution->growth < plainGrowth) {
            solution = solver_.solve(depth, accuracy);
        }
        return samples_.emplace_back(solution ? sampleOf(depth, *solution, solver_.cutter().even)
                                              : DepthSample{.depth = depth});
    }

    [[nodiscard]] std::span<const double> cellsBetween(const DepthSample& low,
                                                       const DepthSample& high) const {
        const auto first = std::ranges::upper_bound(cells_, low.depth);
        return {first, std::lower_bound(first, cells_.end(), high.depth)};
    }

    /// If at most two cells lie between the two, solves them and returns true.
    bool finishCells(const DepthSample& low, const DepthSample& high) {
        const std::span<const double> inside = cellsBetween(low, high);
        if (cells_.empty() || inside.size() > 2) {
            return false;
        }
        for (const double depth : inside) {
            take(depth);
        }
        return true;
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
            return solver_.period().clock().varies() ||
                   hidesNoWindow(step.middle, end, solver_.cutter().even);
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
            const bool violent = layer_ == Layer::Class && bothViolent(low, high, solver_.cutter().even);
            if (hopeless || violent || finishCells(low, high)) {
                continue;
            }
            if (cells_.empty() && high.depth < low.depth * (1.0 + thinnestBand)) {
                closeIn(low, high);
                continue;
            }
            const DepthSample middle =
                take(std::sqrt(low.depth * high.depth),
                     low.stability == high.stability ? (low.growth + high.growth) / 2.0 : 0.0);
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
            const std::span<const double> inside = cellsBetween(shallow, deep);
            if (deep.depth - shallow.depth < 4.0 * margin || (inside.empty() && !cells_.empty())) {
                return;
            }
            const double guess =
                std::lerp(kept.depth, latest.depth, kept.growth / (kept.growth - latest.growth));
            const DepthSample next =
                take(inside.empty()
                         ? std::clamp(guess, shallow.depth + margin, deep.depth - margin)
                         : std::ranges::min(inside, {}, [=](double cell) { return std::abs(cell - guess); }));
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
