#include "core/stability/finish/steady_cut.h"

#include "core/base/error.h"
#include "core/stability/chip/traits.h"
#include "core/stability/finish/wall.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <numeric>

namespace chatter {
namespace {

constexpr int wallHeights = 200;

double lengthOf(const Vector3& vector) {
    return std::hypot(vector[0], vector[1], vector[2]);
}

void sampleForces(const Cutter& cutter, double depth, SteadyCut& cut) {
    constexpr double samplesInArc = 24.0;
    constexpr double justInside = 1e-9;
    constexpr int degrees = 360;
    const std::vector<Slice> slices = thinSlicesOf(cutter, {0.0, depth});
    const double shortest = std::min(cutter.arc.high - cutter.arc.low, twoPi / cutter.edges);
    const int count =
        degrees * static_cast<int>(std::clamp(std::ceil(samplesInArc * degree / shortest), 2.0, 20.0));
    for (int sample = 0; sample < count; ++sample) {
        const double angle = twoPi * sample / count;
        cut.forces.push_back({angle, forceAt(cutter, slices, angle + justInside)});
        cut.peakForce = std::max(cut.peakForce, lengthOf(cut.forces.back().force));
    }
    // In a light cut the peak is where a tooth's tip or top enters or leaves.
    for (std::size_t tooth = 0; tooth < cutter.positions.size(); ++tooth) {
        for (const double lag : {0.0, cutter.twist(tooth) * depth}) {
            for (const double end : {cutter.arc.low + justInside, cutter.arc.high - justInside}) {
                cut.peakForce = std::max(
                    cut.peakForce, lengthOf(forceAt(cutter, slices, end + lag - cutter.positions[tooth])));
            }
        }
    }
}

/// Near the wall each tooth's path is a parabola, and the surface is the lowest of them.
Roughness roughnessOf(const Cutter& cutter, std::span<const double> errors) {
    constexpr std::size_t samplesPerTooth = 400;
    const double feed = cutter.feedPerEdge * cutter.edges;
    std::vector<double> profile(samplesPerTooth * errors.size(), INFINITY);
    for (std::size_t sample = 0; sample < profile.size(); ++sample) {
        for (std::size_t tooth = 0; tooth < errors.size(); ++tooth) {
            const double turns = static_cast<double>(sample) / static_cast<double>(profile.size()) -
                                 cutter.positions[tooth] / twoPi;
            const double away = feed * std::remainder(turns, 1.0);
            profile[sample] =
                std::min(profile[sample], errors[tooth] + away * away / cutter.diameter.value());
        }
    }
    const double mean = std::reduce(profile.begin(), profile.end()) / static_cast<double>(profile.size());
    const double deviations =
        std::transform_reduce(profile.begin(), profile.end(), 0.0, std::plus(),
                              [mean](double height) { return std::abs(height - mean); });
    const auto [lowest, highest] = std::ranges::minmax(profile);
    return {deviations / static_cast<double>(profile.size()), highest - lowest};
}

} // namespace

Interval SteadyCut::wallErrors() const {
    const auto [least, most] = std::ranges::minmax(wall, {}, &WallPoint::error);
    return {least.error, most.error};
}

SteadyCut steadyCut(const Setup& setup, const OperatingPoint& point) {
    const ContactKind contact = engagementOf(setup).contact;
    if (contact != ContactKind::Teeth && contact != ContactKind::Continuous) {
        throw UsageError(say::forcesNotForGrinding());
    }
    const WallPlant plant(setup);
    const Cutter& cutter = plant.edges.cutter();
    checkCut(cutter, point);
    SteadyCut cut{.meanForce = meanForce(cutter, point.depth), .load = machineLoad(setup, point)};
    if (contact == ContactKind::Continuous) {
        const double deflection = cut.meanForce[0] * plant.structure.staticReceptance()[0].real();
        cut.forces = {{0.0, cut.meanForce}, {twoPi, cut.meanForce}};
        cut.peakForce = lengthOf(cut.meanForce);
        cut.wall = {{0.0, deflection}, {point.depth, deflection}};
        return cut;
    }
    sampleForces(cutter, point.depth, cut);
    if (!setup.variation.active()) {
        Wall wall(plant, point.speedRpm);
        wall.deepenTo(point.depth);
        constexpr double harmlessShare = 0.015;
        cut.edgesLeave = wall.refine() > harmlessShare;
        for (int step = 0; step <= wallHeights; ++step) {
            const double height = point.depth * step / wallHeights;
            cut.wall.push_back({height, wall.errorAt(height)});
        }
        cut.roughness = roughnessOf(cutter, wall.errorsAt(0.0));
    }
    return cut;
}

} // namespace chatter
