#include "core/stability/model.h"

#include "core/base/error.h"
#include "core/process/process_kind.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/floquet/floquet_model.h"
#include "core/stability/wheel/wheel_model.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

std::string_view whyNoOtherSolver(const Cutter& cutter) {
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
    if (engagementOf(setup).contact == ContactKind::Continuous) {
        // They coincide, so that only one is offered.
        solvers.insert(solvers.end(), {Solver::MultiFrequency, Solver::ZeroOrder});
    }
    const Solver solver = choice.solver.value_or(solvers.front());
    if (std::ranges::count(solvers, solver) == 0) {
        std::vector<std::string_view> names(solvers.size());
        std::ranges::transform(solvers, names.begin(), [](Solver other) { return solverInfo(other).name; });
        throw UsageError(fmt::format("The solver {} does not apply to this setup: {}. Use {}.",
                                     solverInfo(solver).name, whyNoOtherSolver(cutterOf(setup)),
                                     fmt::join(names, " or ")));
    }
    return solver;
}

} // namespace

std::unique_ptr<Model> makeModel(const Setup& setup, const SolverChoice& choice) {
    if (!setup.process.kind().takesResponses && !setup.responses.empty()) {
        throw UsageError("This process cannot use a measured response. Use the modes fitted to it.");
    }
    const Solver solver = chosenSolver(setup, choice);
    const ContactKind contact = engagementOf(setup).contact;
    if (contact == ContactKind::Dulling) {
        return makeWheelModel(setup);
    }
    if (solver == Solver::MultiFrequency) {
        return makeMultiFrequencyModel(setup, choice.harmonics);
    }
    return solver == Solver::Exact && contact != ContactKind::Continuous ? makeFloquetModel(setup)
                                                                         : makeZeroOrderModel(setup, solver);
}

} // namespace chatter
