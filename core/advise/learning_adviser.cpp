#include "core/advise/learning_adviser.h"

#include "core/advise/belief_advice.h"
#include "core/advise/chart_adviser.h"
#include "core/advise/program_advice.h"
#include "core/advise/speed_rule.h"
#include "core/base/error.h"
#include "core/detect/stretch_log.h"
#include "core/learn/chance_chart.h"
#include "core/learn/proposal.h"
#include "core/learn/unknown_machine.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/wording/advice.h"

#include <algorithm>
#include <mutex>
#include <utility>

namespace chatter {
namespace {

/// Where the depth is not told: a cut that chatters is as a rule this far past its limit.
constexpr double usualExcess = 1.5;

/// The depth that is as likely to be stable as not.
double likelyLimit(const Belief& belief, double speedRpm, const std::stop_token& stop) {
    constexpr double deepest = 0.1;
    const std::vector<double> depths = roundDepths(deepest, millimetre);
    const Chances chances = belief.chances(belief.setup(), {&speedRpm, 1}, depths, stop);
    const auto below = std::ranges::count_if(chances.values, [](float chance) { return chance > 0.5F; });
    return depths[std::min(static_cast<std::size_t>(below), depths.size() - 1)];
}

bool isOfSpeed(const ChatteringCut& cut) {
    return cut.speedRpm && !cut.feedFactor && !cut.grinding;
}

class LearningAdviser final : public Adviser {
public:
    LearningAdviser(const Setup& setup, std::vector<Observation> cuts)
        : setup_(setup), cuts_(std::move(cuts)), chart_(makeChartAdviser(setup)) {}

    [[nodiscard]] int teeth() const override { return chart_->teeth(); }
    [[nodiscard]] std::optional<SpeedSwing> swing() const override { return chart_->swing(); }
    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return chart_->adviseUnranked(cut);
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        Advice advice = withNextStep(bestAdvice(cut, stop));
        if (!isOfSpeed(cut) || cut.teeth.value_or(teeth()) != teeth()) {
            return advice;
        }
        advice.program =
            programValues(setup_, advice.speedsRpm.empty() ? *cut.speedRpm : advice.speedsRpm.front());
        advice.steppedOverrides = !overrideChoice(cut).limits.speedsRpm.empty();
        if (needsLighterCut(advice)) {
            const double wanted = advice.depth && cut.depth ? *cut.depth / *advice.depth
                                                            : 1.0 / advice.depthShare.value_or(1.0);
            advice.shorterTool = shortEnough(keptShorterTools(stop), wanted);
        }
        return advice;
    }

private:
    [[nodiscard]] Advice bestAdvice(const ChatteringCut& cut, const std::stop_token& stop) const {
        const bool fits = isOfSpeed(cut) && !setup_.process.kind().grinding && !setup_.variation.active() &&
                          cut.teeth.value_or(teeth()) == teeth();
        if (!fits || !restsOnBelief(setup_, cuts_)) {
            Advice advice = chart_->advise(cut, stop);
            if (!fits || cut.earlier.empty() || advice.setupNote.empty()) {
                const auto byChart = [&](const ChatteringCut& among) { return chart_->advise(among, stop); };
                advice.overrides =
                    isOfSpeed(cut) && !advice.speedsRpm.empty() ? bestStep(cut, byChart) : std::nullopt;
                return advice;
            }
        }
        try {
            return byBelief(withinMachine(cut, setup_), stop);
        } catch (const Error& error) {
            Advice advice = adviseUnranked(cut);
            advice.setupNote = say::chartIsNotUsed(error.message());
            return advice;
        }
    }

    /// The cut, with only the speeds that the steps of the override reach; with none if it has no steps.
    [[nodiscard]] ChatteringCut overrideChoice(const ChatteringCut& cut) const {
        ChatteringCut among = withinMachine(cut, setup_);
        among.limits.speedsRpm = steppedSpeedsRpm(setup_.machine, among);
        among.reachableRpm = among.limits.speedsRpm;
        return among;
    }

    /// Only one that helps at the present depth.
    template <typename Advise>
    [[nodiscard]] std::optional<OverrideSteps> bestStep(const ChatteringCut& cut,
                                                        const Advise& adviseAmong) const {
        const ChatteringCut among = overrideChoice(cut);
        const Advice advice = among.limits.speedsRpm.empty() ? Advice() : adviseAmong(among);
        const bool believed = !advice.chances.empty();
        if (advice.speedsRpm.empty() ||
            (believed ? advice.chances.front() < riskiestTest : advice.depth.has_value())) {
            return std::nullopt;
        }
        OverrideSteps steps = overridesFor(setup_.machine, cut, advice.speedsRpm.front());
        steps.chance = believed ? std::optional(advice.chances.front()) : std::nullopt;
        return steps;
    }

    [[nodiscard]] std::vector<ShorterTool> keptShorterTools(const std::stop_token& stop) const {
        const std::scoped_lock lock(mutex_);
        if (!shorter_) {
            std::vector<ShorterTool> tools = shorterTools(setup_, stop);
            if (stop.stop_requested()) {
                return {};
            }
            shorter_ = std::move(tools);
        }
        return *shorter_;
    }

    [[nodiscard]] Advice byBelief(const ChatteringCut& cut, const std::stop_token& stop) const {
        const double speedRpm = cut.speedRpm.value();
        const Belief& before = keptBelief();
        const double depth = cut.depth ? *cut.depth : usualExcess * likelyLimit(before, speedRpm, stop);
        const Belief belief(setup_, withLatest(cuts_, observationsOf(cut, depth)), {}, stop);
        Advice advice = withRuleWhereUnlikely(adviseByBelief(belief, cut, depth, stop), cut);
        advice.foreseen = cut.depth && before.chances(setup_, {&speedRpm, 1}, {&depth, 1}).at(0, 0) < 0.5;
        advice.overrides = bestStep(
            cut, [&](const ChatteringCut& among) { return adviseByBelief(belief, among, depth, stop); });
        if (!cut.depth && needsLighterCut(advice)) {
            constexpr double step = 0.05;
            const double safe = safeDepth(belief, {speedRpm, depth}, millimetre).value_or(0.0);
            advice.depthShare = step * std::clamp(std::floor(safe / depth / step), 1.0, 0.8 / step);
        }
        return advice;
    }

    /// From the kept cuts alone.
    [[nodiscard]] const Belief& keptBelief() const {
        const std::scoped_lock lock(mutex_);
        return kept_ ? *kept_ : kept_.emplace(setup_, cuts_);
    }

    Setup setup_;
    std::vector<Observation> cuts_;
    std::shared_ptr<const Adviser> chart_;
    mutable std::mutex mutex_;
    mutable std::optional<Belief> kept_;
    mutable std::optional<std::vector<ShorterTool>> shorter_;
};

class BlindAdviser final : public Adviser {
public:
    [[nodiscard]] int teeth() const override { return 1; }
    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return adviseWithoutChart(cut);
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        if (!isOfSpeed(cut) || !cut.teeth || !(cut.chatterHz > 0.0)) {
            return adviseWithoutChart(cut);
        }
        // Only the speeds change under control, so that every cut has one depth, whichever that is.
        ChatteringCut level = cut;
        level.depth.reset();
        std::erase_if(level.earlier,
                      [&](const Observation& other) { return other.depth && other.depth != cut.depth; });
        const Belief belief = beliefInUnknownMachine(observationsOf(level, unknownDepth), *cut.teeth, stop);
        Advice advice = adviseByBelief(belief, level, unknownDepth, stop);
        advice.setupNote = {};
        return withRuleWhereUnlikely(std::move(advice), cut);
    }
};

} // namespace

std::vector<Observation> withLatest(std::vector<Observation> kept, const std::vector<Observation>& latest) {
    // A kept cut may have been wider, so it is the one of the run that counts.
    kept = withoutRepeats(std::move(kept), latest);
    kept.insert(kept.end(), latest.begin(), latest.end());
    kept.erase(kept.begin(), kept.end() - static_cast<std::ptrdiff_t>(std::min(kept.size(), maxLearntCuts)));
    return kept;
}

bool restsOnBelief(const Setup& setup, const std::vector<Observation>& cuts) {
    return !setup.process.kind().grinding && (!cuts.empty() || hasPredictedModes(setup));
}

std::shared_ptr<const Adviser> makeAdviser(const Setup& setup, std::vector<Observation> cuts) {
    return std::make_shared<const LearningAdviser>(setup, std::move(cuts));
}

std::shared_ptr<const Adviser> makeBlindAdviser() {
    return std::make_shared<const BlindAdviser>();
}

} // namespace chatter
