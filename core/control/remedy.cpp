#include "core/control/remedy.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/stability/cure.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A smaller change of an override is no new trial.
constexpr double leastChange = 0.009;
/// The published remedy for grinding gives directions, but no amounts.
constexpr double grindingStep = 0.1;
/// Half a percent apart over the default range.
constexpr int scannedSpeeds = 81;

double scanned(const Interval& range, int index) {
    return std::lerp(range.low, range.high, index / (scannedSpeeds - 1.0));
}

std::optional<Overrides> untried(double speedRpm, const Reach& reach, const Attempt& attempt) {
    const std::optional<Overrides> target = reach.forSpeed(speedRpm);
    if (!target) {
        return std::nullopt;
    }
    const double reachedRpm = attempt.trials.back().speedRpm * target->spindle / attempt.now.spindle;
    const auto isThis = [&](const Trial& trial) {
        return std::abs(reachedRpm / trial.speedRpm - 1.0) < leastChange;
    };
    return std::ranges::none_of(attempt.trials, isThis) ? target : std::nullopt;
}

/// With no speed of whole waves in reach: the one farthest from all that chattered, and of two that are about
/// as far, the one nearer to whole waves. That is an end of the range at first, where a lobe's flank is highest.
std::optional<Overrides> farthestSpeed(const Interval& range, const Reach& reach, const Attempt& attempt) {
    const double oneWaveRpm = secondsPerMinute * attempt.trials.back().chatterHz / attempt.teeth.value_or(1);
    std::optional<Overrides> best;
    double bestScore = 0.0;
    for (int index = 0; index < scannedSpeeds; ++index) {
        const double speedRpm = scanned(range, index);
        const double waves = oneWaveRpm / speedRpm;
        double apart = 1.0;
        for (const Trial& trial : attempt.trials) {
            apart = std::min(apart, std::abs(std::log(speedRpm / trial.speedRpm)));
        }
        const double score = apart * (1.0 - std::abs(waves - std::round(waves)));
        if (const auto target = untried(speedRpm, reach, attempt); target && score > bestScore) {
            best = target;
            bestScore = score;
        }
    }
    return best;
}

std::optional<Overrides> bySpeed(const Advice& advice, const Reach& reach, const Attempt& attempt) {
    const std::optional<Interval> range = reach.speedsRpm();
    if (!range) {
        return std::nullopt;
    }
    for (const double speedRpm : advice.speedsRpm) {
        const bool within = std::abs(std::clamp(speedRpm, range->low, range->high) / speedRpm - 1.0) < leastChange;
        if (const auto target = untried(speedRpm, reach, attempt); target && within) {
            return target;
        }
    }
    const bool blind = advice.grinding || !attempt.teeth || !(attempt.trials.back().chatterHz > 0.0);
    return blind ? std::nullopt : farthestSpeed(*range, reach, attempt);
}

std::optional<Overrides> forGrinding(const Advice& advice, const Reach& reach, const Attempt& attempt) {
    if (!advice.speedsRpm.empty()) {
        return advice.depth ? std::nullopt : bySpeed(advice, reach, attempt);
    }
    const auto slower = untried(attempt.trials.back().speedRpm * (1.0 - grindingStep), reach, attempt);
    if (slower && slower->spindle < attempt.now.spindle && !attempt.last) {
        return slower;
    }
    const auto faster = reach.forFeed(attempt.now.feed * (1.0 + grindingStep));
    return faster && faster->feed > attempt.now.feed + leastChange ? faster : std::nullopt;
}

class SearchingAdviser final : public Adviser {
public:
    SearchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup)
        : adviser_(std::move(adviser)), model_(makeModel(setup)) {}

    [[nodiscard]] int teeth() const override { return adviser_->teeth(); }

    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return adviser_->adviseUnranked(cut);
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        Advice advice = adviser_->advise(cut, stop);
        // A note on the setup means that its chart does not fit this cut.
        if (!advice.depth || advice.grinding || !advice.setupNote.empty() || !cut.depth || !cut.limits.minRpm ||
            !cut.limits.maxRpm) {
            return advice;
        }
        try {
            if (const auto speedRpm = calmest({*cut.limits.minRpm, *cut.limits.maxRpm}, *cut.depth, stop)) {
                advice.speedsRpm.insert(advice.speedsRpm.begin(), *speedRpm);
                advice.safeDepths.insert(advice.safeDepths.begin(), *cut.depth);
                advice.depth.reset();
                advice.note.clear();
            }
        } catch (const Error& error) {
            advice.setupNote = error.what();
        }
        return advice;
    }

private:
    [[nodiscard]] std::optional<double> calmest(const Interval& range, double depth,
                                                const std::stop_token& stop) const {
        std::optional<double> best;
        double least = 0.0;
        for (int index = 0; index < scannedSpeeds && !stop.stop_requested(); ++index) {
            const std::optional<double> growth = model_->solve({scanned(range, index), depth}).growthRate;
            if (growth && *growth < least) {
                least = *growth;
                best = scanned(range, index);
            }
        }
        return best;
    }

    std::shared_ptr<const Adviser> adviser_;
    std::unique_ptr<const Model> model_;
};

} // namespace

std::optional<Overrides> nextRemedy(const Advice& advice, const Reach& reach, const Attempt& attempt) {
    if (advice.feedFactor) {
        const std::optional<Overrides> target = reach.forFeed(*advice.feedFactor);
        return target && target->feed < attempt.now.feed - leastChange ? target : std::nullopt;
    }
    return advice.grinding ? forGrinding(advice, reach, attempt) : bySpeed(advice, reach, attempt);
}

std::shared_ptr<const Adviser> searchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup) {
    return std::make_shared<const SearchingAdviser>(std::move(adviser), setup);
}

} // namespace chatter
