// What the models of chip regeneration (turning, milling, grits) tell a chart about themselves.
#pragma once

#include "core/stability/model.h"
#include "core/stability/solvable_speed.h"

namespace chatter {

ModelTraits chipTraits(const Setup& setup, Solver solver);

/// Throws UsageError for a speed that cannot be solved, or an impossible depth.
void checkCut(const ModelTraits& traits, const OperatingPoint& point);

} // namespace chatter
