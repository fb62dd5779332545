// The rule of `grinding-ratio` and `milling-ratio`: a box among three ratios of average variances.
#pragma once

#include "core/detect/detector.h"

#include <array>

namespace chatter {

using Triple = std::array<double, 3>;

/// The mean of the samples above the mean of all, less the mean of the others.
double averageVariance(std::span<const double> samples);

/// One face of the box.
struct RatioLimit {
    std::string_view feature; ///< such as "g1"
    std::string_view formula; ///< such as "X/Y"
    TuningKey key;
    bool chatterAbove = false;
};

/// In the order of the method's first three features.
struct RatioRule {
    std::array<RatioLimit, 3> limits;

    [[nodiscard]] Triple thresholds(const Tuning& tuning) const;
    /// Above 1 inside the box, and 1 on its edge.
    [[nodiscard]] double indicator(const Triple& ratios, const Tuning& tuning) const;
    [[nodiscard]] std::optional<bool> decide(const Features& features, const Tuning& tuning) const;
    [[nodiscard]] Tuning fit(std::span<const LabelledWindow> windows, const Tuning& start) const;
};

const RatioRule& grindingRule();
const RatioRule& millingRule();

/// Nothing for a window that was not judged.
std::optional<Triple> ratiosOf(const Features& features);

} // namespace chatter
