// What the models of chip regeneration (turning, milling, grits) tell a chart about themselves.
#pragma once

#include "core/process/engagement.h"
#include "core/stability/model.h"
#include "core/stability/solvable_speed.h"

namespace chatter {

ModelTraits chipTraits(const Setup& setup, Solver solver);

/// The cut is impossible from this depth on.
double deepestCut(const Cutter& cutter);

/// Throws UsageError for a speed that cannot be solved, or an impossible depth.
void checkCut(const Cutter& cutter, const OperatingPoint& point);

} // namespace chatter
