#include "core/control/next_try.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/process/machine_load.h"
#include "core/stability/model.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A smaller change of an override is no new try.
constexpr double leastChange = 0.009;
/// The published remedy for grinding gives directions, but no amounts.
constexpr double grindingStep = 0.1;
/// Half a percent apart over the default range.
constexpr int scannedSpeeds = 81;

double scanned(const Interval& range, int index) {
    return std::lerp(range.low, range.high, index / (scannedSpeeds - 1.0));
}

std::optional<Overrides> untried(double speedRpm, const OverrideRange& overrides, const Attempt& attempt) {
    const std::optional<Overrides> target = overrides.forSpeed(speedRpm);
    if (!target) {
        return std::nullopt;
    }
    const double reachedRpm = attempt.tried.back().speedRpm * target->spindle / attempt.now.spindle;
    const auto isThis = [&](const TriedSpeed& earlier) {
        return std::abs(reachedRpm / earlier.speedRpm - 1.0) < leastChange;
    };
    return std::ranges::none_of(attempt.tried, isThis) ? target : std::nullopt;
}

/// How likely a speed is to lie in a stable pocket, on no scale. A pocket is where whole waves of a mode fit
/// between two teeth, and it is the deeper the faster the spindle.
double promise(double speedRpm, const Attempt& attempt) {
    // A tone lies off its mode by about this share of what it lacks of whole waves.
    constexpr double pull = 0.6;
    // In waves: how well a mode is known at best, and how far a speed must be from one that chattered.
    constexpr double pocketWidth = 0.15;
    constexpr double lobeWidth = 0.15;
    // The tone may have been a side band, which tells nothing of the mode.
    constexpr double doubt = 0.1;
    constexpr double speedPower = 4.0;

    const auto bell = [](double x) { return std::exp(-x * x / 2.0); };
    double score = std::pow(speedRpm / attempt.tried.front().speedRpm, speedPower);
    for (const TriedSpeed& earlier : attempt.tried) {
        const double heard =
            secondsPerMinute * earlier.chatterHz / (attempt.teeth.value_or(1) * earlier.speedRpm);
        const double lack = std::round(heard) - heard;
        const double ratio = earlier.speedRpm / speedRpm;
        const double waves = (heard - pull * lack) * ratio;
        score *= doubt + bell((waves - std::round(waves)) / (pocketWidth + pull * std::abs(lack) / 2.0));
        score *= 1.0 - bell(heard * (ratio - 1.0) / lobeWidth);
    }
    return score;
}

std::optional<Overrides> mostPromising(const Interval& range, const OverrideRange& overrides,
                                       const Attempt& attempt) {
    std::optional<Overrides> best;
    double bestScore = 0.0;
    for (int index = 0; index < scannedSpeeds; ++index) {
        const double speedRpm = scanned(range, index);
        const double score = promise(speedRpm, attempt);
        if (const auto target = untried(speedRpm, overrides, attempt); target && score > bestScore) {
            best = target;
            bestScore = score;
        }
    }
    return best;
}

std::optional<Overrides> bySpeed(const Advice& advice, const OverrideRange& overrides,
                                 const Attempt& attempt) {
    const std::optional<Interval> range = overrides.speedsRpm();
    if (!range || advice.code == advice_code::speedWillNotCure || advice.code == advice_code::noListedSpeed) {
        return std::nullopt;
    }
    const bool blind = advice.grinding || !attempt.teeth || !(attempt.tried.back().chatterHz > 0.0);
    // To follow the tone again and again only creeps along one lobe.
    if (blind || attempt.tried.size() == 1 || !advice.safeDepths.empty()) {
        for (const double speedRpm : advice.speedsRpm) {
            const double reached = std::clamp(speedRpm, range->low, range->high);
            if (const auto target = untried(speedRpm, overrides, attempt);
                target && std::abs(reached / speedRpm - 1.0) < leastChange) {
                return target;
            }
        }
    }
    return blind ? std::nullopt : mostPromising(*range, overrides, attempt);
}

std::optional<Overrides> forGrinding(const Advice& advice, const OverrideRange& overrides,
                                     const Attempt& attempt) {
    if (!advice.speedsRpm.empty()) {
        return advice.depth ? std::nullopt : bySpeed(advice, overrides, attempt);
    }
    const auto slower = untried(attempt.tried.back().speedRpm * (1.0 - grindingStep), overrides, attempt);
    if (slower && slower->spindle < attempt.now.spindle && !attempt.last) {
        return slower;
    }
    const auto faster = overrides.forFeed(attempt.now.feed * (1.0 + grindingStep));
    return faster && faster->feed > attempt.now.feed + leastChange ? faster : std::nullopt;
}

class SearchingAdviser final : public Adviser {
public:
    SearchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup)
        : adviser_(std::move(adviser)), setup_(setup), model_(makeModel(setup)) {}

    [[nodiscard]] int teeth() const override { return adviser_->teeth(); }

    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return adviser_->adviseUnranked(cut);
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        Advice advice = adviser_->advise(cut, stop);
        // A note on the setup means that its chart does not fit this cut.
        if (!advice.depth || advice.grinding || !advice.setupNote.empty() || !cut.depth ||
            !cut.limits.minRpm || !cut.limits.maxRpm || cut.limits.minRpm > cut.limits.maxRpm ||
            !cut.limits.speedsRpm.empty() || advice.code == advice_code::speedWillNotCure) {
            return advice;
        }
        try {
            if (const auto speedRpm = calmest({*cut.limits.minRpm, *cut.limits.maxRpm}, *cut.depth, stop)) {
                advice.speedsRpm.insert(advice.speedsRpm.begin(), *speedRpm);
                advice.safeDepths.insert(advice.safeDepths.begin(), *cut.depth);
                advice.depth.reset();
                advice.note.clear();
                advice.code = advice_code::changeSpeed;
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
            const double speedRpm = scanned(range, index);
            const DepthLimits machine = depthLimits(setup_, speedRpm);
            if (depth > std::min(machine.byPower.value_or(depth), machine.byTorque.value_or(depth))) {
                continue;
            }
            const std::optional<double> growth = model_->solve({speedRpm, depth}).growthRate;
            if (growth && *growth < least) {
                least = *growth;
                best = speedRpm;
            }
        }
        return best;
    }

    std::shared_ptr<const Adviser> adviser_;
    Setup setup_;
    std::unique_ptr<const Model> model_;
};

} // namespace

std::optional<Overrides> nextOverrides(const Advice& advice, const OverrideRange& overrides,
                                       const Attempt& attempt) {
    if (advice.feedFactor) {
        const std::optional<Overrides> target = overrides.forFeed(*advice.feedFactor);
        return target && target->feed < attempt.now.feed - leastChange ? target : std::nullopt;
    }
    return advice.grinding ? forGrinding(advice, overrides, attempt) : bySpeed(advice, overrides, attempt);
}

std::shared_ptr<const Adviser> searchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup) {
    return std::make_shared<const SearchingAdviser>(std::move(adviser), setup);
}

} // namespace chatter
