// Reads a table of test cuts.
#pragma once

#include "core/base/observation.h"

#include <filesystem>

namespace chatter {

/// The cuts in this CSV file or, if there is no such file, in the example of this name
/// (`exampleTestCuts`). Throws Error, naming the line and the cause.
std::vector<Observation> loadTestCuts(const std::filesystem::path& fileOrExample);

} // namespace chatter
