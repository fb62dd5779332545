// Trained on simulated turning. Written by ./dev weights; do not edit.
#pragma once

#include <array>

namespace chatter {

/// For air_ci, air_ci_sd, ci, ci_sd and the steady part of ci, then the bias.
inline constexpr std::array<double, 6> shippedWeights{-1.460, -0.034, 1.363, 0.000, 14.038, -1.000};

} // namespace chatter
