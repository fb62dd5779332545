#include "core/jobs/stability/practice_machine.h"

#include "core/base/random.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/predicted_modes.h"
#include "core/process/prediction_upkeep.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/planning/cut_plan.h"

#include <algorithm>

namespace chatter {

Setup practiceMachine(Setup setup) {
    constexpr std::uint64_t seed = 1;
    constexpr double lower = 0.45;
    constexpr double stiffer = 5.0;
    Random random(seed);
    setup.modes = drawnModes(setup, random);
    if (!setup.modes.empty()) {
        Mode own = weakestMode(setup.modes);
        own.frequencyHz *= lower;
        own.stiffness *= stiffer;
        setup.modes.push_back(own);
    }
    adoptPrediction(setup);
    return setup;
}

std::optional<PracticeCut> practiseCut(const Setup& setup, const OperatingPoint& point,
                                       const std::stop_token& stop) {
    const Setup machine = practiceMachine(setup);
    const std::optional<ShortSimulation> simulation =
        runShortSimulation(machine, point.speedRpm, point.depth, stop);
    const std::unique_ptr<Model> model = makeModel(machine);
    const PlannedRange range = plannedRange(setup, makeModel(setup)->traits(), std::nullopt);
    if (!simulation) {
        return std::nullopt;
    }
    PracticeCut made{
        {.outcome = simulation->verdict,
         .judge = Judge::Simulation,
         .speedRpm = point.speedRpm,
         .depth = point.depth,
         .chatterHz = simulation->verdict == Outcome::Stable ? std::nullopt : simulation->frequencyHz}};
    const auto removed = [&](double speedRpm, double depth) {
        return machineLoad(machine, {speedRpm, depth}).removalRate.value_or(0.0);
    };
    const GridAxis speeds{range.speedsRpm.low, range.speedsRpm.high, 300};
    for (std::size_t i = speeds.count;
         i-- > 0 && removed(speeds.at(i), range.deepest) > made.mostRemoved && !stop.stop_requested();) {
        made.mostRemoved = std::max(
            made.mostRemoved, removed(speeds.at(i), limitAt(*model, speeds.at(i), range.deepest, stop)));
    }
    return made;
}

} // namespace chatter
