// Chooses the time step and the model of a simulated cut, whatever its process.
#pragma once

#include "core/simulate/cut_model.h"

namespace chatter {

/// Into how many steps each tick of this clock must be divided. Throws UsageError for an impossible plan.
std::size_t stepsPerTick(const Setup& setup, const CutPlan& plan, double clockHz);

std::unique_ptr<CutModel> makeCutModel(const Setup& setup, const CutPlan& plan, double timeStep);

/// Of each edge.
double slicesSimulated(const Setup& setup, const CutPlan& plan);

/// Each of them is visited at each step. 0 where there are no grits.
double gritsInCut(const Setup& setup);

} // namespace chatter
