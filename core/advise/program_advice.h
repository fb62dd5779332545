// What makes advice ready for the machine: S and F, the steps of its overrides, and a number for the next
// step.
#pragma once

#include "core/detect/advice.h"
#include "core/process/setup.h"

namespace chatter {

/// On a gearbox, for the nearest gear. Nothing for grinding, whose feed does not follow the speed.
std::optional<ProgramValues> programValues(const Setup& setup, double speedRpm);

/// Whether it names no speed that is enough by itself, though it knows the cut.
[[nodiscard]] bool needsLighterCut(const Advice& advice);

/// Where it needs a lighter cut and has no number for that, half the depth.
Advice withNextStep(Advice advice);

/// Those that the steps of the spindle's override reach, but for the present one. Empty for a machine that
/// states no steps, or has gears.
std::vector<double> steppedSpeedsRpm(const MachineLimits& machine, const ChatteringCut& cut);
/// For one of those. The feed's step is the highest that does not thicken the chip, as far as its range goes.
OverrideSteps overridesFor(const MachineLimits& machine, const ChatteringCut& cut, double speedRpm);

/// From the tool's dimensions, a few shorter and shorter. Empty if it gives none, or cannot be much shorter.
std::vector<ShorterTool> shorterTools(const Setup& setup, const std::stop_token& stop);
/// The longest of them that gains `wanted`, or else the shortest.
std::optional<ShorterTool> shortEnough(const std::vector<ShorterTool>& tools, double wanted);

} // namespace chatter
