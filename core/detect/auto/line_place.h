// Where a line lies against the frequencies that the spindle and the mains force.
#pragma once

#include "core/detect/auto/speed_tracker.h"

namespace chatter::tones {

/// Where the teeth are not known, cutters with up to this many are allowed for.
inline constexpr int usualMostTeeth = 8;

/// How a frequency meets the nearest of a row of others.
struct Match {
    double miss = 0.0;   ///< in standard deviations
    double chance = 1.0; ///< that a frequency at random would meet one

    [[nodiscard]] bool meets() const { return miss <= 3.0; }
    /// From 0 to 1: it meets one, and not by chance.
    [[nodiscard]] double evidence() const {
        return miss > 6.0 ? 0.0 : (1.0 - chance) * std::exp(-miss * miss / 8.0);
    }
};

/// Against the multiples of `spacingHz`.
Match matchComb(double hz, double errorHz, double spacingHz, double spacingErrorHz);

/// Nothing is met while the spindle's frequency is not known.
Match matchHarmonics(const Line& line, const Spindle& spindle, int step);

/// Evidence that it is a multiple of `step` spindle frequencies, folded about half the rate.
double foldedEvidence(const Line& line, const Spindle& spindle, int step, double rateHz);

/// Whether it is clear of all the spindle's harmonics, those that fold back too.
bool offHarmonics(const Line& line, const Spindle& spindle, double rateHz);

/// The mains frequency as a spectrum shows it.
struct Mains {
    double hz = 0.0; ///< 0 if there is no hum
    double errorHz = 0.0;
    int lines = 0;
    bool rooted = false; ///< the strongest of them is its first or second multiple, as is usual in hum

    /// From 0 to 1. One line alone must be a low multiple to count.
    [[nodiscard]] double evidence(const Line& line) const;
};

Mains findMains(const Spectrum& spectrum);

} // namespace chatter::tones
