#include "core/review/episodes.h"

#include <algorithm>

namespace chatter {
namespace {

/// An episode may have begun before the recording did.
double startOf(const Episode& episode) {
    return std::max(episode.start, 0.0);
}

} // namespace

std::optional<double> toneIn(std::span<const Episode> episodes, double from, double to) {
    std::optional<double> tone;
    double longest = 0.0;
    for (const Episode& episode : episodes) {
        if (const double shared = std::min(episode.end, to) - std::max(episode.start, from);
            shared > longest) {
            longest = shared;
            tone = episode.chatterHz;
        }
    }
    return tone;
}

const Episode* episodeBefore(std::span<const Episode> episodes, double time) {
    const auto notBefore = std::ranges::lower_bound(episodes, time, {}, startOf);
    return notBefore == episodes.begin() ? nullptr : &*(notBefore - 1);
}

const Episode* episodeAfter(std::span<const Episode> episodes, double time, bool atIt) {
    const auto after = atIt ? std::ranges::lower_bound(episodes, time, {}, startOf)
                            : std::ranges::upper_bound(episodes, time, {}, startOf);
    return after == episodes.end() ? nullptr : &*after;
}

} // namespace chatter
