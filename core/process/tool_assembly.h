// Spindle, holder and tool as one beam: what the setup says of it, and what no caliper tells.
#pragma once

#include "core/dynamics/beam.h"
#include "core/process/conflict.h"
#include "core/process/setup.h"

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

namespace chatter {

/// Those of ToolShape, with a default for each that is not given.
struct ToolDimensions {
    double stickOut = 0.0; ///< 0 if it is not given
    double fluteLength = 0.0;
    double cutterDiameter = 0.0;
    double shankDiameter = 0.0; ///< 0 if nothing tells
    double bore = 0.0;
    ToolMaterial material = ToolMaterial::Carbide;
    ToolHolder holder = ToolHolder::Collet;
    double holderLength = 0.0;
    bool holderLengthGiven = false;
    SpindleKind spindle = SpindleKind::Taper40;

    [[nodiscard]] Body body() const { return holder == ToolHolder::Chuck ? Body::Workpiece : Body::Tool; }
    bool operator==(const ToolDimensions&) const = default;
};

[[nodiscard]] ToolDimensions dimensionsOf(const Setup& setup);

/// What is impossible in its tool. If `predicting`, also what a prediction lacks.
[[nodiscard]] std::optional<SetupConflict> toolConflict(const Setup& setup, bool predicting);

/// A value for each uncertain quantity of an assembly.
struct AssemblyValues {
    // Of the machine, and so the same for every tool. See SpindleFit.
    double shaftDiameter = 0.0;
    double shaftLength = 0.0;
    double bearingStiffness = 0.0;
    double bearingLoss = 0.0;
    double taperStiffness = 0.0;
    double gripLength = 0.0;
    double gripLoss = 0.0;
    // Of one tool in its holder.
    double holderDiameter = 0.0;
    double holderLength = 0.0;
    double fluteShare = 0.0; ///< of the cutter's diameter: that of a rod that bends like the flutes
    double modulus = 0.0;
    double metalLoss = 0.0;

    bool operator==(const AssemblyValues&) const = default;
};

struct AssemblyQuantity {
    double AssemblyValues::* value = nullptr;
    std::vector<double> SpindleFit::* fitted = nullptr; ///< null for one of the tool
    bool ofGrip = false;
    double likeness = 1.0; ///< the correlation between x and y
};

inline constexpr std::array<AssemblyQuantity, 12> assemblyQuantities{{
    {&AssemblyValues::shaftDiameter, &SpindleFit::shaftDiameter},
    {&AssemblyValues::shaftLength, &SpindleFit::shaftLength},
    {&AssemblyValues::bearingStiffness, &SpindleFit::bearingStiffness, false, 0.8},
    {&AssemblyValues::bearingLoss, &SpindleFit::bearingLoss, false, 0.7},
    {&AssemblyValues::taperStiffness, &SpindleFit::taperStiffness, false, 0.9},
    {&AssemblyValues::gripLength, &SpindleFit::gripLength, true, 0.95},
    {&AssemblyValues::gripLoss, &SpindleFit::gripLoss, true, 0.9},
    {&AssemblyValues::holderDiameter},
    {&AssemblyValues::holderLength},
    {&AssemblyValues::fluteShare},
    {&AssemblyValues::modulus},
    {&AssemblyValues::metalLoss},
}};

/// For each of assemblyQuantities, by how many standard deviations it is off.
using AssemblyOffsets = std::array<double, assemblyQuantities.size()>;

/// Each quantity is log-normal.
struct AssemblyPrior {
    ToolDimensions dimensions;
    AssemblyValues typical;
    AssemblyValues spread; ///< of the logarithms

    [[nodiscard]] AssemblyValues valuesAt(const AssemblyOffsets& offsets) const;
    [[nodiscard]] Beam beamAt(const AssemblyOffsets& offsets) const;
    bool operator==(const AssemblyPrior&) const = default;
};

/// `fit` narrows it as far as it is of the same kind of spindle and holder.
[[nodiscard]] AssemblyPrior priorOf(const ToolDimensions& dimensions, const SpindleFit& fit,
                                    Direction direction);

/// The lowest modes of such a beam; at least one. They are in x, and of the tool.
[[nodiscard]] std::vector<Mode> assemblyModes(const Beam& beam);

} // namespace chatter
