// What follows from a grinding wheel's setup and its depth of cut, for the solver and the simulation alike.
#pragma once

#include "core/process/setup.h"

namespace chatter {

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
