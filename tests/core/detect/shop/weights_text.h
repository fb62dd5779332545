// The scorer's weights as core/detect/auto/shipped_weights.inc holds them.
#pragma once

#include "core/detect/auto/scorer.h"

#include <fmt/format.h>

namespace chatter::test {

inline constexpr std::string_view weightsHeading =
    "// Trained on simulated cuts. ./dev weights writes this file anew; do not edit it.\n"
    "// Each set has a row for each feature and a column for each test.\n";

inline std::string weightsText(const tones::ScorerWeights& weights) {
    std::string text = "ScorerWeights{.ofFeatures = {{\n";
    const auto row = [](const auto& values) { return fmt::format("{{{:.3f}F}}", fmt::join(values, "F, ")); };
    for (std::size_t feature = 0; feature < tones::featureCount; ++feature) {
        text += fmt::format("    {}, // {}\n", row(weights.ofFeatures[feature]),
                            tones::featureKinds[feature].name);
    }
    return text + fmt::format("}}}},\n.offsets = {}}},\n", row(weights.offsets));
}

} // namespace chatter::test
