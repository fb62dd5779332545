#include "core/detect/ratio/force_presence.h"

#include "core/base/units.h"

#include <algorithm>

namespace chatter {
namespace {

// Noise alone seldom makes a line this high.
constexpr double toneProminenceDb = 14.0;
// Shares of a channel's power that lie in tones: enough for a cut, and for a channel to take part in one.
constexpr double cutToneShare = 0.3;
constexpr double liveToneShare = 0.05;
// Mains hum and unbalance are there in air too. They count only if there is next to nothing else.
constexpr double highestHumHz = 65.0;
constexpr double speedError = 0.03;
constexpr double pureShare = 0.97;

// Over the quietest level: the vibration of a cut, that of a channel that takes part in it, and its force.
constexpr double cutRise = 2.0;
constexpr double liveRise = 1.5;
constexpr double loadRise = 3.0;
// A dynamometer's crosstalk is about this share of the strongest channel.
constexpr double crosstalk = 0.01;
// Offsets and drift stay below this share of a cutting force.
constexpr double offsetShare = 0.1;

double distance(const Triple& from, const Triple& to = {}) {
    return std::hypot(from[0] - to[0], from[1] - to[1], from[2] - to[2]);
}

Triple toneShares(const ForceWindow& window) {
    const double unbalanceHz = spindleHz(window.speedRpm.value_or(0.0));
    Triple all{};
    Triple ofCut{};
    for (std::size_t channel = 0; channel < all.size(); ++channel) {
        const tones::Spectrum& spectrum = window.spectra[channel];
        for (const tones::Line& line : spectrum.lines) {
            if (line.prominenceDb < toneProminenceDb) {
                continue;
            }
            all[channel] += line.power / spectrum.total;
            if (line.hz > highestHumHz && std::abs(line.hz - unbalanceHz) > speedError * unbalanceHz) {
                ofCut[channel] += line.power / spectrum.total;
            }
        }
    }
    return std::ranges::min(all) > pureShare ? all : ofCut;
}

} // namespace

void ForcePresence::rememberQuiet(const ForceWindow& window) {
    const double level = distance(window.levels);
    const double quiet = quietLevels_ ? distance(*quietLevels_) : 0.0;
    // The zero follows slow drift, but not the step into a cut.
    const bool drifted = level < liveRise * quiet && distance(window.means, quietMeans_) < loadRise * quiet;
    if (!quietLevels_ || drifted || liveRise * level < quiet) {
        quietMeans_ = window.means;
    }
    Triple least = quietLevels_.value_or(window.levels);
    std::ranges::transform(least, window.levels, least.begin(), std::ranges::min);
    quietLevels_ = least;
}

bool ForcePresence::unloadedAgain(const ForceWindow& window) const {
    return distance(window.means) < offsetShare * heaviest_ &&
           distance(window.levels) < liveRise * distance(*quietLevels_);
}

ForceVerdict ForcePresence::update(const ForceWindow& window) {
    using enum ForceVerdict::Kind;
    rememberQuiet(window);
    const Triple shares = toneShares(window);
    const double quiet = distance(*quietLevels_);
    const double level = distance(window.levels);
    const bool shifted = distance(window.means, quietMeans_) > loadRise * quiet;
    const bool loaded = shifted && level > cutRise * quiet;
    if (!loaded && (std::ranges::max(shares) < cutToneShare || unloadedAgain(window))) {
        const bool zeroed = distance(window.means) < loadRise * level;
        const bool left = cutMeans_ && !shifted && distance(window.means, *cutMeans_) > loadRise * quiet;
        return {zeroed || left ? Air : Unsure};
    }
    cutMeans_ = window.means;
    if (loaded) {
        heaviest_ = std::max(heaviest_, distance(window.means));
    }
    for (std::size_t channel = 0; channel < shares.size(); ++channel) {
        const double own = window.levels[channel];
        if (own < crosstalk * std::ranges::max(window.levels) ||
            (shares[channel] < liveToneShare && own < liveRise * (*quietLevels_)[channel])) {
            return {DeadChannel, channel};
        }
    }
    return {Cut};
}

} // namespace chatter
