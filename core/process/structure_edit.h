// Puts the result of a tap test into a setup, in place of what that body had in that direction.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// A process with one direction takes them as that direction, whichever is given.
Setup withModes(Setup setup, TapPlace place, std::span<const Mode> modes);
/// Throws Error for wheel regeneration, and for a response that no solver can use.
Setup withResponse(Setup setup, TapPlace place, Frf frf);

/// A setup needs a structure, so the last of it gives way to one rough mode, read off its highest peak.
Setup withoutResponse(Setup setup, std::size_t index);

} // namespace chatter
