// The options that say what a run is filed under, and what its recording keeps.
#pragma once

#include "app/cli/command.h"
#include "core/session/contents.h"

namespace chatter {

/// `options`, and after them --record-only, --job, --part and --operator.
std::vector<Option> withShiftOptions(std::vector<Option> options);

/// It names no tool.
JobDetails jobOf(const Arguments& arguments);

/// Throws UsageError for an unknown word, or if there is no --record.
RecordingScope recordingScopeOf(const Arguments& arguments);

} // namespace chatter
