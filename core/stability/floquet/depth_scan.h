// Samples of one speed's multipliers, placed so that between neighbours nothing of interest happens.
#pragma once

#include "core/stability/floquet/speed_solver.h"
#include "core/stability/model.h"

namespace chatter::floquet {

struct DepthSample {
    double depth = 0.0;
    Stability stability = Stability::Undecided;
    double growth = 0.0; ///< as in Solution
    double angle = 0.0;  ///< its argument, from 0 to π
    bool real = false;
    double runnerUp = 0.0; ///< the second largest, less 1
    /// These change sign as a multiplier passes −1 and +1. Unlike the largest multiplier they are smooth
    /// where a complex pair splits, so they announce an island from afar.
    double flip = 1.0;
    double fold = 1.0;
    double chatterHz = 0.0; ///< only for Layer::Frequency
};

/// By rising depth, from the first of `depths` to the last. Each of `depths` is a sample, or lies between two
/// of one class, from which its layer can be interpolated over the logarithm of depth.
std::vector<DepthSample> scanCells(SpeedSolver& solver, std::span<const double> depths, Layer layer);

/// By rising depth. Where the class changes, the neighbours are a few millionths of the depth apart.
std::vector<DepthSample> scanRange(SpeedSolver& solver, Interval depths);

} // namespace chatter::floquet
