// The normal distribution, in which every unknown of a belief is measured.
#pragma once

#include "core/base/random.h"
#include "core/base/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace chatter::learn {

/// Beyond this many deviations the share is 0 or 1, to within 1e-4.
inline constexpr float bellReach = 3.75F;

inline constexpr std::size_t bellSteps = 240;
inline const std::array<float, bellSteps + 2> bellShares = [] {
    std::array<float, bellSteps + 2> shares{};
    for (std::size_t step = 0; step < shares.size(); ++step) {
        const double deviations = bellReach * (2.0 * static_cast<double>(step) / bellSteps - 1.0);
        shares[step] = static_cast<float>(0.5 * std::erfc(-deviations / std::numbers::sqrt2));
    }
    return shares;
}();

/// Φ, from a table.
inline float shareBelow(float deviations) {
    const float place = (std::clamp(deviations, -bellReach, bellReach) + bellReach) *
                        (static_cast<float>(bellSteps) / (2.0F * bellReach));
    const auto step = static_cast<unsigned>(place);
    return bellShares[step] + (place - static_cast<float>(step)) * (bellShares[step + 1] - bellShares[step]);
}

/// Its inverse.
inline float deviationsAt(float share) {
    const auto* const above = std::upper_bound(bellShares.begin() + 1, bellShares.end() - 2, share);
    const float within = std::clamp((share - above[-1]) / (above[0] - above[-1]), 0.0F, 1.0F);
    const float place = static_cast<float>(above - 1 - bellShares.begin()) + within;
    return place * (2.0F * bellReach / static_cast<float>(bellSteps)) - bellReach;
}

/// With its tails, which Random::noise() lacks.
inline float normal(Random& random) {
    const auto radius = static_cast<float>(1.0 - random.uniform(0.0, 1.0));
    return std::sqrt(-2.0F * std::log(radius)) * std::cos(static_cast<float>(random.uniform(0.0, twoPi)));
}

/// Nearly itself up to 1.5 deviations, and ever larger beyond: one in a hundred lies past 4.
inline float heavyTailed(float deviations) {
    const float square = deviations * deviations;
    return deviations * (1.0F + square * square / 70.0F);
}

/// By how much it passes `edge`, with its sign.
inline float beyond(float deviations, float edge) {
    return deviations - std::clamp(deviations, -edge, edge);
}

} // namespace chatter::learn
