// Fits the scorer's weights, each within its sign.
#pragma once

#include "core/detect/auto/scorer.h"
#include "tests/core/detect/shop/lessons.h"

namespace chatter::test {

struct TrainingPlan {
    int rounds = 24;
    std::size_t windowsPerRound = 800'000;
    /// How much more a calm window counts than one of chatter, before it comes near an alarm.
    double calmWeight = 1.0;
    double alarmWeight = 12.0;
    /// The same of the first windows of chatter, until the alarm.
    double earlyWeight = 5.0;
    double growingWeight = 20.0;
    /// With no speed the detector may ask for one, so a calm window then counts this much more again.
    double blindWeight = 5.0;
    /// Some chatter cannot be told from a pump yet. It counts no further once its odds are below these.
    double hopelessOdds = -3.0;
    /// Keeps the tests smooth, so that they carry over to real cuts.
    double decay = 5e-7;
    /// Each feature is moved by this part of its range at random, so that no fine point of the simulation
    /// counts.
    float blur = 0.03F;
    std::uint64_t seed = 1; ///< of the first guess, and of the order of the examples
};

/// A window of chatter needs one tone that scores, and a calm window none. The same lessons give the same
/// weights.
tones::ScorerWeights trainScorer(std::span<const Lesson> lessons, const TrainingPlan& plan = {});

} // namespace chatter::test
