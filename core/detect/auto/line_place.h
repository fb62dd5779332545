// Where a line lies against the frequencies that the spindle and the mains force.
#pragma once

#include "core/detect/auto/speed_tracker.h"

namespace chatter::tones {

/// Where the teeth are not known, cutters with up to this many are allowed for.
inline constexpr int usualMostTeeth = 8;

/// Nothing is met while the spindle's frequency is not known.
Match matchHarmonics(const Line& line, const Spindle& spindle, int step);

/// Evidence that it is a multiple of `step` spindle frequencies, folded about half the rate.
double foldedEvidence(const Line& line, const Spindle& spindle, int step, double rateHz);

/// Whether it is clear of all the spindle's harmonics, those that fold back too.
bool offHarmonics(const Line& line, const Spindle& spindle, double rateHz);

} // namespace chatter::tones
