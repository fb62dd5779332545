#include "core/detect/auto/mains.h"

namespace chatter::tones {
namespace {

// A strong grid holds its frequency to the first; a weak one, or a cheap sensor's clock, to the second.
// That is allowed for only where the mains frequency itself is seen, or much chatter would pass for hum.
constexpr double gridErrorHz = 0.07;
constexpr double weakGridErrorHz = 0.25;
// The ripple of a six-pulse rectifier is the highest multiple that is met without lower ones.
constexpr double highestLoneMultiple = 6.0;

} // namespace

double Mains::evidence(const Line& line) const {
    constexpr int series = 3;
    const bool counts = hz > 0.0 && (lines >= series || line.hz < (highestLoneMultiple + 0.5) * hz);
    return counts ? matchComb(line.hz, line.errorHz, hz, errorHz).evidence() : 0.0;
}

Mains findMains(std::span<const Line> lines) {
    Mains best;
    double bestScore = 0.0;
    for (const double nominalHz : {50.0, 60.0}) {
        const auto strongestUpTo = [&](double multiple, double errorHz) {
            return std::ranges::find_if(lines, [&](const Line& line) {
                return line.hz < (multiple + 0.5) * nominalHz &&
                       matchComb(line.hz, line.errorHz, nominalHz, errorHz).meets();
            });
        };
        const auto first = strongestUpTo(1.0, weakGridErrorHz);
        const bool hasFirst = first != lines.end();
        const double errorHz = hasFirst ? weakGridErrorHz : gridErrorHz;
        const auto anchor = hasFirst ? first : strongestUpTo(highestLoneMultiple, gridErrorHz);
        if (anchor == lines.end()) {
            continue;
        }
        // The line tells the frequency, as far as it does so better than the grid's own rule.
        const double order = std::round(anchor->hz / nominalHz);
        const double trust = 1.0 / (1.0 + std::pow(anchor->errorHz / order / errorHz, 2.0));
        Mains mains{std::lerp(nominalHz, anchor->hz / order, trust), errorHz * std::sqrt(1.0 - trust)};
        // Each further line that fits tells it better.
        for (const Line& line : lines) {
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
        for (const Line& line : lines) {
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
