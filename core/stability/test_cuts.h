// Cuts whose outcome is known, from a machine or the simulation, and how the model fares on them.
#pragma once

#include "core/stability/point.h"

#include <algorithm>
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

struct CutScore {
    std::ptrdiff_t right = 0;
    std::ptrdiff_t judged = 0;
    std::ptrdiff_t notJudged = 0;
};

inline CutScore scoreOf(const std::vector<JudgedCut>& cuts) {
    const auto count = [&](std::optional<bool> right) {
        return std::ranges::count(cuts, right, &JudgedCut::right);
    };
    return {count(true), count(true) + count(false), count(std::nullopt)};
}

} // namespace chatter
