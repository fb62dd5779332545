// Reads a table of test cuts.
#pragma once

#include "core/base/observation.h"
#include "core/process/keys.h"

#include <filesystem>

namespace chatter {

enum class TableRows { AtLeastOne, Any };

/// The cuts in this CSV file or, if there is no such file, in the example of this name
/// (`exampleTestCuts`). Throws Error, naming the line and the cause.
std::vector<Observation> loadTestCuts(const std::filesystem::path& fileOrExample,
                                      TableRows rows = TableRows::AtLeastOne);
/// Cuts that are yet to be made: the same table, which needs no outcomes and no rows.
std::vector<Observation> loadPlannedCuts(const std::filesystem::path& file);
/// None for an example setup that has none.
std::vector<Observation> testCutsOfExample(std::string_view name);

/// The keys of a setup for which a test cut can have a value of its own.
std::vector<std::string_view> settingNames();
/// Of two keys with one name, that of the process. Null if it is none of those.
const SetupKey* settingNamed(std::string_view name);

} // namespace chatter
