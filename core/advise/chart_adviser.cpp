#include "core/advise/chart_adviser.h"

#include "core/advise/point_advice.h"
#include "core/advise/speed_rule.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/detect/detector.h"
#include "core/dynamics/response_curve.h"
#include "core/process/engagement.h"
#include "core/process/process_kind.h"
#include "core/stability/planning/best_cuts.h"
#include "core/wording/advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

namespace chatter {
namespace {

/// Limits are solved at speeds this fraction apart and kept, so a tone that wanders costs nothing more.
/// A safe depth holds for at least one such step to either side.
constexpr double speedStep = 0.005;
/// A list of speeds may be long, and periodic solves are the dearest.
constexpr std::size_t mostRanked = 64;
constexpr std::size_t mostRankedIfPeriodic = 12;

/// Where chatter is heard, over the natural frequency of the mode that causes it. Generous, since an
/// estimated mode is easily 10 % off.
constexpr Interval toneOverMode{0.75, 1.35};
constexpr double toneTolerance = 0.1;
/// Chatter below this share of the chart's limit is more than wrong coefficients explain.
constexpr double leastShareOfLimit = 1.0 / 3.0;

class ChartAdviser final : public Adviser {
public:
    explicit ChartAdviser(const Setup& setup)
        : setup_(setup), model_(makeModel(setup)), grinding_(setup.process.kind().grinding) {}

    [[nodiscard]] int teeth() const override { return audibleTeeth(teethOf(setup_)); }
    [[nodiscard]] std::optional<SpeedSwing> swing() const override { return swingOf(setup_); }

    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        ChatteringCut limited = withinMachine(cut, setup_);
        limited.grinding = cut.grinding || grinding_;
        Advice advice = adviseWithoutChart(limited);
        advice.depthIsWidth = model_->traits().depthIsWidth;
        if (const std::optional<Interval> allowed = setup_.machine.feedOverride; allowed && cut.feedFactor) {
            advice.feedFactor = std::clamp(*cut.feedFactor, allowed->low, allowed->high);
            if (*cut.feedFactor < allowed->low) {
                advice.note = say::noLowerFeed();
            }
        }
        return advice;
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        Advice advice = adviseUnranked(cut);
        if (advice.feedFactor) {
            return advice;
        }
        try {
            advice.setupNote = contradiction(cut, stop);
            if (advice.setupNote.empty()) {
                const ChatteringCut limited = withinMachine(cut, setup_);
                if (grinding_) {
                    return nearestStable(limited, advice, stop);
                }
                if (!limited.limits.speedsRpm.empty()) {
                    return rankedList(limited, stop);
                }
                return ranked(cut, cut.chatterHz > 0.0 ? advice : byPredictedTone(cut), stop);
            }
        } catch (const Error& error) {
            advice.setupNote = error.message();
        }
        advice.setupNote = say::chartIsNotUsed(advice.setupNote);
        return advice;
    }

private:
    /// The chart's tone stands in for one that the method does not hear.
    [[nodiscard]] Advice byPredictedTone(ChatteringCut cut) const {
        if (cut.speedRpm && cut.depth) {
            cut.chatterHz = model_->solve({*cut.speedRpm, *cut.depth}).chatterHz.value_or(0.0);
        }
        Advice advice = adviseUnranked(cut);
        advice.chatterHz = 0.0;
        return advice;
    }

    [[nodiscard]] bool explainsTone(const ChatteringCut& cut) const {
        const auto causes = [&](const Mode& mode) {
            const double ratio = cut.chatterHz / mode.frequencyHz;
            return ratio >= toneOverMode.low && ratio <= toneOverMode.high;
        };
        if (std::ranges::any_of(resonancesOf(setup_), causes)) {
            return true;
        }
        // At very high speeds a lobe's tone lies farther from its mode.
        const std::optional<double> predictedHz =
            cut.speedRpm && cut.depth ? model_->solve({*cut.speedRpm, *cut.depth}).chatterHz : std::nullopt;
        return predictedHz && std::abs(*predictedHz / cut.chatterHz - 1.0) <= toneTolerance;
    }

    /// Empty unless the setup is plainly not that of this cut.
    [[nodiscard]] Message contradiction(const ChatteringCut& cut, const std::stop_token& stop) const {
        if (cut.grinding && !grinding_) {
            return say::notForGrinding();
        }
        if (!grinding_ && cut.teeth && *cut.teeth != teeth()) {
            return say::forOtherTeeth(say::countOfTeeth(teeth()), *cut.teeth);
        }
        if (cut.chatterHz > 0.0 && !explainsTone(cut)) {
            const Mode nearest = std::ranges::min(resonancesOf(setup_), {}, [&](const Mode& mode) {
                return std::abs(std::log(mode.frequencyHz / cut.chatterHz));
            });
            return say::modeIsFarOff(nearest.frequencyHz);
        }
        if (!grinding_ && cut.speedRpm && cut.depth &&
            *cut.depth < leastShareOfLimit * limitAround(*cut.speedRpm, searchDepth(cut), stop)) {
            return say::farBelowLimit();
        }
        return {};
    }

    /// One of a few values, so that the limits that are kept serve again.
    [[nodiscard]] double searchDepth(const ChatteringCut& cut) const {
        double depth = 2.0 * model_->traits().depths.high;
        while (leastShareOfLimit * depth <= cut.depth.value_or(0.0)) {
            depth *= 2.0;
        }
        return depth;
    }

    [[nodiscard]] double limitAtStep(int step, double maxDepth, const std::stop_token& stop) const {
        std::unique_lock lock(mutex_);
        if (const auto known = limits_.find({step, maxDepth}); known != limits_.end()) {
            return known->second;
        }
        lock.unlock();
        const double limit = limitAt(*model_, std::exp(speedStep * step), maxDepth, stop);
        lock.lock();
        if (!stop.stop_requested()) {
            limits_[{step, maxDepth}] = limit;
        }
        return limit;
    }

    [[nodiscard]] double limitAround(double speedRpm, double maxDepth, const std::stop_token& stop) const {
        const auto below = static_cast<int>(std::floor(std::log(speedRpm) / speedStep));
        double limit = maxDepth;
        for (int step = below - 1; step <= below + 2 && !stop.stop_requested(); ++step) {
            limit = std::min(limit, limitAtStep(step, maxDepth, stop));
        }
        return limit;
    }

    [[nodiscard]] double safeDepth(double speedRpm, double maxDepth, double trust,
                                   const std::stop_token& stop) const {
        const DepthLimits machine = depthLimits(setup_, speedRpm);
        return std::min({trust * (1.0 - defaultSafetyMargin) * limitAround(speedRpm, maxDepth, stop),
                         machine.byPower.value_or(maxDepth), machine.byTorque.value_or(maxDepth)});
    }

    /// A cut that chatters below the chart's limit shows by how much the chart is too hopeful.
    [[nodiscard]] double trustFor(const ChatteringCut& cut, const std::stop_token& stop) const {
        const double here =
            cut.speedRpm && cut.depth ? limitAround(*cut.speedRpm, searchDepth(cut), stop) : 0.0;
        return cut.depth && *cut.depth < here ? *cut.depth / here : 1.0;
    }

    [[nodiscard]] Advice ranked(const ChatteringCut& cut, Advice advice, const std::stop_token& stop) const {
        const double maxDepth = searchDepth(cut);
        const double trust = trustFor(cut, stop);
        if (trust < 1.0) {
            advice.setupNote = say::safeDepthsAreLowered();
        }
        std::vector<OperatingPoint> safe(
            std::min(advice.speedsRpm.size(), model_->traits().periodic ? mostRankedIfPeriodic : mostRanked));
        const auto solve = [&](std::size_t i) {
            safe[i] = {advice.speedsRpm[i], safeDepth(advice.speedsRpm[i], maxDepth, trust, stop)};
        };
        parallelFor(safe.size(), solve, stop);
        std::ranges::stable_sort(safe, std::greater(), &OperatingPoint::depth);
        for (std::size_t i = 0; i < safe.size() && safe[i].depth > 0.0; ++i) {
            advice.safeDepths.push_back(safe[i].depth);
        }
        std::ranges::transform(safe, advice.speedsRpm.begin(), &OperatingPoint::speedRpm);
        if (cut.speedRpm && cut.depth) {
            const double best =
                safe.empty() ? safeDepth(*cut.speedRpm, maxDepth, trust, stop) : safe.front().depth;
            if (best > 0.0 && best < *cut.depth) {
                advice.depth = best;
            }
        }
        return advice;
    }

    /// The chart needs no tone to judge a listed speed. One helps if more is safe there than chatters here.
    [[nodiscard]] Advice rankedList(const ChatteringCut& cut, const std::stop_token& stop) const {
        Advice advice = ranked(cut,
                               {.chatterHz = cut.chatterHz,
                                .presentRpm = cut.speedRpm,
                                .speedsRpm = untriedListedSpeeds(cut),
                                .code = std::string(advice_code::changeSpeed)},
                               stop);
        const double here =
            cut.speedRpm ? trustFor(cut, stop) * limitAround(*cut.speedRpm, searchDepth(cut), stop) : 0.0;
        std::erase_if(advice.safeDepths, [&](double depth) { return depth <= here; });
        advice.speedsRpm.resize(advice.safeDepths.size());
        return advice.speedsRpm.empty() ? ranked(cut, adviseNoListedSpeed(cut), stop) : advice;
    }

    /// Of the listed speeds, the nearest at which this depth is stable.
    [[nodiscard]] std::optional<OperatingPoint> stableListed(const ChatteringCut& cut, double depth,
                                                             const std::stop_token& stop) const {
        for (const double speedRpm : untriedListedSpeeds(cut)) {
            if (!stop.stop_requested() && model_->solve({speedRpm, depth}).stability == Stability::Stable) {
                return OperatingPoint{speedRpm, depth};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Advice nearestStable(const ChatteringCut& cut, Advice advice,
                                       const std::stop_token& stop) const {
        if (!cut.speedRpm || !cut.depth) {
            advice.setupNote = advice.depthIsWidth ? say::giveSpeedAndWidth() : say::giveSpeedAndDepth();
            return advice;
        }
        const OperatingPoint point{*cut.speedRpm, *cut.depth};
        const PointResult result = model_->solve(point);
        const SpeedLimits& limits = cut.limits;
        Setup limited = setup_;
        limited.machine = {.minRpm = limits.minRpm, .maxRpm = limits.maxRpm};
        std::optional<OperatingPoint> stable;
        if (!limits.speedsRpm.empty() || (limits.maxRpm && limits.minRpm > limits.maxRpm)) {
            // No speed near the present one can be set: it takes a listed one, or another depth.
            limited.machine = {.minRpm = point.speedRpm, .maxRpm = point.speedRpm};
            stable =
                result.stability == Stability::Stable ? std::nullopt : stableListed(cut, point.depth, stop);
        }
        if (!stable) {
            stable = advisePoint(*model_, limited, point, result, stop).value_or(PointAdvice{}).nearestStable;
        }
        if (!stable) {
            advice.setupNote = result.stability == Stability::Stable
                                   ? say::chartIsNotUsed(say::hasCutAsStable())
                                   : say::noStablePointNearby();
            return advice;
        }
        advice.note = {};
        advice.code = advice_code::changePoint;
        advice.speedsRpm = {stable->speedRpm};
        advice.safeDepths = {stable->depth};
        if (stable->depth != point.depth) {
            advice.depth = stable->depth;
        }
        return advice;
    }

    Setup setup_;
    std::unique_ptr<const Model> model_;

    bool grinding_;
    mutable std::mutex mutex_;
    mutable std::map<std::pair<int, double>, double> limits_; ///< by step of speed and depth searched
};

} // namespace

std::shared_ptr<const Adviser> makeChartAdviser(const Setup& setup) {
    return std::make_shared<const ChartAdviser>(setup);
}

ChatteringCut withinMachine(ChatteringCut cut, const Setup& setup) {
    const Interval machine = allowedSpeedsRpm(setup);
    const double low = machine.low;
    // A cut that runs faster than the material's top speed is the user's choice, but is not raised.
    const double high =
        std::min(machine.high, std::max(advisableSpeedsRpm(setup).high, cut.speedRpm.value_or(0.0)));
    cut.limits = intersection(cut.limits, {low > 0.0 ? std::optional(low) : std::nullopt,
                                           std::isfinite(high) ? std::optional(high) : std::nullopt,
                                           setup.machine.speedsRpm});
    return cut;
}

std::optional<SpeedSwing> swingOf(const Setup& setup) {
    const SpeedVariation& variation = setup.variation;
    if (!variation.active()) {
        return std::nullopt;
    }
    return SpeedSwing{variation.amplitude, variation.period,
                      engagementOf(setup).contact == ContactKind::Teeth};
}

} // namespace chatter
