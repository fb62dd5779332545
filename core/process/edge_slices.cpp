#include "core/process/edge_slices.h"

namespace chatter {
namespace {

/// Process damping grows without bound towards the centre of a ball, so no radius counts as less than this
/// share.
constexpr double leastRadiusShare = 0.02;

void addCorner(const Engagement& tooth, Interval heights, int count, std::vector<Slice>& slices) {
    const double corner = tooth.shape.cornerRadius;
    const double outer = tooth.diameter.value() / 2.0;
    const double flat = outer - corner * std::sin(tooth.shape.edgeAngle);
    const double toWall = outer - tooth.sweptWidth.value();
    const auto angleAt = [&](double height) { return std::acos(1.0 - height / corner); };
    const auto arcAt = [&](double angle) {
        const double radius = std::max(flat + corner * std::sin(angle), 1e-9 * outer);
        return cuttingArc(std::clamp(1.0 - toWall / radius, 0.0, 2.0), tooth.direction);
    };
    const double first = std::asin(std::clamp((toWall - flat) / corner, 0.0, 1.0));
    const Interval angles{std::max(first, angleAt(heights.low)), angleAt(heights.high)};
    if (angles.low >= angles.high) {
        return;
    }
    // From where the corner first reaches the work, its arc opens as a square root.
    const double power = first > 0.0 && angles.low == first ? 1.5 : 1.0;
    count = static_cast<int>(std::ceil(count * ((angles.high - angles.low) / (angles.high - first))));
    double low = angles.low;
    for (int index = 1; index <= count; ++index) {
        const double high = std::lerp(angles.low, angles.high, std::pow(1.0 * index / count, power));
        const double sine = std::sin((low + high) / 2.0);
        slices.push_back({.heights = {corner * (1.0 - std::cos(low)), corner * (1.0 - std::cos(high))},
                          .width = corner * (high - low),
                          .radius = std::max(flat + corner * sine, leastRadiusShare * outer),
                          .edgeSine = sine,
                          .edgeCosine = std::cos((low + high) / 2.0),
                          .lowerArc = arcAt(low),
                          .upperArc = arcAt(high)});
        low = high;
    }
}

} // namespace

std::vector<Slice> slicesOf(const Engagement& engagement, Interval heights, int cornerSlices) {
    std::vector<Slice> slices;
    const EdgeShape& shape = engagement.shape;
    const double cornerTop = shape.cornerHeight();
    if (heights.low < cornerTop) {
        addCorner(engagement, {heights.low, std::min(heights.high, cornerTop)}, cornerSlices, slices);
    }
    if (const double low = std::max(heights.low, cornerTop); heights.high > low) {
        const Interval arc =
            engagement.contact == ContactKind::Continuous ? Interval{0.0, twoPi} : engagement.arc;
        slices.push_back({.heights = {low, heights.high},
                          .width = (heights.high - low) / std::sin(shape.edgeAngle),
                          .radius = engagement.diameter.value_or(INFINITY) / 2.0,
                          .edgeSine = std::sin(shape.edgeAngle),
                          .edgeCosine = std::sin(pi / 2.0 - shape.edgeAngle),
                          .lowerArc = arc,
                          .upperArc = arc});
    }
    return slices;
}

std::vector<Slice> thinSlicesOf(const Cutter& cutter, Interval heights, double thickest, int cornerSlices) {
    constexpr double mostLag = 0.1;
    constexpr double mostSlices = 64.0;
    std::vector<Slice> slices = slicesOf(cutter, heights, cornerSlices);
    if (cutter.twists.empty() || heights.high <= std::max(heights.low, cutter.shape.cornerHeight())) {
        return slices;
    }
    for (const double twist : cutter.twists) {
        thickest = std::min(thickest, mostLag / std::abs(twist));
    }
    const Slice whole = slices.back();
    slices.pop_back();
    const int count = static_cast<int>(std::clamp(std::ceil(whole.thickness() / thickest), 1.0, mostSlices));
    for (int index = 0; index < count; ++index) {
        Slice& slice = slices.emplace_back(whole);
        slice.heights = {whole.heights.low + whole.thickness() * index / count,
                         whole.heights.low + whole.thickness() * (index + 1) / count};
        slice.width /= count;
    }
    return slices;
}

} // namespace chatter
