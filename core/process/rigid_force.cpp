#include "core/process/rigid_force.h"

namespace chatter {
namespace {

/// On a cylinder, the chip is feed · sin φ + offset.
struct ChipLine {
    double feed = 0.0;
    double offset = 0.0;

    [[nodiscard]] double at(double sine) const { return feed * sine + offset; }
};

/// With run-out a tooth may meet what any of those ahead has left: the one that gives the thinnest chip.
ChipLine chipOf(const Cutter& cutter, std::size_t tooth, double height, double sine) {
    const double feedPerRadian = cutter.feedPerEdge * cutter.edges / twoPi;
    const std::size_t teeth = cutter.pitches.size();
    double feed = feedPerRadian * cutter.pitchAt(tooth, height);
    if (cutter.runout == 0.0) {
        return {feed, 0.0};
    }
    const double own = cutter.runoutAt(tooth, height);
    ChipLine thinnest{feed, own - cutter.runoutAt(tooth + 1, height)};
    for (std::size_t ahead = tooth + 1; ahead + 1 <= tooth + teeth - 1; ++ahead) {
        feed += feedPerRadian * cutter.pitchAt(ahead, height);
        if (const ChipLine line{feed, own - cutter.runoutAt(ahead + 1, height)};
            line.at(sine) < thinnest.at(sine)) {
            thinnest = line;
        }
        if (feed * sine - 2.0 * cutter.runout > thinnest.at(sine)) {
            break;
        }
    }
    return thinnest;
}

/// For a metre of the chip's width.
Vector3 forceOn(const ForceLaw& law, const Slice& slice, const ChipLine& chip, double angle) {
    const EdgeAxes axes = slice.axesAt(std::sin(angle), std::cos(angle));
    const double thickness = slice.edgeSine * chip.at(std::sin(angle));
    const Vector3 cutting = law.cutting(axes);
    const Vector3 rubbing = law.rubbing(axes);
    return {-cutting[0] * thickness - rubbing[0], -cutting[1] * thickness - rubbing[1],
            -cutting[2] * thickness - rubbing[2]};
}

} // namespace

Vector3 meanForce(const Engagement& engagement, double depth) {
    const ForceLaw& law = engagement.law;
    const double feed = engagement.feedPerEdge;
    if (engagement.contact == ContactKind::Continuous) {
        return {depth * (law.kn * feed + law.kne), depth * (law.kt * feed + law.kte), 0.0};
    }
    std::array<Harmonic<3>, 1> mean{};
    for (const Slice& slice : slicesOf(engagement, {0.0, depth})) {
        addHarmonics<3>(mean, 1, {slice, slice.arc()},
                        [&](double angle) { return forceOn(law, slice, {feed, 0.0}, angle); });
    }
    const double teeth = engagement.edges;
    return {teeth * mean[0][0].real(), teeth * mean[0][1].real(), teeth * mean[0][2].real()};
}

Vector3 forceAt(const Cutter& cutter, std::span<const Slice> slices, double angle) {
    Vector3 sum{};
    for (std::size_t tooth = 0; tooth < cutter.pitches.size(); ++tooth) {
        forCuttingPoints(
            slices, {angle + cutter.positions[tooth], cutter.twist(tooth)}, [&](const EdgePoint& point) {
                const ChipLine chip = chipOf(cutter, tooth, point.height, point.sine);
                if (chip.at(point.sine) >= 0.0) {
                    const Vector3 force =
                        forceOn(cutter.law, point.slice, chip, std::atan2(point.sine, point.cosine));
                    for (std::size_t axis = 0; axis < 3; ++axis) {
                        sum[axis] += point.width * force[axis];
                    }
                }
            });
    }
    return sum;
}

void addForceHarmonics(const Cutter& cutter, Interval heights, int stride, std::span<Harmonic<3>> sums) {
    // With run-out the chip is one line only on a part of the arc.
    const int parts = cutter.runout > 0.0 ? 16 : 1;
    const bool thin = cutter.runout > 0.0 || !cutter.equalHelices();
    for (Slice slice : thin ? thinSlicesOf(cutter, heights) : slicesOf(cutter, heights)) {
        slice.width *= stride;
        const Interval arc = slice.arc();
        for (std::size_t tooth = 0; tooth < (stride > 1 ? 1 : cutter.pitches.size()); ++tooth) {
            for (int part = 0; part < parts; ++part) {
                const Interval own{std::lerp(arc.low, arc.high, 1.0 * part / parts),
                                   std::lerp(arc.low, arc.high, (part + 1.0) / parts)};
                const double sine = std::sin((own.low + own.high) / 2.0);
                if (const ChipLine chip = chipOf(cutter, tooth, slice.height(), sine); chip.at(sine) > 0.0) {
                    addHarmonics<3>(sums, stride, {slice, own, cutter.positions[tooth], cutter.twist(tooth)},
                                    [&](double angle) { return forceOn(cutter.law, slice, chip, angle); });
                }
            }
        }
    }
}

} // namespace chatter
