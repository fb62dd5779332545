// Sums over ranges of frames that are in order and do not overlap, such as those that a session left out.
#pragma once

#include "core/session/contents.h"

#include <span>

namespace chatter {

/// What `ranges` have in common with `bounds`.
std::vector<FrameRange> partsWithin(std::span<const FrameRange> ranges, FrameRange bounds);

/// The rest of `bounds`.
std::vector<FrameRange> partsBetween(std::span<const FrameRange> ranges, FrameRange bounds);

std::int64_t framesIn(std::span<const FrameRange> ranges);

} // namespace chatter
