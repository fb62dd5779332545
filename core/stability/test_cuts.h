// Cuts whose outcome is known, from a machine or the simulation, and how the model fares on them.
#pragma once

#include "core/stability/point.h"

#include <string>

namespace chatter {

enum class Outcome { Stable, Transitional, Chatter };

struct TestCut {
    std::string name; ///< may be empty
    OperatingPoint point;
    Outcome observed = Outcome::Stable;
    std::optional<double> measuredHz;
    /// Values in which this cut's setup differs: the key's name in a setup file, and its value in that unit.
    std::vector<std::pair<std::string, double>> settings;
};

struct JudgedCut {
    TestCut cut;
    PointResult predicted;
    std::optional<bool> right; ///< nothing for a transitional cut, or an undecided model
};

} // namespace chatter
