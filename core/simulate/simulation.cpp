#include "core/simulate/simulation.h"

#include "core/base/error.h"
#include "core/simulate/decimator.h"
#include "core/simulate/drives.h"
#include "core/simulate/stepping.h"
#include "core/wording/stability.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// Gives the anti-alias filter something to remove.
constexpr std::size_t leastStepsPerSample = 2;
/// Of a grit, in a second of signal, which then takes a core about 15 s.
constexpr double mostVisits = 1e9;

void checkWork(const Setup& setup, double timeStep) {
    if (gritsInCut(setup) > mostVisits * timeStep) {
        throw UsageError(say::tooManyGrits(gritsInCut(setup), mostVisits * timeStep));
    }
}

} // namespace

struct Simulation::State {
    State(const Setup& setup, const CutPlan& plan)
        : stepsPerSample(std::max(leastStepsPerSample, stepsPerTick(setup, plan, plan.rateHz))),
          timeStep(1.0 / (plan.rateHz * static_cast<double>(stepsPerSample))),
          sensorNoise(plan.sensorNoise),
          random(plan.seed),
          drives(plan, setup.variation, timeStep, random.bits()),
          decimator(stepsPerSample),
          model(makeCutModel(setup, plan, timeStep)),
          sensors(model->sensors()) {
        checkWork(setup, timeStep);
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
