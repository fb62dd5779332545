// What point, limit and chart have in common.
#pragma once

#include "app/cli/command.h"
#include "core/stability/chart.h"

namespace chatter {

/// The setup, the command's own options, and the solver.
std::vector<Option> stabilityOptions(std::vector<Option> own);

/// These throw UsageError, naming the option.
Setup setupOf(const Arguments& arguments);
SolverChoice solverOf(const Arguments& arguments);
double positiveNumber(const Arguments& arguments, std::string_view name);
/// From "A:B:N" or a single value, each multiplied by `toSi`.
GridAxis gridAxisOf(const Arguments& arguments, std::string_view name, double toSi = 1.0);
/// That of --rpm.
GridAxis speedsOf(const Arguments& arguments);

/// As in JSON and CSV; empty if undecided.
std::string_view classWord(Stability stability);

} // namespace chatter
