// Prints core/detect/revolution/shipped_weights.h, for ./dev weights.
#include "tests/core/detect/revolution_training.h"

#include <fmt/core.h>

int main() {
    const chatter::Tuning weights = chatter::test::trainShippedWeights();
    fmt::print(R"(// Trained on simulated turning. Written by ./dev weights; do not edit.
#pragma once

#include <array>

namespace chatter {{

/// For air_ci, air_ci_sd, ci, ci_sd and the steady part of ci, then the bias.
inline constexpr std::array<double, 6> shippedWeights{{{:.3f}, {:.3f}, {:.3f}, {:.3f}, {:.3f}, {:.3f}}};

}} // namespace chatter
)",
               weights.at("weight_air_ci"), weights.at("weight_air_ci_sd"), weights.at("weight_ci"),
               weights.at("weight_ci_sd"), weights.at("weight_steady_ci"), weights.at("bias"));
}
