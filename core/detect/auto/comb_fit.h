// How well a spindle frequency explains the lines of a window.
//
// A cut has lines at the spindle's harmonics. If it chatters at f_c it also has lines at whole multiples of
// the spindle frequency from ±f_c, 2 f_c and 3 f_c. Scoring both families keeps a loud chatter tone from
// pulling the speed towards itself: its side bands then vote for the true speed.
#pragma once

#include "core/detect/auto/spectrum.h"

#include <optional>

namespace chatter::tones {

/// Slip, sag and rounding keep a spindle within this part of its given speed.
inline constexpr double usualSlip = 0.03;

/// A line with what the fit needs of it worked out once.
struct CombLine {
    double hz = 0.0;
    double errorHz = 0.0;
    double sharpness = 0.0; ///< ln of the peak density of its frequency, per Hz
    double weight = 0.0;    ///< how sure it is to be more than noise, 0 to 1
    double share = 0.0;     ///< of its channel's power
    double vote = 1.0;      ///< how much it counts between rival speeds: less if it is faint or may be hum
};

/// The clearest lines below `highestHz` in all channels, each once; the largest share first.
/// Hum is left out unless the teeth, passing at about `toothHz` or at an unknown rate, may be behind it.
std::vector<CombLine> combLines(std::span<const Spectrum> spectra, double highestHz,
                                std::optional<double> toothHz);

struct CombFit {
    double hz = 0.0;
    double errorHz = 0.0;
    double score = 0.0;          ///< log-likelihood against lines at random
    double support = 0.0;        ///< the part of it that tells the speed: not from the overtones of one tone
    double wideSupport = 0.0;    ///< the part of that from lines far from the strongest and its overtones
    bool holdsStrongest = false; ///< the first line is a harmonic
};

struct CombKind {
    int teeth = 1; ///< 1 if not known
    /// With no speed given, the finest comb that could be tried instead; else nothing.
    std::optional<double> finestHz;
};

CombFit scoreComb(std::span<const CombLine> lines, double spindleHz, const CombKind& kind);

/// The same after moving the frequency to the best fit of the harmonics it meets.
CombFit refineComb(std::span<const CombLine> lines, double spindleHz, const CombKind& kind);

} // namespace chatter::tones
