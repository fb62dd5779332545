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

/// A tone that comes and goes with the cut, as chatter does that process damping keeps small.
struct Ringing {
    double share = 0.0; ///< its amplitude over the cut's deflection
    double hz = 0.0;
    double wander = 0.0; ///< of the amplitude to either side, as a share of it
};

/// Adds it to a stable cut, in the direction of the deflection.
TurnedCut withRinging(TurnedCut cut, const Ringing& ringing);

enum class TurningKind {
    Stable,    ///< at 0.3 to 0.9 of the stability limit, with 1 to 8 % of scatter in the force
    NearLimit, ///< stable at 0.8 to 0.95 of it, with 4 to 10 %
    FaintTone, ///< stable, and quiet enough to show a steady tone of up to 3 % of the deflection
    Ringing,   ///< the same with a tone of 8 to 25 %, which is chatter
    Irregular, ///< the same with three tones of 120 to 300 % each, whose beats are not steady
    Unstable   ///< at 1.3 to 2 times the limit
};

/// A random machine and cut. Probes far from the cut see less of all motion over the same noise, so they are
/// drawn as noisier probes. `toneShare` overrules the size of the tone.
TurnedCut drawnCut(TurningKind kind, std::uint64_t seed, std::optional<double> toneShare = {});

/// Every window of cutting in a stable cut; of an unstable one those in its second half, when chatter has
/// grown.
std::vector<LabelledWindow> trainingWindows(const TurnedCut& cut);

Tuning trainShippedWeights();

} // namespace chatter::test
