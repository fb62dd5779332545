// Weighs the features of a tone into the log of the odds that it is chatter.
//
// Chatter shows in a few patterns. A pattern is a handful of tests, each a weighted sum of the features, and
// scores as its weakest test does. The tone scores as its best pattern. Each weight has the sign that physics
// gives its feature, so more of a sign of chatter can never lower the score, whatever else is seen.
#pragma once

#include "core/detect/auto/tone_features.h"

namespace chatter::tones {

inline constexpr std::size_t patternCount = 8;
inline constexpr std::size_t testsPerPattern = 8;
inline constexpr std::size_t testCount = patternCount * testsPerPattern;

/// A value for each test, pattern after pattern.
using PerTest = std::array<float, testCount>;

struct ScorerWeights {
    std::array<PerTest, featureCount> ofFeatures{};
    PerTest offsets{};
};

/// Sets of weights that were trained from different starts. Where real cuts are unlike the simulated ones
/// each errs in its own way, so the score is their mean.
using Scorer = std::span<const ScorerWeights>;

/// Trained on simulated cuts by ./dev weights.
Scorer shippedScorer();

double chatterOdds(const FeatureValues& features, const ScorerWeights& weights);
double chatterOdds(const FeatureValues& features, Scorer scorer);

struct Score {
    double odds = 0.0;
    /// How much each test decided it. They add up to 1.
    PerTest shares{};
};

Score scoreOf(const FeatureValues& features, const ScorerWeights& weights);

/// What each feature adds to the score, against the same tone with that feature at its lowest.
std::array<double, featureCount> contributions(const FeatureValues& features, Scorer scorer);

} // namespace chatter::tones
