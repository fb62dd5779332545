// An edge as a stack of slices, each with one radius and edge angle, and the parts of them that cut at a
// moment. Angles are those of the feed's frame, from +y.
#pragma once

#include "core/process/engagement.h"

#include <algorithm>
#include <cmath>

namespace chatter {

struct Slice {
    Interval heights;
    double width = 0.0; ///< of its chip, along the edge
    double radius = 0.0;
    double edgeSine = 1.0; ///< of the edge angle
    double edgeCosine = 0.0;
    Interval lowerArc; ///< in which its lower end cuts
    Interval upperArc;

    [[nodiscard]] double height() const { return (heights.low + heights.high) / 2.0; }
    [[nodiscard]] double thickness() const { return heights.high - heights.low; }
    [[nodiscard]] Interval arc() const {
        return {(lowerArc.low + upperArc.low) / 2.0, (lowerArc.high + upperArc.high) / 2.0};
    }
    [[nodiscard]] EdgeAxes axesAt(double sine, double cosine) const {
        return {sine, cosine, edgeSine, edgeCosine};
    }
};

/// Enough for the force on a corner to 0.1 %.
inline constexpr int finestCorner = 20;

/// From the lowest up, less those that are beside the work. The straight edge is one slice. The corner up to
/// `heights.high` has `cornerSlices`, and a part of it its share. For teeth, and a continuous edge, whose arc
/// is the whole turn.
std::vector<Slice> slicesOf(const Engagement& engagement, Interval heights, int cornerSlices = finestCorner);

/// The same, with the straight edge cut up so that a slice of a helix lags by a tenth of a radian at most,
/// and is no thicker than `thickest`. That is into 64 at most.
std::vector<Slice> thinSlicesOf(const Cutter& cutter, Interval heights, double thickest = INFINITY,
                                int cornerSlices = finestCorner);

/// A node of a quadrature along an edge.
struct EdgePoint {
    const Slice& slice;
    double width = 0.0; ///< the node's weight
    double height = 0.0;
    double sine = 0.0; ///< of its angle
    double cosine = 0.0;
};

/// One edge at one moment.
struct EdgePose {
    double tipAngle = 0.0;
    double twist = 0.0;
    /// Taken from each point's angle. The feed's angle puts the points into the modes' frame.
    double turn = 0.0;
    /// 0 if what is integrated depends on the height through the angle alone, as a product of two of its
    /// sines or cosines at most. Else how many radians it turns in a metre.
    double wavesPerMetre = 0.0;
};

namespace edge_quadrature {

/// Narrows `shares` to where `atLow` + share · (`atHigh` − `atLow`) is not negative.
inline void keepPositive(Interval& shares, double atLow, double atHigh) {
    if (atLow < 0.0) {
        shares.low = std::max(shares.low, atHigh > 0.0 ? atLow / (atLow - atHigh) : 1.0);
    } else if (atHigh < 0.0) {
        shares.high = std::min(shares.high, atLow / (atLow - atHigh));
    }
}

/// Three points that are exact for 1, cos φ and cos 2φ; one if the edge hardly turns.
template <typename Use>
void overAngles(const Slice& slice, Interval shares, const EdgePose& pose, const Use& use) {
    constexpr double nearlyStraight = 0.03;
    const double height = std::lerp(slice.heights.low, slice.heights.high, (shares.low + shares.high) / 2.0);
    const double width = slice.width * (shares.high - shares.low);
    const double angle = pose.tipAngle - pose.turn - pose.twist * height;
    const double half = std::abs(pose.twist) * slice.thickness() * (shares.high - shares.low) / 2.0;
    const double sine = std::sin(angle);
    const double cosine = std::cos(angle);
    if (half < nearlyStraight) {
        use(EdgePoint{slice, width, height, sine, cosine});
        return;
    }
    const double sinc = std::sin(half) / half;
    const double offCosine = (1.0 - sinc * std::cos(half)) / (2.0 * (1.0 - sinc)) - 1.0;
    const double offSine = std::sqrt(1.0 - offCosine * offCosine);
    const double outer = (1.0 - sinc) / (2.0 * (1.0 - offCosine));
    use(EdgePoint{slice, width * (1.0 - 2.0 * outer), height, sine, cosine});
    for (const double side : {-offSine, offSine}) {
        use(EdgePoint{slice, width * outer, height, sine * offCosine + cosine * side,
                      cosine * offCosine - sine * side});
    }
}

/// Gauss's three points, on as many panels as the waves need.
template <typename Use>
void overHeights(const Slice& slice, Interval shares, const EdgePose& pose, const Use& use) {
    constexpr double radiansPerPanel = 4.0;
    constexpr double nearlyConstant = 0.1;
    constexpr double node = 0.3872983346207417;
    const double span = shares.high - shares.low;
    const double radians = (pose.wavesPerMetre + 2.0 * std::abs(pose.twist)) * slice.thickness() * span;
    const auto take = [&](double share, double weight) {
        const double height = std::lerp(slice.heights.low, slice.heights.high, shares.low + span * share);
        const double angle = pose.tipAngle - pose.turn - pose.twist * height;
        use(EdgePoint{slice, slice.width * span * weight, height, std::sin(angle), std::cos(angle)});
    };
    if (radians < nearlyConstant) {
        take(0.5, 1.0);
        return;
    }
    const int panels = static_cast<int>(radians / radiansPerPanel) + 1;
    for (int panel = 0; panel < panels; ++panel) {
        take((panel + 0.5 - node) / panels, 5.0 / 18.0 / panels);
        take((panel + 0.5) / panels, 8.0 / 18.0 / panels);
        take((panel + 0.5 + node) / panels, 5.0 / 18.0 / panels);
    }
}

} // namespace edge_quadrature

/// Hands `use` the EdgePoints of all that a tooth has in the cut.
template <typename Use>
void forCuttingPoints(std::span<const Slice> slices, const EdgePose& pose, const Use& use) {
    for (const Slice& slice : slices) {
        const double lower = pose.tipAngle - pose.twist * slice.heights.low;
        const double upper = pose.tipAngle - pose.twist * slice.heights.high;
        // No arc is longer than the half turn from 0.
        const double last = std::max(lower, upper);
        for (double turns = twoPi * std::ceil((std::min(lower, upper) - pi) / twoPi); turns <= last;
             turns += twoPi) {
            Interval shares{0.0, 1.0};
            edge_quadrature::keepPositive(shares, lower - turns - slice.lowerArc.low,
                                          upper - turns - slice.upperArc.low);
            edge_quadrature::keepPositive(shares, slice.lowerArc.high - lower + turns,
                                          slice.upperArc.high - upper + turns);
            if (shares.high > shares.low && pose.wavesPerMetre > 0.0) {
                edge_quadrature::overHeights(slice, shares, pose, use);
            } else if (shares.high > shares.low) {
                edge_quadrature::overAngles(slice, shares, pose, use);
            }
        }
    }
}

} // namespace chatter
