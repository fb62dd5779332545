// Simulated turning for the `revolution` method, and the training that gives its shipped weights.
#pragma once

#include "core/detect/detector.h"
#include "core/simulate/simulation.h"

namespace chatter::test {

struct TurnedCut {
    CutPlan plan;
    StreamInfo stream; ///< x and y
    Block signal;      ///< air, the cut, and as much air again
    bool unstable = false;
};

/// The plan must have a `cutTime`.
TurnedCut turnedCut(const Setup& setup, const CutPlan& plan, bool unstable);

/// Every window of cutting in a stable cut; of an unstable one those in its second half, when chatter has
/// grown.
std::vector<LabelledWindow> trainingWindows(const TurnedCut& cut);

Tuning trainShippedWeights();

} // namespace chatter::test
