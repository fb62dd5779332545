// The files in which a setup's measured responses lie.
#pragma once

#include "core/process/setup.h"

#include <filesystem>

namespace chatter {

/// Throws Error for a file that cannot be read, leaves its unit in doubt, or is of no use to a solver.
MeasuredResponse loadResponse(Direction direction, const std::filesystem::path& file);

/// The response's file, relative to the setup's. If it has none, one is written beside the setup.
std::string storeResponse(const MeasuredResponse& response, const std::filesystem::path& setupFile);

} // namespace chatter
