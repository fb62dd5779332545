#include "core/advise/speed_search.h"

#include "core/advise/program_advice.h"
#include "core/base/error.h"
#include "core/process/machine_load.h"
#include "core/stability/model.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

class SearchingAdviser final : public Adviser {
public:
    SearchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup)
        : adviser_(std::move(adviser)), setup_(setup), model_(makeModel(setup)) {}

    [[nodiscard]] int teeth() const override { return adviser_->teeth(); }
    [[nodiscard]] std::optional<SpeedSwing> swing() const override { return adviser_->swing(); }

    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return adviser_->adviseUnranked(cut);
    }

    [[nodiscard]] Advice advise(const ChatteringCut& cut, const std::stop_token& stop) const override {
        Advice advice = adviser_->advise(cut, stop);
        // A note on the setup means that its chart does not fit this cut.
        if (!advice.depth || !advice.chances.empty() || advice.grinding || !advice.setupNote.empty() ||
            !cut.depth || !cut.limits.minRpm || !cut.limits.maxRpm || cut.limits.minRpm > cut.limits.maxRpm ||
            !cut.limits.speedsRpm.empty() || !setup_.machine.speedsRpm.empty() ||
            advice.code == advice_code::speedWillNotCure) {
            return advice;
        }
        try {
            if (const auto speedRpm = calmest({*cut.limits.minRpm, *cut.limits.maxRpm}, *cut.depth, stop)) {
                advice.speedsRpm.insert(advice.speedsRpm.begin(), *speedRpm);
                advice.safeDepths.insert(advice.safeDepths.begin(), *cut.depth);
                advice.program = programValues(setup_, *speedRpm);
                advice.depth.reset();
                advice.shorterTool.reset();
                advice.note = {};
                advice.code = advice_code::changeSpeed;
            }
        } catch (const Error& error) {
            advice.setupNote = error.message();
        }
        return advice;
    }

private:
    [[nodiscard]] std::optional<double> calmest(const Interval& range, double depth,
                                                const std::stop_token& stop) const {
        std::optional<double> best;
        double least = 0.0;
        for (const double speedRpm : scannedSpeedsRpm(range)) {
            if (stop.stop_requested()) {
                break;
            }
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

std::vector<double> scannedSpeedsRpm(Interval range) {
    // Half a percent apart over the default range.
    constexpr int count = 81;
    std::vector<double> speedsRpm;
    for (int index = 0; index < count; ++index) {
        speedsRpm.push_back(std::lerp(range.low, range.high, index / (count - 1.0)));
    }
    return speedsRpm;
}

double pocketPromise(double speedRpm, int teeth, std::span<const Observation> chattered) {
    // A tone lies off its mode by about this share of what it lacks of whole waves.
    constexpr double pull = 0.6;
    // In waves: how well a mode is known at best, and how far a speed must be from one that chattered.
    constexpr double pocketWidth = 0.15;
    constexpr double lobeWidth = 0.15;
    // The tone may have been a side band, which tells nothing of the mode.
    constexpr double doubt = 0.1;
    constexpr double speedPower = 4.0;

    const auto bell = [](double x) { return std::exp(-x * x / 2.0); };
    double score = std::pow(speedRpm / chattered.front().speedRpm.value(), speedPower);
    for (const Observation& earlier : chattered) {
        const double heard =
            secondsPerMinute * earlier.chatterHz.value_or(0.0) / (teeth * earlier.speedRpm.value());
        const double lack = std::round(heard) - heard;
        const double ratio = earlier.speedRpm.value() / speedRpm;
        const double waves = (heard - pull * lack) * ratio;
        score *= doubt + bell((waves - std::round(waves)) / (pocketWidth + pull * std::abs(lack) / 2.0));
        score *= 1.0 - bell(heard * (ratio - 1.0) / lobeWidth);
    }
    return score;
}

std::shared_ptr<const Adviser> searchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup) {
    return std::make_shared<const SearchingAdviser>(std::move(adviser), setup);
}

} // namespace chatter
