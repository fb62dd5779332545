// Parses the command line and runs the command it names.
#pragma once

#include "app/cli/command.h"

namespace chatter {

/// Returns the exit code, having reported any failure.
int runCommandLine(const std::vector<Command>& commands, int argc, const char* const* argv);

} // namespace chatter
