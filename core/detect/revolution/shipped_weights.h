// Trained on simulated turning. Written by ./dev weights; do not edit.
#pragma once

#include <array>

namespace chatter {

/// For air_ci, air_ci_sd, ci and ci_sd, then the bias.
inline constexpr std::array<double, 5> shippedWeights{-0.324, -0.008, 1.062, 0.452, -1.000};

} // namespace chatter
