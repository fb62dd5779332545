#include "core/detect/auto/line_place.h"

namespace chatter::tones {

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

} // namespace chatter::tones
