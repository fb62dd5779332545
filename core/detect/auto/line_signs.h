// What one window tells of a line: whether the spindle forces it, and what company it keeps.
#pragma once

#include "core/detect/auto/speed_tracker.h"

namespace chatter::tones {

enum class Place {
    Harmonic,      ///< on a harmonic of the measured speed
    MaybeHarmonic, ///< the speed is too uncertain to say, or it lies where a harmonic folds to
    Off,
};

Place placeOf(const Line& line, const Spindle& spindle, const Spectrum& spectrum);

/// Whether its nearest harmonic is one of the tooth frequency. All are, if the teeth are not known.
bool nearToothHarmonic(const Line& line, const Spindle& spindle);

/// Whether it towers over the harmonics around it by more than any resonance could make a forced line do.
bool standsAlone(const Line& line, const Spindle& spindle, const Spectrum& spectrum);

/// Whether there is a line one tooth frequency away. Each tooth of a cutter modulates its chatter.
bool hasSideBand(const Line& line, const Spindle& spindle, const Spectrum& spectrum);

/// Whether there is a line at twice its frequency, as when the tool leaves the cut in each cycle.
bool hasOvertone(const Line& line, const Spectrum& spectrum);

/// Whether it belongs to a harmonic series: a voice, hum, or a spindle at another speed.
bool inOtherSeries(const Line& line, const Spindle& spindle, const Spectrum& spectrum);

/// Whether it is one of the first harmonics of 50 or 60 Hz.
bool onMains(const Line& line);

} // namespace chatter::tones
