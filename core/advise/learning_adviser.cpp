#include "core/advise/learning_adviser.h"

#include "core/advise/belief_advice.h"
#include "core/advise/chart_adviser.h"
#include "core/advise/speed_rule.h"
#include "core/base/error.h"
#include "core/detect/stretch_log.h"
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
        const bool fits = isOfSpeed(cut) && !setup_.process.kind().grinding && !setup_.variation.active() &&
                          cut.teeth.value_or(teeth()) == teeth();
        if (!fits || !restsOnBelief(setup_, cuts_)) {
            Advice advice = chart_->advise(cut, stop);
            if (!fits || cut.earlier.empty() || advice.setupNote.empty()) {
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

private:
    [[nodiscard]] Advice byBelief(const ChatteringCut& cut, const std::stop_token& stop) const {
        const double speedRpm = cut.speedRpm.value();
        const Belief& before = keptBelief();
        const double depth = cut.depth ? *cut.depth : usualExcess * likelyLimit(before, speedRpm, stop);
        const Belief belief(setup_, withLatest(cuts_, observationsOf(cut, depth)), {}, stop);
        Advice advice = withRuleWhereUnlikely(adviseByBelief(belief, cut, depth, stop), cut);
        advice.foreseen = cut.depth && before.chances(setup_, {&speedRpm, 1}, {&depth, 1}).at(0, 0) < 0.5;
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
