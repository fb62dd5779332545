// The three ways in which a tone shows itself to be chatter. docs/detectors.md gives the reasoning.
#pragma once

#include "core/detect/auto/line_signs.h"
#include "core/detect/auto/tone_tracks.h"

namespace chatter::tones {

/// One sensor's present window, with its lines placed against the spindle.
struct Scene {
    Scene(const Spectrum& heard, const Spindle& turning, const SpectrumMemory& past,
          std::span<const Track> tracks);

    [[nodiscard]] Place place(const Line& line) const;
    /// Its level over the strongest other harmonic or, if there is none, over the strongest line.
    [[nodiscard]] double overHarmonicsDb(const Line& line) const;
    /// Whether one tooth harmonic holds much of the power, so that no noise comes near it.
    [[nodiscard]] bool forcedDominates() const;
    /// How far the cut as a whole has risen over its own level, leaving out what belongs to `tone`.
    [[nodiscard]] double cutRiseDb(const Line& tone) const;

    const Spectrum& spectrum;
    const Spindle& spindle;
    const SpectrumMemory& memory;
    std::vector<Place> places;          ///< of each line
    std::vector<const Line*> harmonics; ///< strongest first
    bool interrupted = false;           ///< the cut may be milling
    bool harmonicsAreNew = false;       ///< the cut was heard to begin
};

/// A change of speed by this much may move a harmonic into a resonance.
inline constexpr double otherSpeed = 0.005;

/// No rule applies.
inline constexpr double noMargin = -60.0;

/// By how many dB a tone passes each rule; negative if it falls short.
struct Margins {
    double rival = noMargin;  ///< off the harmonics, and as strong as forced vibration
    double pure = noMargin;   ///< too clean a line for a resonance that noise drives
    double growth = noMargin; ///< outgrew the cut's own level

    [[nodiscard]] double best() const;
};

/// Updates what a track remembers of the windows before. Call it once a window, before judgeTone().
void remember(Track& track, const Scene& scene);

/// Needs `track.line`.
Margins judgeTone(const Track& track, const Scene& scene);

/// Whether a tone that has raised the alarm is still there to keep it up.
bool keepsAlarm(const Track& track, const Scene& scene);

} // namespace chatter::tones
