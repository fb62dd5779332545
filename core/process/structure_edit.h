// Puts the result of a tap test into a setup, in place of what that body had in that direction.
#pragma once

#include "core/process/setup.h"

namespace chatter {

/// A process with one direction takes them as that direction, whichever is given.
Setup withModes(Setup setup, TapPlace place, std::span<const Mode> modes);
/// Throws Error for wheel regeneration, and for a response that no solver can use.
Setup withResponse(Setup setup, TapPlace place, Frf frf);

/// The tool's modes or response in x or y stand for the other of the two as well, as they do for a round tool
/// in a spindle that is alike both ways.
Setup withDirectionCopied(Setup setup, Direction from);

/// x or y, if the user's own values describe a milling tool in that direction, and the other has none or only
/// an example's or a copy.
std::optional<Direction> directionToCopy(const Setup& setup);

[[nodiscard]] bool hasExampleModes(const Setup& setup);

/// A setup needs a structure, so the last of it gives way to one rough mode, read off its highest peak.
Setup withoutResponse(Setup setup, std::size_t index);

} // namespace chatter
