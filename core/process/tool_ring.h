// How a ring corrects predicted modes.
#pragma once

#include "core/dynamics/mode.h"
#include "core/process/tool_shape.h"

#include <span>
#include <vector>

namespace chatter {

/// Those of `modes` that were heard become Basis::Rung. They are of one direction and rise in frequency.
[[nodiscard]] std::vector<Mode> rungModes(std::vector<Mode> modes, const ToolRing& ring, Direction direction);

/// `modes` are predicted for `lengthRatio` times the stick-out of the ring, and `struck` for that stick-out.
/// The weakest takes over the ring's correction, and less of it the further the stick-out has moved.
[[nodiscard]] std::vector<Mode> modesAfterRing(std::vector<Mode> modes, std::span<const Mode> struck,
                                               const ToolRing& ring, Direction direction, double lengthRatio);

} // namespace chatter
