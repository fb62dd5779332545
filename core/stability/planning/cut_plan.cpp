#include "core/stability/planning/cut_plan.h"

#include "core/base/round_numbers.h"
#include "core/process/process_kind.h"
#include "core/process/values.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A lobe that is narrower than a few such steps is too narrow for a spindle to hold.
constexpr double mostPlannedSpeeds = 400.0;
/// In diameters: a long end mill's.
constexpr double assumedFlutes = 3.0;

/// With the flute length that is assumed, if it gives none.
Setup withReach(Setup setup) {
    if (const Engagement cutter = engagementOf(setup);
        cutter.contact == ContactKind::Teeth && !toolReach(setup)) {
        setup.tool.fluteLength = assumedFlutes * cutter.diameter.value_or(0.0);
    }
    return setup;
}

/// A material that takes this much force is a steel or worse, and stands no more than mild steel does.
std::optional<double> assumedTopSpeed(const Setup& setup) {
    constexpr double hardMaterial = 1500.0 * newtonPerMm2;
    constexpr double ofMildSteel = 300.0 / secondsPerMinute;
    const bool unknown =
        !topCuttingSpeed(setup) && !setup.machine.maxCuttingSpeed && !setup.process.kind().grinding;
    return unknown && engagementOf(setup).law.kt > hardMaterial ? std::optional(ofMildSteel) : std::nullopt;
}

double searchedDepth(const Setup& setup, const ModelTraits& traits) {
    // The limit above the deepest cut must be known too, for the margin.
    constexpr double aboveReach = 1.0 / (1.0 - widestSafetyMargin);
    constexpr double aboveFirstView = 4.0;
    if (const std::optional<double> reach = toolReach(withReach(setup))) {
        return aboveReach * *reach;
    }
    return traits.banded ? traits.depths.high : aboveFirstView * traits.depths.high;
}

double programmedDepth(double depth, double unit) {
    constexpr double mostLost = 0.05;
    constexpr double noise = 1e-9;
    const double step = roundedDown(mostLost * depth / unit, {1.0, 5.0});
    return roundedToDigits(step * std::floor(depth / unit / step + noise), 6) * unit;
}

GridAxis roundSpeedsAbout(Interval planned) {
    const Interval reached{(1.0 - spindleTolerance) * planned.low, (1.0 + spindleTolerance) * planned.high};
    const double step = roundedUp((reached.high - reached.low) / mostPlannedSpeeds, {1.0, 2.0, 5.0});
    // A range narrower than a step may hold no round speed.
    const double anchor = std::floor(planned.high / step) * step >= planned.low ? 0.0 : planned.high;
    const double below = std::max(std::floor((reached.low - anchor) / step), anchor > 0.0 ? -INFINITY : 1.0);
    const double above = std::ceil((reached.high - anchor) / step);
    return {anchor + below * step, anchor + above * step, static_cast<std::size_t>(above - below) + 1};
}

std::vector<LimitSurvey::Stretch> surveyedStretches(const MachineLimits& machine, Interval planned) {
    constexpr std::size_t speedsAboutGear = 33; // odd, so that the gear is one of them
    constexpr double noise = 1e-9;
    if (machine.speedsRpm.empty()) {
        return {{.usableRpm = planned, .speedsRpm = roundSpeedsAbout(planned)}};
    }
    std::vector<LimitSurvey::Stretch> stretches;
    for (const double gear : gearsWithin(machine, planned)) {
        stretches.push_back({.usableRpm = {(1.0 - noise) * gear, (1.0 + noise) * gear},
                             .speedsRpm = {(1.0 - spindleTolerance) * gear, (1.0 + spindleTolerance) * gear,
                                           speedsAboutGear}});
    }
    return stretches;
}

} // namespace

std::vector<Message> planDoubts(const Setup& setup, double deepest) {
    const Engagement engagement = engagementOf(setup);
    std::vector<Message> doubts;
    if (!topSpeedRpm(setup.machine)) {
        doubts.push_back(say::topSpeedUnknown());
    }
    if (topCuttingSpeed(setup) && !engagement.diameter) {
        doubts.push_back(say::cuttingSpeedNeedsDiameter());
    } else if (assumedTopSpeed(setup)) {
        doubts.push_back(say::cuttingSpeedUnknown());
    }
    if (const std::optional<double> assumed = toolReach(withReach(setup));
        assumed && !toolReach(setup) && deepest > *assumed / 2.0) {
        doubts.push_back(say::fluteLengthAssumed({*assumed}));
    }
    return doubts;
}

Message searchedSpeedsText(const Setup& setup, Interval plannedRpm) {
    const Interval advisable = advisableSpeedsRpm(setup);
    const std::optional<double> top = topCuttingSpeed(setup);
    const bool byMaterial =
        top && plannedRpm.high == advisable.high && advisable.high < allowedSpeedsRpm(setup).high;
    Message text = say::searchedSpeeds(std::ceil(plannedRpm.low), std::floor(plannedRpm.high));
    if (plannedRpm.low > plannedRpm.high) {
        text = plannedRpm.high == advisable.high ? say::noSpeedLeft(advisable.high)
                                                 : say::noSpeedLeftBelow(advisable.low);
    }
    if (!setup.machine.speedsRpm.empty()) {
        const std::vector<double> gears = gearsWithin(setup.machine, plannedRpm);
        text = gears.empty() ? say::noGearLeft() : say::searchedGears(gears.front(), gears.back());
    }
    return byMaterial ? joined(text, say::materialEndsSpeeds({*top})) : text;
}

Interval plannedSpeedsRpm(const Setup& setup, const ModelTraits& traits) {
    // Slower cuts remove little, and have lobes too many to draw. A machine's own range is given more room.
    const double span = setup.machine.minRpm ? 8.0 : 5.0;
    const Interval advisable = advisableSpeedsRpm(setup);
    double high =
        topSpeedRpm(setup.machine) ? advisable.high : std::min(advisable.high, traits.speedsRpm.high);
    if (const auto top = assumedTopSpeed(setup), atOneRpm = cuttingSpeedAt(setup, 1.0);
        top && atOneRpm && *top / *atOneRpm > advisable.low) {
        high = std::min(high, *top / *atOneRpm);
    }
    if (!setup.machine.speedsRpm.empty()) {
        return {advisable.low, high};
    }
    return {std::max(advisable.low, std::min(high / span, traits.speedsRpm.low)), high};
}

PlannedRange plannedRange(const Setup& setup, const ModelTraits& traits, std::optional<Interval> wantedRpm,
                          std::optional<double> wantedDepth) {
    const Interval advisable = advisableSpeedsRpm(setup);
    const double deepest = wantedDepth ? std::min(*wantedDepth, toolReach(setup).value_or(traits.deepest))
                                       : toolReach(withReach(setup)).value_or(searchedDepth(setup, traits));
    Interval speedsRpm = wantedRpm ? Interval{std::max(wantedRpm->low, advisable.low),
                                              std::min(wantedRpm->high, advisable.high)}
                                   : plannedSpeedsRpm(setup, traits);
    if (!setup.machine.speedsRpm.empty() && gearsWithin(setup.machine, speedsRpm).empty()) {
        speedsRpm.low = INFINITY;
    }
    return {speedsRpm, deepest};
}

std::optional<LimitSurvey> surveyLimits(const Model& model, const Setup& setup,
                                        std::optional<Interval> wantedRpm, const std::stop_token& stop) {
    const Interval planned = plannedRange(setup, model.traits(), wantedRpm).speedsRpm;
    LimitSurvey survey{.plannedRpm = planned, .deepest = searchedDepth(setup, model.traits())};
    if (planned.low > planned.high) {
        return survey;
    }
    survey.stretches = surveyedStretches(setup.machine, planned);
    for (LimitSurvey::Stretch& stretch : survey.stretches) {
        auto bands = solveBands(model, stretch.speedsRpm, survey.deepest, stop);
        if (!bands) {
            return std::nullopt;
        }
        stretch.bands = std::move(*bands);
    }
    return survey;
}

BestCutPlan planCuts(const Setup& setup, const LimitSurvey& survey, double margin, double lengthUnit) {
    Setup bounded = withReach(setup);
    bounded.machine.speedsRpm.clear();
    BestCutPlan plan{.searched = searchedSpeedsText(setup, survey.plannedRpm)};
    for (const LimitSurvey::Stretch& stretch : survey.stretches) {
        bounded.machine.minRpm = stretch.usableRpm.low;
        bounded.machine.maxRpm = stretch.usableRpm.high;
        std::ranges::copy(bestCuts(bounded, stretch.speedsRpm, stretch.bands, survey.deepest, margin),
                          std::back_inserter(plan.cuts));
    }
    for (BestCut& cut : plan.cuts) {
        cut.point.speedRpm = nearestGear(setup.machine, cut.point.speedRpm);
        if (const double depth = programmedDepth(cut.point.depth, lengthUnit);
            depth > (1.0 + margin / 2.0) * cut.stableFrom) {
            cut.point.depth = depth;
            cut.load = machineLoad(setup, cut.point);
        }
    }
    std::ranges::stable_sort(plan.cuts, std::greater(),
                             [](const BestCut& cut) { return cut.load.removalRate; });
    double deepest = 0.0;
    for (const BestCut& cut : plan.cuts) {
        deepest = std::max(deepest, cut.point.depth);
    }
    plan.doubts = planDoubts(setup, deepest);
    return plan;
}

ProgrammedCut programmedCut(const Setup& setup, const OperatingPoint& point) {
    const Engagement engagement = engagementOf(setup);
    const double feed = engagement.feedAt(point.speedRpm);
    ProgrammedCut cut{.speedRpm = point.speedRpm,
                      .feed = feed > 0.0 ? std::optional(feed) : std::nullopt,
                      .depth = point.depth,
                      .cuttingSpeed = cuttingSpeedAt(setup, point.speedRpm)};
    if (setup.process.kind().depthIsWidth) {
        cut.width = point.depth;
        // The arc of contact gives the depth.
        cut.depth = engagement.diameter.value_or(0.0) *
                    std::pow(std::sin((engagement.arc.high - engagement.arc.low) / 2.0), 2);
    } else if (engagement.contact != ContactKind::Continuous) {
        cut.width = engagement.sweptWidth;
    }
    return cut;
}

} // namespace chatter
