// Solves a setup's stability, with the same results as `chatterscope-cli point` and `chart`.
// A depth is the chart's vertical variable: the depth of cut or, for grits, the width.
#pragma once

#include <chatterscope/setup.h>

#include <cstddef>
#include <optional>
#include <vector>

namespace chatterscope {

enum class Stability {
    Stable,
    Unstable,
    InfinitelyUnstable, ///< of a grinding wheel: at any width or feed
    Undecided,          ///< the cut is impossible there, or the solver did not converge
};

enum class Solver { Best, Exact, MultiFrequency, ZeroOrder };

/// Each model and solver fills in what it has.
struct Point {
    Stability stability = Stability::Undecided;
    std::string reason;               ///< why it is Undecided
    std::optional<double> growthRate; ///< 1/s; negative where vibration dies away
    std::optional<double> chatterHz;
    std::optional<double> multiplier; ///< the magnitude of the largest Floquet multiplier
};

Point solvePoint(const Setup& setup, double speedRpm, double depthMm, Solver solver = Solver::Best);

/// `count` evenly spaced values from `first` to `last` inclusive.
struct Range {
    double first = 0.0;
    double last = 0.0;
    std::size_t count = 1;
};

struct Chart {
    std::vector<double> speedsRpm;
    std::vector<double> depthsMm;
    std::vector<std::vector<Stability>> cells; ///< [speed][depth]
};

/// Runs on all cores.
Chart solveChart(const Setup& setup, const Range& speedsRpm, const Range& depthsMm,
                 Solver solver = Solver::Best);

} // namespace chatterscope
