// Fits the scorer's weights, each within its sign.
#pragma once

#include "core/detect/auto/scorer.h"
#include "tests/core/detect/shop/lessons.h"

namespace chatter::test {

struct TrainingPlan {
    int rounds = 24;
    std::size_t windowsPerRound = 1'500'000;
    /// How much more a calm window counts than one of chatter, before it comes near an alarm.
    double calmWeight = 1.0;
    double alarmWeight = 12.0;
    /// Keeps the tests smooth, so that they carry over to real cuts.
    double decay = 1e-6;
};

/// A window of chatter needs one tone that scores, and a calm window none. The same lessons give the same
/// weights.
tones::ScorerWeights trainScorer(std::span<const Lesson> lessons, const TrainingPlan& plan = {});

} // namespace chatter::test
