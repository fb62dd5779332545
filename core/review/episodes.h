// Finding one's way among a run's episodes, which are in order of time.
#pragma once

#include "core/analysis/analysis.h"

namespace chatter {

/// The tone of the episode that fills most of the stretch.
std::optional<double> toneIn(std::span<const Episode> episodes, double from, double to);

/// The last that starts before this time; null if there is none.
const Episode* episodeBefore(std::span<const Episode> episodes, double time);

/// The first that starts after this time, or at it if `atIt` allows; null if there is none.
const Episode* episodeAfter(std::span<const Episode> episodes, double time, bool atIt);

} // namespace chatter
