#include "core/detect/auto/line_place.h"

namespace chatter::tones {
namespace {

// A strong grid holds its frequency to the first; a weak one, or a cheap sensor's clock, to the second.
// That is allowed for only where the mains frequency itself is seen, or much chatter would pass for hum.
constexpr double gridErrorHz = 0.07;
constexpr double weakGridErrorHz = 0.25;
// The ripple of a six-pulse rectifier is the highest multiple that is met without lower ones.
constexpr double highestLoneMultiple = 6.0;

} // namespace

Match matchComb(double hz, double errorHz, double spacingHz, double spacingErrorHz) {
    const double order = std::max(1.0, static_cast<double>(std::lrint(hz / spacingHz)));
    const double deviation = std::sqrt(errorHz * errorHz + order * order * spacingErrorHz * spacingErrorHz);
    constexpr double widthInDeviations = 5.0;
    return {std::abs(hz - order * spacingHz) / deviation,
            std::min(1.0, widthInDeviations * deviation / spacingHz)};
}

Match matchHarmonics(const Line& line, const Spindle& spindle, int step) {
    return spindle.hz > 0.0 ? matchComb(line.hz, line.errorHz, step * spindle.hz, step * spindle.errorHz)
                            : Match{};
}

double foldedEvidence(const Line& line, const Spindle& spindle, int step, double rateHz) {
    // Higher multiples are too weak to come through a sensor.
    constexpr double highestMultiple = 30.0;
    constexpr int folds = 3;
    double best = 0.0;
    double unmet = 1.0;
    for (int fold = 1; fold <= folds; ++fold) {
        for (const double hz : {fold * rateHz - line.hz, fold * rateHz + line.hz}) {
            if (hz <= highestMultiple * step * spindle.hz) {
                const Match match = matchComb(hz, line.errorHz, step * spindle.hz, step * spindle.errorHz);
                best = std::max(best, unmet * match.evidence());
                unmet *= 1.0 - match.chance;
            }
        }
    }
    return best;
}

bool offHarmonics(const Line& line, const Spindle& spindle, double rateHz) {
    // At entry and exit the spindle sags and recovers within a window, which splits a strong harmonic.
    constexpr double sag = 0.01;
    constexpr double mostOfSpacing = 0.12;
    constexpr double mayBeFolded = 0.25;
    const int teeth = spindle.teeth.value_or(1);
    const double toothHz = teeth * spindle.hz;
    return !matchHarmonics(line, spindle, 1).meets() &&
           std::abs(std::remainder(line.hz, toothHz)) >= std::min(sag * line.hz, mostOfSpacing * toothHz) &&
           foldedEvidence(line, spindle, teeth, rateHz) < mayBeFolded;
}

double Mains::evidence(const Line& line) const {
    constexpr int series = 3;
    const bool counts = hz > 0.0 && (lines >= series || line.hz < (highestLoneMultiple + 0.5) * hz);
    return counts ? matchComb(line.hz, line.errorHz, hz, errorHz).evidence() : 0.0;
}

Mains findMains(const Spectrum& spectrum) {
    Mains best;
    double bestScore = 0.0;
    for (const double nominalHz : {50.0, 60.0}) {
        const auto strongestUpTo = [&](double multiple, double errorHz) {
            return std::ranges::find_if(spectrum.lines, [&](const Line& line) {
                return line.hz < (multiple + 0.5) * nominalHz &&
                       matchComb(line.hz, line.errorHz, nominalHz, errorHz).meets();
            });
        };
        const auto first = strongestUpTo(1.0, weakGridErrorHz);
        const bool hasFirst = first != spectrum.lines.end();
        const double errorHz = hasFirst ? weakGridErrorHz : gridErrorHz;
        const auto anchor = hasFirst ? first : strongestUpTo(highestLoneMultiple, gridErrorHz);
        if (anchor == spectrum.lines.end()) {
            continue;
        }
        // The line tells the frequency, as far as it does so better than the grid's own rule.
        const double order = std::round(anchor->hz / nominalHz);
        const double trust = 1.0 / (1.0 + std::pow(anchor->errorHz / order / errorHz, 2.0));
        Mains mains{std::lerp(nominalHz, anchor->hz / order, trust), errorHz * std::sqrt(1.0 - trust)};
        // Each further line that fits tells it better.
        for (const Line& line : spectrum.lines) {
            const double multiple = std::round(line.hz / mains.hz);
            if (&line != &*anchor && multiple <= highestLoneMultiple &&
                matchComb(line.hz, line.errorHz, mains.hz, mains.errorHz).miss < 2.0) {
                const double gain = 1.0 / (1.0 + std::pow(line.errorHz / multiple / mains.errorHz, 2.0));
                mains = {std::lerp(mains.hz, line.hz / multiple, gain),
                         mains.errorHz * std::sqrt(1.0 - gain)};
            }
        }
        // Both grids meet at 300 Hz, so the others decide.
        double score = 0.0;
        for (const Line& line : spectrum.lines) {
            const double evidence = matchComb(line.hz, line.errorHz, mains.hz, mains.errorHz).evidence();
            if (evidence > 0.5 && mains.lines++ == 0) {
                mains.rooted = line.hz < 2.5 * mains.hz;
            }
            score += evidence * line.prominenceDb;
        }
        if (score > bestScore) {
            best = mains;
            bestScore = score;
        }
    }
    return best;
}

} // namespace chatter::tones
