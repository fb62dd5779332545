// Fits a e^(bt) to the growing part of a line's amplitude.
#pragma once

#include <optional>
#include <span>

namespace chatter::peak {

struct GrowthPoint {
    double time = 0.0; ///< of cutting
    double ratio = 0.0;
    double floor = 0.0; ///< of the noise around the line, as a ratio too
    double hz = 0.0;
};

struct Growth {
    double start = 0.0; ///< of the part fitted
    double end = 0.0;
    double startRatio = 0.0;
    double rate = 0.0; ///< b, in 1/s
    double hz = 0.0;

    [[nodiscard]] double ratioAt(double time) const;
    /// −b / (2π f)
    [[nodiscard]] double dampingRatio() const;
    /// Whether the line has kept up with the fit since its end.
    [[nodiscard]] bool goesOn(const GrowthPoint& now) const;
    /// The cutting time from one ratio to another; 0 if that is reached.
    [[nodiscard]] double timeFrom(double ratio, double threshold) const;
};

/// A line has grown once it has doubled, by more than this many times the noise can explain.
inline constexpr double grownFactor = 2.0;
inline constexpr double noiseReach = 2.0;

/// Nothing unless the line has grown, and smoothly enough to give its rate to a fifth.
std::optional<Growth> fitGrowth(std::span<const GrowthPoint> points);

} // namespace chatter::peak
