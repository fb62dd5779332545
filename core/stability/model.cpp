#include "core/stability/model.h"

#include "core/base/error.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/floquet/floquet_model.h"
#include "core/stability/wheel/wheel_model.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

std::string_view whyNoOtherSolver(const Setup& setup) {
    const auto* grits = std::get_if<GritRegeneration>(&setup.process);
    if (!setup.responses.empty() && !(grits && grits->pitchScatter)) {
        return "it needs modes, and the setup has a measured response";
    }
    if (!grits) {
        return "wheel regeneration has no teeth to average over";
    }
    return grits->pitchScatter ? "scattered pitches give no place for each grit"
                               : "uneven grits repeat only once a revolution, which is too long to follow";
}

Solver chosenSolver(const Setup& setup, const SolverChoice& choice) {
    std::vector<Solver> solvers = solversFor(setup);
    if (std::holds_alternative<Turning>(setup.process)) {
        // They coincide, so that only one is offered.
        solvers.insert(solvers.end(), {Solver::MultiFrequency, Solver::ZeroOrder});
    }
    const Solver solver = choice.solver.value_or(solvers.front());
    if (std::ranges::count(solvers, solver) == 0) {
        std::vector<std::string_view> names(solvers.size());
        std::ranges::transform(solvers, names.begin(), [](Solver other) { return solverInfo(other).name; });
        throw UsageError(fmt::format("The solver {} does not apply to this setup: {}. Use {}.",
                                     solverInfo(solver).name, whyNoOtherSolver(setup),
                                     fmt::join(names, " or ")));
    }
    return solver;
}

} // namespace

std::unique_ptr<Model> makeModel(const Setup& setup, const SolverChoice& choice) {
    if (std::holds_alternative<WheelRegeneration>(setup.process) && !setup.responses.empty()) {
        throw UsageError("Wheel regeneration cannot use a measured response. Use the modes fitted to it.");
    }
    const Solver solver = chosenSolver(setup, choice);
    if (const auto* wheel = std::get_if<WheelRegeneration>(&setup.process)) {
        return makeWheelModel(*wheel, setup.modes);
    }
    if (solver == Solver::MultiFrequency) {
        return makeMultiFrequencyModel(setup, choice.harmonics);
    }
    if (std::holds_alternative<Turning>(setup.process)) {
        return makeZeroOrderModel(setup, solver);
    }
    return solver == Solver::Exact ? makeFloquetModel(setup) : makeZeroOrderModel(setup);
}

} // namespace chatter
