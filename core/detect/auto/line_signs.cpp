#include "core/detect/auto/line_signs.h"

#include "core/base/units.h"

#include <algorithm>

namespace chatter::tones {
namespace {

// Chatter's side bands and overtones lie within 35 dB of it; weaker lines are met by chance.
constexpr double companyRange = 3e-4;
constexpr double companyProminenceDb = 12.0;
// Where the teeth are not known, cutters with up to this many are allowed for.
constexpr int usualMostTeeth = 8;

bool onComb(double hz, double errorHz, double spacingHz, double spacingErrorHz) {
    const double order = std::round(hz / spacingHz);
    return order >= 1.0 &&
           std::abs(hz - order * spacingHz) <= 3.0 * std::hypot(errorHz, order * spacingErrorHz);
}

// Without an anti-alias filter, harmonics above half the rate fold back. High orders are too weak to matter.
bool onFoldedHarmonic(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    constexpr double highestFoldedOrder = 40.0;
    // With the full doubt of their high orders, folded lines would hide much of a narrow band.
    constexpr double foldedDoubt = 0.4;
    const double rateHz = spectrum.rateHz;
    const auto onMultiples = [&](double hz, double step) {
        return hz <= highestFoldedOrder * step * spindle.hz &&
               onComb(hz, line.errorHz, step * spindle.hz, foldedDoubt * step * spindle.errorHz);
    };
    const double teeth = spindle.given ? spindle.teeth.value_or(1) : 1;
    // Run-out lines are weaker than tooth harmonics, so only their lower orders come through a second fold.
    const auto onFold = [&](double hz) {
        return onMultiples(hz, teeth) ||
               (hz <= 0.5 * highestFoldedOrder * spindle.hz && onMultiples(hz, 1.0));
    };
    return onMultiples(rateHz - line.hz, 1.0) || onFold(rateHz - line.hz) || onFold(rateHz + line.hz) ||
           onFold(2.0 * rateHz - line.hz) || onFold(2.0 * rateHz + line.hz);
}

// With no speed given, the period found may be that of the teeth, with run-out lines at fractions of it.
bool onFractionOfPeriod(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    constexpr double leastSpacing = 5.0; // in bins
    const auto fits = [&](int teeth) {
        return spindle.hz / teeth >= leastSpacing * spectrum.binHz &&
               onComb(line.hz, line.errorHz, spindle.hz / teeth, spindle.errorHz / teeth);
    };
    if (spindle.teeth) {
        return fits(*spindle.teeth);
    }
    for (int teeth = 2; teeth <= usualMostTeeth; ++teeth) {
        if (fits(teeth)) {
            return true;
        }
    }
    return false;
}

// At entry and exit the spindle sags and recovers within a window, which splits a strong harmonic.
bool besideToothHarmonic(const Line& line, const Spindle& spindle) {
    constexpr double sag = 0.01;
    constexpr double mostOfSpacing = 0.12;
    const double toothHz = spindle.hz * (spindle.given ? spindle.teeth.value_or(1) : 1);
    return std::abs(std::remainder(line.hz, toothHz)) < std::min(sag * line.hz, mostOfSpacing * toothHz);
}

/// `range` is the least ratio of its power to the line's.
bool hasCompanion(const Line& line, const Spectrum& spectrum, double hz, double errorHz,
                  double range = companyRange) {
    const Line* const other = lineNear(spectrum, hz, errorHz, range * line.power);
    return other != nullptr && other != &line && other->prominenceDb >= companyProminenceDb;
}

// The overtones of a voice, or of a tooth frequency, are about as strong as their first member. Those of
// chatter are not, except in the force of a single edge that has left the cut; that lies above any voice.
bool leadsSeries(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    constexpr double highestPitchHz = 300.0;
    constexpr double aboutAsStrong = 0.1;
    int found = 0;
    for (int member = 2; member <= 6 && (line.hz < highestPitchHz || spindle.teeth > 1); ++member) {
        found += hasCompanion(line, spectrum, member * line.hz, member * line.errorHz, aboutAsStrong) ? 1 : 0;
    }
    return found >= 3;
}

// Whether the neighbours that the line would have as this member of a series are there.
bool isMember(const Line& line, const Spectrum& spectrum, int member, bool strictly) {
    constexpr int reach = 3;
    const double range = strictly ? 0.01 : 0.001;
    int left = 0;
    for (int other = std::max(1, member - reach); other <= member + reach; ++other) {
        left += other % member != 0 ? 1 : 0;
    }
    int needed = strictly ? std::max(reach, left - 2) : std::min(member, reach);
    for (int other = std::max(1, member - reach); needed > 0 && left >= needed; ++other) {
        if (other % member != 0) {
            const double factor = static_cast<double>(other) / member;
            needed -= hasCompanion(line, spectrum, factor * line.hz, factor * line.errorHz, range) ? 1 : 0;
            --left;
        }
    }
    return needed == 0;
}

} // namespace

Place placeOf(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    if (spindle.hz == 0.0) {
        return Place::MaybeHarmonic;
    }
    if (onComb(line.hz, line.errorHz, spindle.hz, spindle.errorHz)) {
        // Where the doubt spans most of the way to the next harmonic, lying on one says nothing.
        constexpr double tellingDoubt = 0.08;
        const bool telling = line.hz / spindle.hz * spindle.errorHz < tellingDoubt * spindle.hz;
        return spindle.measured && telling ? Place::Harmonic : Place::MaybeHarmonic;
    }
    if (besideToothHarmonic(line, spindle) ||
        (spindle.measured && onFoldedHarmonic(line, spindle, spectrum)) ||
        (!spindle.given && onFractionOfPeriod(line, spindle, spectrum))) {
        return Place::MaybeHarmonic;
    }
    return Place::Off;
}

bool nearToothHarmonic(const Line& line, const Spindle& spindle) {
    return !spindle.given || spindle.hz == 0.0 ||
           std::lround(line.hz / spindle.hz) % spindle.teeth.value_or(1) == 0;
}

bool standsAlone(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    constexpr double leastDamping = 0.01;   // of a machine tool's modes
    constexpr double unevenForcingDb = 6.0; // between neighbouring harmonics of the cutting force
    constexpr int usualTeeth = 4;
    constexpr int neighbours = 8;
    // A wave in step with the teeth leaves the chip as it was, so it cannot excite itself.
    const bool inStep = spindle.teeth > 1 && placeOf(line, spindle, spectrum) == Place::Harmonic &&
                        nearToothHarmonic(line, spindle);
    if (!spindle.given || inStep) {
        return false;
    }
    const int teeth = spindle.teeth.value_or(usualTeeth);
    // Below the resolution, neighbouring harmonics are the bins just outside the line.
    const double stepHz = std::max(spindle.hz, 3.0 * spectrum.binHz);
    const double toothOrder = line.hz / (stepHz * teeth);
    // Unbalance and eccentricity force the first few harmonics singly.
    if (toothOrder < (spindle.teeth > 1 ? 2.5 : 4.5)) {
        return false;
    }
    // A blow rings out before the next, which spreads its power over a mode's width of harmonics.
    constexpr double blowsPerTooth = 2.0; // entry and exit
    if (line.power > spectrum.total * blowsPerTooth / (1.0 + pi * leastDamping * toothOrder)) {
        return true;
    }
    double strongest = 0.0;
    const auto meet = [&](double apartHz) {
        if (apartHz <= 0.55 * line.hz) {
            strongest = std::max({strongest, powerAt(spectrum.power, spectrum.binHz, line.hz - apartHz),
                                  powerAt(spectrum.power, spectrum.binHz, line.hz + apartHz)});
        }
    };
    for (int step = 1; step <= neighbours; ++step) {
        meet(step * stepHz);
    }
    meet(teeth * stepHz);
    meet(2 * teeth * stepHz);
    // One tooth frequency off its peak, a mode's response falls by this factor at the most.
    const double resonance = 1.0 + std::pow(leastDamping * toothOrder, -2.0);
    return decibels(line.power, strongest * resonance) > unevenForcingDb;
}

bool hasSideBand(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    if (spindle.hz == 0.0) {
        return false;
    }
    const auto apartBy = [&](int steps) {
        const double apartHz = steps * spindle.hz;
        const double errorHz = std::hypot(line.errorHz, steps * spindle.errorHz);
        return hasCompanion(line, spectrum, line.hz + apartHz, errorHz) ||
               hasCompanion(line, spectrum, std::abs(line.hz - apartHz), errorHz);
    };
    if (spindle.given && spindle.teeth) {
        return apartBy(*spindle.teeth);
    }
    for (int steps = 1; steps <= usualMostTeeth && spindle.measured; ++steps) {
        if (apartBy(steps)) {
            return true;
        }
    }
    return false;
}

bool hasOvertone(const Line& line, const Spectrum& spectrum) {
    constexpr double overtoneRange = 3e-6; // a displacement's overtone is filtered by the mode's mass
    return hasCompanion(line, spectrum, 2.0 * line.hz, 2.0 * line.errorHz, overtoneRange);
}

bool inOtherSeries(const Line& line, const Spindle& spindle, const Spectrum& spectrum) {
    constexpr int highestMember = 12;
    constexpr double leastSpacing = 6.0; // in bins; closer series are met by chance
    // Period doubling makes a true series of half the tooth frequency.
    const double halfToothHz = 0.5 * spindle.hz * spindle.teeth.value_or(1);
    if (spindle.measured && (onComb(line.hz, line.errorHz, spindle.hz, spindle.errorHz) ||
                             onComb(line.hz, line.errorHz, halfToothHz, spindle.errorHz))) {
        return false;
    }
    if (leadsSeries(line, spindle, spectrum)) {
        return true;
    }
    // Among the many side bands of chatter some fall on a series by chance, so there most must be found.
    const bool crowded = spindle.measured && hasSideBand(line, spindle, spectrum);
    for (int member = 2; member <= highestMember && line.hz / member >= leastSpacing * spectrum.binHz;
         ++member) {
        if (isMember(line, spectrum, member, crowded)) {
            return true;
        }
    }
    return false;
}

bool onMains(const Line& line) {
    constexpr double highestHz = 400.0; // the ripple of a six-pulse rectifier is at 300 or 360 Hz
    constexpr double gridErrorHz = 0.03;
    return line.hz < highestHz && (onComb(line.hz, line.errorHz, 50.0, gridErrorHz) ||
                                   onComb(line.hz, line.errorHz, 60.0, gridErrorHz));
}

} // namespace chatter::tones
