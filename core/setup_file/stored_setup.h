// A setup as a session stores it: with no need of any other file.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// Stands for the setup of the change before. A measured response is too large to repeat whenever the speed
/// that a machine reports changes.
inline constexpr std::string_view setupAsBefore = "# as before";

/// TOML that holds the lines of the measured responses, in place of their files' names.
std::string selfContainedText(const Setup& setup);

} // namespace chatter
