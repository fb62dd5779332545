#include "core/simulate/simulation.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/simulate/decimator.h"
#include "core/simulate/drives.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Keeps the error of a mode's response below 0.6 % of its static value.
constexpr double stepsPerModePeriod = 24.0;
/// Across the cutting arc, so that the pulses of force are alike wherever the steps fall.
constexpr double stepsPerFinestAngle = 16.0;
/// Gives the anti-alias filter something to remove.
constexpr double leastStepsPerSample = 2.0;
// These bound time and memory.
constexpr double mostStepsPerSecond = 20e6;
constexpr double mostStepsPerRevolution = 1e6;

void require(double value, Interval allowed, std::string_view what, std::string_view unit) {
    if (!(value >= allowed.low && value <= allowed.high)) {
        throw UsageError(fmt::format("Cannot simulate {} of {:g}{}: give {:g} to {:g}{}.", what, value, unit,
                                     allowed.low, allowed.high, unit));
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

std::size_t chooseStepsPerSample(const Setup& setup, const CutPlan& plan) {
    check(plan);
    const double finest = std::visit([](const auto& process) { return finestAngle(process); }, setup.process);
    double neededHz = stepsPerFinestAngle * angularSpeed(plan.speedRpm) / finest;
    for (const Mode& mode : setup.modes) {
        neededHz = std::max(neededHz, stepsPerModePeriod * mode.frequencyHz);
    }
    const double steps = std::max(leastStepsPerSample, std::ceil(neededHz / plan.rateHz));
    if (steps * plan.rateHz > mostStepsPerSecond) {
        throw UsageError(fmt::format("Cannot simulate {:g} rpm: each tooth is in the cut too briefly. Lower "
                                     "the speed or raise the radial depth.",
                                     plan.speedRpm));
    }
    if (steps * plan.rateHz / spindleHz(plan.speedRpm) > mostStepsPerRevolution) {
        throw UsageError(fmt::format("Cannot simulate {:g} rpm: a revolution takes too many steps. Raise the "
                                     "speed, or lower the sample rate or the highest mode.",
                                     plan.speedRpm));
    }
    return static_cast<std::size_t>(steps);
}

} // namespace

struct Simulation::State {
    State(const Setup& setup, const CutPlan& plan)
        : stepsPerSample(chooseStepsPerSample(setup, plan)),
          timeStep(1.0 / (plan.rateHz * static_cast<double>(stepsPerSample))),
          sensorNoise(plan.sensorNoise),
          random(plan.seed),
          drives(plan, timeStep, random.bits()),
          decimator(stepsPerSample),
          model(std::visit(
              [&](const auto& process) { return makeCutModel(process, setup.modes, plan, timeStep); },
              setup.process)),
          sensors(model->sensors()) {
        info.rateHz = plan.rateHz;
        for (const Sensor& sensor : sensors) {
            info.channels.push_back(sensor.channel);
        }
    }

    std::size_t stepsPerSample;
    double timeStep;
    double sensorNoise;
    Random random;
    Drives drives;
    Decimator decimator;
    std::unique_ptr<CutModel> model;
    std::vector<Sensor> sensors;
    StreamInfo info;
    std::int64_t nextIndex = 0;
};

Simulation::Simulation(const Setup& setup, const CutPlan& plan)
    : state_(std::make_unique<State>(setup, plan)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

const StreamInfo& Simulation::info() const {
    return state_->info;
}

Block Simulation::next(std::size_t frames) {
    State& state = *state_;
    Block block(state.nextIndex, state.sensors.size(), frames);
    for (std::size_t frame = 0; frame < frames; ++frame) {
        for (std::size_t step = 0; step < state.stepsPerSample; ++step) {
            state.decimator.push(state.model->step(state.drives.step()));
        }
        const Frame values = state.decimator.output();
        for (std::size_t channel = 0; channel < state.sensors.size(); ++channel) {
            const Sensor& sensor = state.sensors[channel];
            block.channel(channel)[frame] =
                sensor.offset + values[channel] + state.sensorNoise * sensor.scale * state.random.noise();
        }
    }
    state.nextIndex = block.endIndex();
    return block;
}

void Simulation::setOverrides(double spindle, double feed) {
    state_->drives.setOverrides(
        std::clamp(spindle, simulatedSpindleOverride.low, simulatedSpindleOverride.high),
        std::clamp(feed, simulatedFeedOverride.low, simulatedFeedOverride.high));
}

} // namespace chatter
