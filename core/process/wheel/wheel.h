// A grinding wheel that dulls in waves, and what follows from its values for the solver and the simulator.
#pragma once

#include "core/process/engagement.h"
#include "core/process/process_kind.h"

namespace chatter {

/// Surface grinding, in which waves of dullness on the wheel regenerate.
struct WheelRegeneration {
    enum class Averaging { Arithmetic, Weighted };

    double radius = 0.0;
    double width = 0.0;
    double feed = 0.0;       ///< of the workpiece, m/s
    double forceRatio = 0.0; ///< tangential over normal force
    CutDirection direction = CutDirection::Up;
    Averaging averaging = Averaging::Arithmetic; ///< of the specific energy over the contact arc
    std::optional<double> grits;                 ///< around the wheel; by default as many as fit

    /// One of these two is given.
    std::optional<double> dulling; ///< J/m⁵
    std::optional<double> grindingRatio;

    double specificEnergy = 60.0 * joulePerMm3; ///< of steady grinding
    double energyRise = 178.0 * joulePerMm3;    ///< when the wear flats reach `wearFlatFraction`
    double wearFlatFraction = 0.006;
    double grainAngle = 60.0 * degree;
    double grainHalfBase = 0.08 * millimetre;

    static const ProcessKind& kind();

    bool operator==(const WheelRegeneration&) const = default;
};

/// Z, around the wheel: as given, or as many grains as fit.
double gritCount(const WheelRegeneration& wheel);

/// C_d in J/m⁵: as given, or from the grinding ratio and the grain.
double dullingCoefficient(const WheelRegeneration& wheel);

/// φ: the arc over which the wheel touches the work. `depth` is at most the radius.
double contactAngle(const WheelRegeneration& wheel, double depth);

/// α: how far along the arc the resultant force acts.
double forceAngle(const WheelRegeneration& wheel, double depth);

/// μ_x: the force normal to the ground surface, which drives the modes, over the tangential force.
double forceFactor(const WheelRegeneration& wheel, double depth);

} // namespace chatter
