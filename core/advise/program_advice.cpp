#include "core/advise/program_advice.h"

#include "core/base/round_numbers.h"
#include "core/process/engagement.h"
#include "core/process/machine_load.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/process/stick_out_gain.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// For a machine that states steps but no range: what nearly every control has.
constexpr Interval usualSpindleOverride{0.5, 1.2};
constexpr Interval usualFeedOverride{0.1, 1.2};
constexpr double stepNoise = 1e-6;

} // namespace

std::optional<ProgramValues> programValues(const Setup& setup, double speedRpm) {
    if (setup.process.kind().grinding) {
        return std::nullopt;
    }
    const Engagement engagement = engagementOf(setup);
    const double whole = std::max(1.0, std::round(nearestGear(setup.machine, speedRpm)));
    return ProgramValues{.speedRpm = whole,
                         .feed = engagement.feedAt(whole),
                         .feedPerEdge = engagement.feedPerEdge,
                         .turning = engagement.contact == ContactKind::Continuous,
                         .cuttingSpeed = cuttingSpeedAt(setup, whole)};
}

bool needsLighterCut(const Advice& advice) {
    using namespace advice_code;
    const bool noSpeed = advice.code == speedWillNotCure || advice.code == noSpeedInLimits ||
                         advice.code == noListedSpeed || advice.code == noTone;
    return !advice.grinding && !advice.feedFactor && (noSpeed || advice.depth);
}

Advice withNextStep(Advice advice) {
    if (needsLighterCut(advice) && !advice.depth && !advice.depthShare) {
        // A cut that someone thought would do is seldom more than twice past its limit.
        advice.depthShare = 0.5;
    }
    return advice;
}

std::vector<double> steppedSpeedsRpm(const MachineLimits& machine, const ChatteringCut& cut) {
    std::vector<double> speedsRpm;
    if (!machine.spindleOverrideStep || !cut.speedRpm || !cut.limits.speedsRpm.empty() ||
        !(cut.spindleOverride > 0.0)) {
        return speedsRpm;
    }
    const double step = *machine.spindleOverrideStep;
    const Interval range = machine.spindleOverride.value_or(usualSpindleOverride);
    const double programmedRpm = *cut.speedRpm / cut.spindleOverride;
    for (double steps = std::ceil((range.low - 1.0) / step - stepNoise);
         1.0 + steps * step < range.high + stepNoise; ++steps) {
        const double share = 1.0 + steps * step;
        if (share > stepNoise && std::abs(share - cut.spindleOverride) > step / 2.0) {
            speedsRpm.push_back(share * programmedRpm);
        }
    }
    return speedsRpm;
}

OverrideSteps overridesFor(const MachineLimits& machine, const ChatteringCut& cut, double speedRpm) {
    const double ratio = speedRpm / cut.speedRpm.value();
    const double step = machine.feedOverrideStep.value_or(machine.spindleOverrideStep.value());
    const Interval range = machine.feedOverride.value_or(usualFeedOverride);
    const double lowest = std::ceil((std::max(range.low, step / 2.0) - 1.0) / step - stepNoise);
    const double steps =
        std::floor((std::min(ratio * cut.feedOverride, range.high) - 1.0) / step + stepNoise);
    return {.spindle = ratio * cut.spindleOverride,
            .feed = 1.0 + std::max(steps, lowest) * step,
            .speedRpm = speedRpm};
}

std::vector<ShorterTool> shorterTools(const Setup& setup, const std::stop_token& stop) {
    constexpr double stepShare = 0.13;
    constexpr double worthResetting = 1.15;
    // The flutes run out into the shank, where no holder may grip.
    constexpr double plainShank = 3.0 * millimetre;
    std::vector<ShorterTool> tools;
    if (!canPredictModes(setup)) {
        return tools;
    }
    // The steps are round in the unit in which the stick-out is.
    const double stickOut = setup.tool.stickOut.value();
    const bool metric = std::abs(std::remainder(stickOut, millimetre)) < micrometre;
    const double step = metric ? roundedDown(stepShare * stickOut / millimetre, {1.0, 2.0, 5.0}) * millimetre
                               : std::exp2(std::floor(std::log2(stepShare * stickOut / inch))) * inch;
    for (const StickOutGain& gain : stickOutGains(setup, step, stop)) {
        if (gain.typical >= worthResetting &&
            gain.stickOut > setup.tool.fluteLength.value_or(0.0) + plainShank) {
            tools.push_back({gain.stickOut, gain.typical});
        }
    }
    return tools;
}

std::optional<ShorterTool> shortEnough(const std::vector<ShorterTool>& tools, double wanted) {
    if (tools.empty()) {
        return std::nullopt;
    }
    const auto found =
        std::ranges::find_if(tools, [&](const ShorterTool& tool) { return tool.gain >= wanted; });
    return found != tools.end() ? *found : std::ranges::max(tools, {}, &ShorterTool::gain);
}

} // namespace chatter
