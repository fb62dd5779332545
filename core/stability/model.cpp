#include "core/stability/model.h"

#include "core/base/error.h"
#include "core/process/process_kind.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/finish/wall_layer.h"
#include "core/stability/floquet/floquet_model.h"
#include "core/stability/solvable_speed.h"
#include "core/stability/wheel/wheel_model.h"
#include "core/wording/stability.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

std::string_view whyNoOtherSolver(const Cutter& cutter, Solver wanted) {
    if (cutter.variation.active()) {
        return "a varying speed has no single delay";
    }
    if (!cutter.equalHelices() && wanted == Solver::MultiFrequency) {
        return "unequal helices give each height a delay of its own";
    }
    if (cutter.pitchScatter) {
        return "scattered pitches give no place for each grit";
    }
    if (!cutter.responses.empty()) {
        return "it needs modes, and the setup has a measured response";
    }
    return cutter.contact == ContactKind::Dulling
               ? "wheel regeneration has no teeth to average over"
               : "uneven grits repeat only once a revolution, which is too long to follow";
}

Solver chosenSolver(const Setup& setup, const SolverChoice& choice) {
    std::vector<Solver> solvers = solversFor(setup);
    if (engagementOf(setup).contact == ContactKind::Continuous && !setup.variation.active()) {
        // They coincide, so that only one is offered.
        solvers.insert(solvers.end(), {Solver::MultiFrequency, Solver::ZeroOrder});
    }
    const Solver solver = choice.solver.value_or(solvers.front());
    if (std::ranges::count(solvers, solver) == 0) {
        std::vector<std::string_view> names(solvers.size());
        std::ranges::transform(solvers, names.begin(), [](Solver other) { return solverInfo(other).name; });
        throw UsageError(fmt::format("The solver {} does not apply to this setup: {}. Use {}.",
                                     solverInfo(solver).name, whyNoOtherSolver(cutterOf(setup), solver),
                                     fmt::join(names, " or ")));
    }
    return solver;
}

} // namespace

std::unique_ptr<Model> makeModel(const Setup& setup, const SolverChoice& choice) {
    if (!setup.process.kind().takesResponses && !setup.responses.empty()) {
        throw UsageError("This process cannot use a measured response. Use the modes fitted to it.");
    }
    if (setup.variation.active() && !setup.responses.empty()) {
        throw UsageError(say::variationNeedsModes());
    }
    const Solver solver = chosenSolver(setup, choice);
    const ContactKind contact = engagementOf(setup).contact;
    if (contact == ContactKind::Dulling) {
        return makeWheelModel(setup);
    }
    std::unique_ptr<Model> model;
    if (solver == Solver::MultiFrequency) {
        model = makeMultiFrequencyModel(setup, choice.harmonics);
    } else if (solver == Solver::Exact && (contact != ContactKind::Continuous || setup.variation.active())) {
        model = makeFloquetModel(setup);
    } else {
        model = makeZeroOrderModel(setup, solver);
    }
    return contact == ContactKind::Teeth ? withWallLayer(std::move(model), setup) : std::move(model);
}

double limitAt(const Model& model, double speedRpm, double maxDepth, const std::stop_token& stop) {
    if (!solvableSpeed(speedRpm)) {
        return 0.0;
    }
    const std::vector<StableBand> bands = model.stableBands(speedRpm, maxDepth, stop);
    return bands.empty() || bands.front().lower > 0.0 ? 0.0 : bands.front().upper.value_or(maxDepth);
}

} // namespace chatter
