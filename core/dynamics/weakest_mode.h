// The mode that chatters first.
#pragma once

#include "core/dynamics/mode.h"

#include <algorithm>

namespace chatter {

/// The one with the highest peak, 1 / (2kζ). There must be at least one.
inline Mode weakestMode(std::span<const Mode> modes) {
    return std::ranges::min(modes, {}, [](const Mode& mode) { return mode.stiffness * mode.dampingRatio; });
}

} // namespace chatter
