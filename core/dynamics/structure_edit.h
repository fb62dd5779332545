// Puts the result of a tap test into a setup, in place of what that direction had.
#pragma once

#include "core/dynamics/setup.h"

namespace chatter {

/// A process with one direction takes them as that direction, whichever is given.
Setup withModes(Setup setup, Direction direction, std::span<const Mode> modes);
Setup withResponse(Setup setup, Direction direction, Frf frf);

} // namespace chatter
