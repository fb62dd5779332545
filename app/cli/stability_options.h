// What the commands on a setup's stability have in common.
#pragma once

#include "app/cli/command.h"
#include "core/stability/chart.h"

namespace chatter {

Option setupOption();
/// The setup, the command's own options, and the solver.
std::vector<Option> stabilityOptions(std::vector<Option> own);

/// These throw UsageError, naming the option.
Setup setupOf(const Arguments& arguments);
SolverChoice solverOf(const Arguments& arguments);
double positiveNumber(const Arguments& arguments, std::string_view name);
/// From --rpm and --depth.
OperatingPoint pointOf(const Arguments& arguments);
/// Over the radial depth if --at-depth is given.
std::unique_ptr<Model> modelOf(const Setup& setup, const Arguments& arguments);
/// From "A:B:N" or a single value, each multiplied by `toSi`.
GridAxis gridAxisOf(const Arguments& arguments, std::string_view name, double toSi = 1.0);
/// That of --rpm.
GridAxis speedsOf(const Arguments& arguments);

/// From --rpm as "A:B".
Interval speedRangeOf(const Arguments& arguments);

/// What a result rests on that the setup does not state.
std::vector<std::string> assumptionsOf(const Setup& setup);
/// Those in brackets after a space, if there are any.
std::string assumptionsText(const Setup& setup);
/// For a result that has no place for its assumptions.
void warnOfPrediction(const Setup& setup);

} // namespace chatter
