#include "tests/support/closed_loop.h"

#include "core/advise/learning_adviser.h"
#include "core/advise/speed_rule.h"
#include "core/advise/speed_search.h"
#include "core/analysis/analysis.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/control/policy.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/hidden_machine.h"
#include "tests/support/random_cut.h"

#include <algorithm>

namespace chatter::test {
namespace {

constexpr double blockSeconds = 0.05;
constexpr double longestCut = 30.0;

bool stableAt(const Model& model, const ControlledCut& cut, double spindle) {
    return model.solve({cut.point.speedRpm * spindle, cut.point.depth}).stability == Stability::Stable;
}

/// At some whole percent from 80 to 120.
bool curable(const ControlledCut& cut) {
    const std::unique_ptr<Model> model = makeModel(cut.truth);
    for (int spindle = 80; spindle <= 120; ++spindle) {
        if (stableAt(*model, cut, spindle / 100.0)) {
            return !stableAt(*model, cut, 1.0);
        }
    }
    return false;
}

} // namespace

ControlledCut drawControlledCut(std::uint64_t seed, Knowledge knowledge, Interval overLimit) {
    Random random(~seed);
    const double excess = random.uniform(overLimit.low, overLimit.high);
    if (knowledge == Knowledge::Dimensions) {
        const HiddenMachine machine = machineWithToolAlone(seed);
        const double speedRpm = random.uniform(machine.range.speedsRpm->low, machine.range.speedsRpm->high);
        const double limit = limitAt(*makeModel(machine.truth), speedRpm, *machine.range.deepest / 2.0);
        return {machine.truth, machine.believed, {speedRpm, excess * limit}, seed};
    }
    const RandomCut cut = seed % 4 == 0 ? randomTurningCut(seed) : randomMillingCut(seed);
    return {cut.setup,
            knowledge == Knowledge::Setup ? std::optional(cut.setup) : std::nullopt,
            {cut.speedRpm, excess * cut.limit},
            seed};
}

std::vector<ControlledCut> curableCuts(std::size_t count, std::uint64_t firstSeed, Knowledge knowledge) {
    std::vector<ControlledCut> cuts;
    for (std::uint64_t seed = firstSeed; cuts.size() < count; ++seed) {
        if (const ControlledCut cut = drawControlledCut(seed, knowledge, {1.2, 2.0}); curable(cut)) {
            cuts.push_back(cut);
        }
    }
    return cuts;
}

LoopResult control(const ControlledCut& cut, double quietTime) {
    // A slender tool rings higher.
    const double rateHz = cut.truth.tool.stickOut ? 25'600.0 : 12'800.0;
    const auto blockFrames = static_cast<std::size_t>(rateHz * blockSeconds);
    Simulation simulation(
        cut.truth,
        {.speedRpm = cut.point.speedRpm, .depth = cut.point.depth, .rateHz = rateHz, .seed = cut.seed});
    const int teeth = teethOf(cut.truth);
    Analysis analysis(
        simulation.info(),
        {.channels = {"ax", "ay"},
         .conditions = {cut.point.speedRpm, teeth},
         .guidance = Guidance{.depth = cut.believed ? std::optional(cut.point.depth) : std::nullopt}});
    const auto adviser =
        cut.believed ? searchingAdviser(makeAdviser(*cut.believed), *cut.believed) : makeBlindAdviser();
    Policy policy({.overrideStep = 0.01});
    Situation now{.machine = {.speedRpm = cut.point.speedRpm},
                  .limits = {.maxRpm = 2.0 * cut.point.speedRpm},
                  .teeth = teeth,
                  .depthKnown = cut.believed.has_value()};
    policy.setMode(ControlMode::Automatic, now);
    LoopResult outcome;
    for (double unquietAt = 0.0; now.time < std::min(longestCut, unquietAt + quietTime);) {
        for (const Reading& reading : analysis.push(simulation.next(blockFrames)).readings) {
            now.reading = reading;
        }
        now.time += blockSeconds;
        const bool unquiet = now.reading.state == CutState::Chatter || now.reading.state == CutState::NoCut;
        unquietAt = unquiet ? now.time : unquietAt;
        outcome.heard = outcome.heard || now.reading.state == CutState::Chatter;
        if (const std::optional<ChatteringCut> heard = analysis.cutToAdvise()) {
            const ChatteringCut asked = policy.terms(*heard);
            if (!now.advice || now.advice->presentRpm != asked.speedRpm) {
                now.advice = asked.speedRpm == now.machine.speedRpm
                                 ? std::optional(adviceFor(asked, adviser.get()))
                                 : std::nullopt;
            }
        }
        const Decision decision = policy.step(now);
        if (decision.command) {
            MachineState& machine = now.machine;
            machine.spindleOverride = decision.command->spindle.value_or(machine.spindleOverride);
            machine.feedOverride = decision.command->feed.value_or(machine.feedOverride);
            machine.speedRpm = cut.point.speedRpm * machine.spindleOverride;
            simulation.setOverrides(machine.spindleOverride, machine.feedOverride);
            analysis.setConditions({machine.speedRpm, teeth});
            outcome.changes += decision.command->spindle ? 1 : 0;
        }
        if (std::ranges::count(decision.events, ControlEvent::Kind::GaveUp, &ControlEvent::kind) > 0) {
            break;
        }
    }
    outcome.undone = policy.status().mode != ControlMode::Automatic;
    outcome.cured = now.reading.state != CutState::Chatter &&
                    stableAt(*makeModel(cut.truth), cut, now.machine.spindleOverride);
    return outcome;
}

std::vector<LoopResult> controlAll(const std::vector<ControlledCut>& cuts, double quietTime) {
    std::vector<LoopResult> results(cuts.size());
    parallelFor(cuts.size(), [&](std::size_t i) { results[i] = control(cuts[i], quietTime); });
    return results;
}

} // namespace chatter::test
