// Reads a table of test cuts, and holds a setup's model against them.
#pragma once

#include "core/process/setup.h"
#include "core/stability/solver.h"
#include "core/stability/test_cuts.h"

#include <filesystem>

namespace chatter {

/// The cuts in this CSV file or, if there is no such file, in the example of this name
/// (`exampleTestCuts`). Throws Error, naming the line and the cause.
std::vector<TestCut> loadTestCuts(const std::filesystem::path& fileOrExample);

/// Each cut is solved with its own settings. Throws Error, naming the cut, if the setup cannot take them.
std::vector<JudgedCut> judgeCuts(const Setup& setup, const std::vector<TestCut>& cuts,
                                 const SolverChoice& solver = {});

} // namespace chatter
