#include "core/simulate/stepping.h"

#include "core/base/error.h"
#include "core/process/engagement.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Keeps the error of a mode's response below 0.6 % of its static value.
constexpr double stepsPerModePeriod = 24.0;
/// Across the cutting arc, so that the pulses of force are alike wherever the steps fall.
constexpr double stepsPerFinestAngle = 16.0;
// These bound time and memory.
constexpr double mostStepsPerSecond = 20e6;
constexpr double mostStepsPerRevolution = 1e6;

void require(double value, Interval allowed, std::string_view what, std::string_view unit) {
    if (!(value >= allowed.low && value <= allowed.high)) {
        throw UsageError(fmt::format("Cannot simulate {} of {:.10g}{}: give {:.10g} to {:.10g}{}.", what,
                                     value, unit, allowed.low, allowed.high, unit));
    }
}

void check(const CutPlan& plan) {
    constexpr Interval times{0.0, 1e6};
    constexpr Interval noises{0.0, 100.0};
    require(plan.speedRpm, {10.0, 500'000.0}, "a speed", " rpm");
    require(plan.depth / millimetre, {1e-4, 1000.0}, "a depth", " mm");
    require(plan.rateHz, {1000.0, 1e6}, "a sample rate", " Hz");
    require(plan.airTime, times, "a time in air", " s");
    require(plan.rampTime, times, "an entry", " s");
    require(plan.cutTime.value_or(0.0), times, "a cut", " s");
    require(plan.processNoise / percent, noises, "a process noise", " %");
    require(plan.sensorNoise / percent, noises, "a sensor noise", " %");
}

} // namespace

std::size_t stepsPerTick(const Setup& setup, const CutPlan& plan, double clockHz) {
    if (!setup.responses.empty()) {
        throw UsageError("Cannot simulate a measured response. Use the modes fitted to it in its place.");
    }
    check(plan);
    const double finest =
        std::visit([&](const auto& process) { return finestAngle(process, plan.depth); }, setup.process);
    double neededHz = stepsPerFinestAngle * angularSpeed(plan.speedRpm) / finest;
    for (const Mode& mode : setup.modes) {
        neededHz = std::max(neededHz, stepsPerModePeriod * mode.frequencyHz);
    }
    const double steps = std::ceil(neededHz / clockHz);
    if (steps * clockHz > mostStepsPerSecond) {
        throw UsageError(fmt::format("Cannot simulate {:g} rpm: each tooth is in the cut too briefly. Lower "
                                     "the speed or raise the radial depth.",
                                     plan.speedRpm));
    }
    if (steps * clockHz / spindleHz(plan.speedRpm) > mostStepsPerRevolution) {
        throw UsageError(fmt::format("Cannot simulate {:g} rpm: a revolution takes too many steps. Raise the "
                                     "speed, or lower the sample rate or the highest mode.",
                                     plan.speedRpm));
    }
    return static_cast<std::size_t>(steps);
}

double gritsInCut(const GritRegeneration& wheel) {
    const Interval arc = cuttingArc(wheel);
    return wheel.grits * (arc.high - arc.low) / twoPi;
}

std::unique_ptr<CutModel> makeCutModel(const Setup& setup, const CutPlan& plan, double timeStep) {
    return std::visit([&](const auto& process) { return makeCutModel(process, setup.modes, plan, timeStep); },
                      setup.process);
}

} // namespace chatter
