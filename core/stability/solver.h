// The ways in which a setup's stability can be solved.
#pragma once

#include "core/process/setup.h"

#include <string_view>

namespace chatter {

enum class Solver { Exact, MultiFrequency, ZeroOrder };

struct SolverChoice {
    std::optional<Solver> solver; ///< else the best that applies
    std::optional<int> harmonics; ///< of the multi-frequency solver, on each side; else it chooses

    bool operator==(const SolverChoice&) const = default;
};

struct SolverInfo {
    Solver solver = Solver::Exact;
    std::string_view name; ///< after --solver
    std::string_view label;
};

const std::vector<SolverInfo>& solverTable();
const SolverInfo& solverInfo(Solver solver);

/// Those that apply to the setup, its default first.
std::vector<Solver> solversFor(const Setup& setup);

} // namespace chatter
