// Advice for a chattering cut, ranked by the stability chart of its setup.
#pragma once

#include "core/detect/advice.h"
#include "core/process/setup.h"

namespace chatter {

/// Throws Error if the setup has no stability model.
std::shared_ptr<const Adviser> makeChartAdviser(const Setup& setup);

/// With the limits of the setup's machine and material too.
ChatteringCut withinMachine(ChatteringCut cut, const Setup& setup);

/// What the detector needs of the setup's speed variation.
std::optional<SpeedSwing> swingOf(const Setup& setup);

} // namespace chatter
