#include "core/detect/auto/scorer.h"

#include <bit>
#include <cstdint>
#include <cstring>

namespace chatter::tones {
namespace {

/// e to the power of minus `value`, to 1e-5. Unlike std::exp it is vectorised, and alike on all platforms.
float oddsAgainst(float value) {
    constexpr float surest = 30.0F;
    constexpr float rounder = 0x1.8p23F; // adding it leaves the nearest whole number in the low bits
    // Clamped by magnitudes, since a comparison would keep the loop from being vectorised.
    const float twos =
        0.5F * (std::abs(value - surest) - std::abs(value + surest)) * std::numbers::log2e_v<float>;
    const float rounded = twos + rounder;
    const float rest = (twos - (rounded - rounder)) * std::numbers::ln2_v<float>;
    const float series =
        1.0F + rest * (1.0F + rest * (0.5F + rest * (1.0F / 6.0F + rest * (1.0F / 24.0F + rest / 120.0F))));
    return std::bit_cast<float>(std::bit_cast<std::uint32_t>(series) +
                                (std::bit_cast<std::uint32_t>(rounded) << 23U));
}

// The weakest and the best are taken softly: the odds against a pattern are the sum of those against each of
// its tests, and the odds for chatter are the sum of those for each pattern.
struct Odds {
    PerTest againstTests{};
    std::array<float, patternCount> againstPatterns{};
    float forChatter = 0.0F;
};

/// The weighted sums. Left to itself, the compiler vectorises the wrong loop and takes five times as long.
PerTest testsOf(const FeatureValues& features, const ScorerWeights& weights) {
    using Four = float __attribute__((vector_size(4 * sizeof(float))));
    constexpr std::size_t registers = 8;
    static_assert(testCount % (4 * registers) == 0);
    PerTest tests = weights.offsets;
    for (std::size_t first = 0; first < testCount; first += 4 * registers) {
        std::array<Four, registers> sums{};
        std::memcpy(sums.data(), &tests[first], sizeof(sums));
        for (std::size_t feature = 0; feature < featureCount; ++feature) {
            const float centred = features[feature] - 0.5F;
#pragma GCC unroll 8
            for (std::size_t index = 0; index < registers; ++index) {
                Four ofFeature{};
                std::memcpy(&ofFeature, &weights.ofFeatures[feature][first + 4 * index], sizeof(Four));
                sums[index] += centred * ofFeature;
            }
        }
        std::memcpy(&tests[first], sums.data(), sizeof(sums));
    }
    return tests;
}

Odds oddsOf(const FeatureValues& features, const ScorerWeights& weights) {
    Odds odds{.againstTests = testsOf(features, weights)};
    std::ranges::transform(odds.againstTests, odds.againstTests.begin(), oddsAgainst);
    for (std::size_t pattern = 0; pattern < patternCount; ++pattern) {
        for (std::size_t test = 0; test < testsPerPattern; ++test) {
            odds.againstPatterns[pattern] += odds.againstTests[pattern * testsPerPattern + test];
        }
        odds.forChatter += 1.0F / odds.againstPatterns[pattern];
    }
    return odds;
}

} // namespace

double chatterOdds(const FeatureValues& features, const ScorerWeights& weights) {
    return std::log(oddsOf(features, weights).forChatter);
}

double chatterOdds(const FeatureValues& features, Scorer scorer) {
    double sum = 0.0;
    for (const ScorerWeights& weights : scorer) {
        sum += chatterOdds(features, weights);
    }
    return sum / static_cast<double>(scorer.size());
}

Score scoreOf(const FeatureValues& features, const ScorerWeights& weights) {
    const Odds odds = oddsOf(features, weights);
    Score score{.odds = std::log(odds.forChatter)};
    for (std::size_t pattern = 0; pattern < patternCount; ++pattern) {
        const float against = odds.againstPatterns[pattern];
        const float factor = 1.0F / (against * (against * odds.forChatter));
        for (std::size_t test = pattern * testsPerPattern; test < (pattern + 1) * testsPerPattern; ++test) {
            score.shares[test] = factor * odds.againstTests[test];
        }
    }
    return score;
}

std::array<double, featureCount> contributions(const FeatureValues& features, Scorer scorer) {
    const double odds = chatterOdds(features, scorer);
    std::array<double, featureCount> parts{};
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        FeatureValues without = features;
        without[feature] = 0.0F;
        parts[feature] = odds - chatterOdds(without, scorer);
    }
    return parts;
}

} // namespace chatter::tones
