#include "core/simulate/stepping.h"

#include "core/base/error.h"
#include "core/wording/stability.h"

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
constexpr double mostSurfacePoints = 8e6;

void require(double value, Interval allowed, std::string_view what, std::string_view unit) {
    if (!(value >= allowed.low && value <= allowed.high)) {
        throw UsageError(fmt::format("Cannot simulate {} of {:.10g}{}: give {:.10g} to {:.10g}{}.", what,
                                     value, unit, allowed.low, allowed.high, unit));
    }
}

void check(const CutPlan& plan) {
    constexpr Interval depths{1e-4 * millimetre, 1000.0 * millimetre};
    constexpr Interval times{0.0, 1e6};
    constexpr Interval noises{0.0, 100.0};
    require(plan.speedRpm, {10.0, 500'000.0}, "a speed", " rpm");
    if (!(plan.depth >= depths.low && plan.depth <= depths.high)) {
        throw UsageError(say::simulationDepthOutOfRange({plan.depth}, {depths.low}, {depths.high}));
    }
    require(plan.rateHz, {1000.0, 1e6}, "a sample rate", " Hz");
    require(plan.airTime, times, "a time in air", " s");
    require(plan.rampTime, times, "an entry", " s");
    require(plan.cutTime.value_or(0.0), times, "a cut", " s");
    require(plan.processNoise / percent, noises, "a process noise", " %");
    require(plan.sensorNoise / percent, noises, "a sensor noise", " %");
}

Simulator simulatorFor(const Setup& setup) {
    switch (engagementOf(setup).contact) {
    case ContactKind::Continuous:
        return continuousSimulator();
    case ContactKind::Teeth:
        return teethSimulator();
    case ContactKind::Grits:
        return gritsSimulator();
    case ContactKind::Dulling:
        break;
    }
    return dullingSimulator();
}

} // namespace

std::size_t stepsPerTick(const Setup& setup, const CutPlan& plan, double clockHz) {
    if (!setup.responses.empty()) {
        throw UsageError(say::simulationNeedsModes());
    }
    check(plan);
    const double finest = simulatorFor(setup).finestAngle(setup, plan.depth);
    double neededHz =
        stepsPerFinestAngle * angularSpeed(plan.speedRpm) * (1.0 + setup.variation.amplitude) / finest;
    for (const Mode& mode : setup.modes) {
        neededHz = std::max(neededHz, stepsPerModePeriod * mode.frequencyHz);
    }
    const double steps = std::ceil(neededHz / clockHz);
    if (steps * clockHz > mostStepsPerSecond) {
        throw UsageError(say::toothCutsTooBriefly(plan.speedRpm));
    }
    const double stepsPerRevolution = steps * clockHz / spindleHz(plan.speedRpm);
    if (stepsPerRevolution > mostStepsPerRevolution ||
        stepsPerRevolution * slicesSimulated(setup, plan) > mostSurfacePoints) {
        throw UsageError(say::tooManySteps(plan.speedRpm));
    }
    return static_cast<std::size_t>(steps);
}

double slicesSimulated(const Setup& setup, const CutPlan& plan) {
    const auto count = simulatorFor(setup).slices;
    return count != nullptr ? static_cast<double>(count(setup, plan)) : 1.0;
}

double gritsInCut(const Setup& setup) {
    const Engagement engagement = engagementOf(setup);
    return engagement.contact == ContactKind::Grits ? engagement.edgesInCut() : 0.0;
}

std::unique_ptr<CutModel> makeCutModel(const Setup& setup, const CutPlan& plan, double timeStep) {
    return simulatorFor(setup).create(setup, plan, timeStep);
}

} // namespace chatter
