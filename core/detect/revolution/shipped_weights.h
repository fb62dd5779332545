// Trained on simulated turning. Written by ./dev weights; do not edit.
#pragma once

#include <array>

namespace chatter {

/// For air_ci, air_ci_sd, ci and ci_sd, then the bias.
inline constexpr std::array<double, 5> shippedWeights{-0.139, -0.003, 0.599, -0.073, -1.000};

} // namespace chatter
