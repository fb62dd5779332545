#include "core/detect/auto/scorer.h"

namespace chatter::tones {

const ScorerWeights& shippedScorer() {
    static constexpr ScorerWeights weights{
#include "core/detect/auto/shipped_weights.inc"
    };
    return weights;
}

Score scoreOf(const FeatureValues& features, const ScorerWeights& weights) {
    PerTest sums = weights.offsets;
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        const float centred = features[feature] - 0.5F;
        for (std::size_t test = 0; test < testCount; ++test) {
            sums[test] += centred * weights.ofFeatures[feature][test];
        }
    }
    // The weakest and the best are taken softly: the odds against a pattern are the sum of those against each
    // of its tests, and the odds for chatter are the sum of those for each pattern.
    constexpr float surest = 30.0F;
    Score score;
    std::array<float, patternCount> against{};
    for (std::size_t test = 0; test < testCount; ++test) {
        score.shares[test] = std::exp(-std::clamp(sums[test], -surest, surest));
        against[test / testsPerPattern] += score.shares[test];
    }
    float odds = 0.0F;
    for (const float ofPattern : against) {
        odds += 1.0F / ofPattern;
    }
    for (std::size_t test = 0; test < testCount; ++test) {
        const float ofPattern = against[test / testsPerPattern];
        score.shares[test] /= ofPattern * (ofPattern * odds);
    }
    score.odds = std::log(odds);
    return score;
}

std::array<double, featureCount> contributions(const FeatureValues& features, const ScorerWeights& weights) {
    const double odds = chatterOdds(features, weights);
    std::array<double, featureCount> parts{};
    for (std::size_t feature = 0; feature < featureCount; ++feature) {
        FeatureValues without = features;
        without[feature] = 0.0F;
        parts[feature] = odds - chatterOdds(without, weights);
    }
    return parts;
}

} // namespace chatter::tones
