#include "core/stability/solver.h"

#include "core/process/engagement.h"

#include <algorithm>

namespace chatter {

const std::vector<SolverInfo>& solverTable() {
    static const std::vector<SolverInfo> table{
        {Solver::Exact, "exact", "Exact"},
        {Solver::MultiFrequency, "multi-frequency", "Multi-frequency"},
        {Solver::ZeroOrder, "zero-order", "Zero order"},
    };
    return table;
}

const SolverInfo& solverInfo(Solver solver) {
    return *std::ranges::find(solverTable(), solver, &SolverInfo::solver);
}

std::vector<Solver> solversFor(const Setup& setup) {
    const Cutter cutter = cutterOf(setup);
    if (cutter.contact == ContactKind::Continuous || cutter.contact == ContactKind::Dulling ||
        cutter.variation.active()) {
        return {Solver::Exact};
    }
    if (cutter.pitchScatter) {
        return {Solver::ZeroOrder};
    }
    if (!cutter.equalHelices()) {
        return setup.responses.empty() ? std::vector{Solver::Exact, Solver::ZeroOrder}
                                       : std::vector{Solver::ZeroOrder};
    }
    // Zero order comes first, as these take so many harmonics that advice would be late.
    if (!setup.responses.empty() || (!cutter.even && cutter.contact == ContactKind::Grits)) {
        return {Solver::ZeroOrder, Solver::MultiFrequency};
    }
    return {Solver::Exact, Solver::MultiFrequency, Solver::ZeroOrder};
}

} // namespace chatter
