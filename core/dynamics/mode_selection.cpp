#include "core/dynamics/mode_selection.h"

#include "core/dynamics/weakest_mode.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace chatter {
namespace {

double peakHeightOf(const Mode& mode) {
    return 1.0 / (2.0 * mode.stiffness * mode.dampingRatio);
}

} // namespace

std::vector<Mode> reducedModes(std::span<const Mode> all, double compliance, std::size_t most) {
    // Of the highest peak. The best pockets of a chart are seldom twenty times as deep as its valleys.
    constexpr double leastPeak = 0.05;
    // A peak that takes over compliance grows wider, not higher, up to this factor.
    constexpr double mostWidening = 2.0;

    std::vector<Mode> ranked(all.begin(), all.end());
    std::ranges::sort(ranked, std::greater(), peakHeightOf);
    std::size_t count = std::min<std::size_t>(2, ranked.size());
    while (count < std::min(most, ranked.size()) &&
           peakHeightOf(ranked[count]) > leastPeak * peakHeightOf(ranked.front())) {
        ++count;
    }
    std::vector<Mode> kept(ranked.begin(), ranked.begin() + static_cast<std::ptrdiff_t>(count));
    double missing = compliance;
    for (const Mode& mode : kept) {
        missing -= 1.0 / mode.stiffness;
    }
    const std::span<Mode> takers = std::span(kept).subspan(count > 1 ? 1 : 0);
    double theirs = 0.0;
    for (const Mode& mode : takers) {
        theirs += 1.0 / mode.stiffness;
    }
    for (Mode& mode : takers) {
        const double growth = 1.0 + std::max(missing, 0.0) / theirs;
        mode.stiffness /= growth;
        mode.dampingRatio *= count > 1 ? std::min(growth, mostWidening) : 1.0;
    }
    std::ranges::sort(kept, {}, &Mode::frequencyHz);
    return kept;
}

std::vector<std::optional<std::size_t>> matchedFrequencies(std::span<const Mode> modes,
                                                           std::span<const double> heardHz) {
    // The log of the odds for a pair: the weakest mode may be three and a half deviations off.
    constexpr double oddsOfWeakest = 6.0;
    constexpr double deviation = 0.13;

    std::vector<std::optional<std::size_t>> matches(modes.size());
    if (modes.empty()) {
        return matches;
    }
    const double highest = peakHeightOf(weakestMode(modes));
    // The best sum of odds for the first so many of each.
    std::vector best(modes.size() + 1, std::vector<double>(heardHz.size() + 1));
    for (std::size_t mode = 0; mode < modes.size(); ++mode) {
        for (std::size_t heard = 0; heard < heardHz.size(); ++heard) {
            const double off = std::log(heardHz[heard] / modes[mode].frequencyHz) / deviation;
            const double odds =
                oddsOfWeakest * std::sqrt(peakHeightOf(modes[mode]) / highest) - off * off / 2.0;
            best[mode + 1][heard + 1] =
                std::max({best[mode][heard + 1], best[mode + 1][heard], best[mode][heard] + odds});
        }
    }
    for (std::size_t mode = modes.size(), heard = heardHz.size(); mode > 0 && heard > 0;) {
        if (best[mode][heard] == best[mode - 1][heard]) {
            --mode;
        } else if (best[mode][heard] == best[mode][heard - 1]) {
            --heard;
        } else {
            matches[--mode] = --heard;
        }
    }
    return matches;
}

} // namespace chatter
