// The perceptron that classifies a window of cutting, and its training.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

/// Where the method's features stand.
struct RevolutionFeature {
    enum : std::size_t { Ci, CiSd, Mi, MiLimit, Phase, AirCi, AirCiSd, Deflection, Steadiness, Count };
};

/// The weights and the bias. They have no initial values, so that weightsOf() can tell which were given.
std::vector<TuningKey> perceptronKeys();

/// Those of the tuning, and the shipped ones for the rest. A tuning with just the published method's four
/// weights and bias is whole, as release 1 stored it: it gives the steady part no weight.
Tuning weightsOf(const Tuning& tuning);

/// The weighted sum before the step: above 0 is chatter. Nothing outside the cutting phase.
/// The inputs are divided by the cut's deflection, so the weights hold in any unit.
std::optional<double> perceptronSum(const Features& features, const Tuning& tuning);

std::optional<bool> perceptronDecides(const Features& features, const Tuning& tuning);

/// The widest margin between the classes, with a linear cost for windows on its wrong side.
Tuning fitPerceptron(std::span<const LabelledWindow> windows, const Tuning& start);

} // namespace chatter
