// How a model fares on cuts whose outcome is known.
#pragma once

#include "core/base/observation.h"
#include "core/stability/point.h"
#include "core/stability/solver.h"

#include <algorithm>
#include <string>

namespace chatter {

/// Of a cut whose speed and depth are known.
inline OperatingPoint pointOf(const Observation& cut) {
    return {cut.speedRpm.value(), cut.depth.value()};
}

struct JudgedCut {
    Observation cut;
    PointResult predicted;
    std::optional<bool> right; ///< nothing for a transitional cut, or an undecided model
};

/// With the cut's own settings. Throws Error if it cannot take them.
Setup setupFor(Setup setup, const Observation& cut);

/// Throws Error, naming the first cut whose settings the setup cannot take.
void checkCutsFit(const Setup& setup, const std::vector<Observation>& cuts);

/// Whether `kept` is `cut`, perhaps with more settings, and within the digits that a file keeps.
bool isSameCut(const Observation& cut, const Observation& kept);

/// Before the setup takes the settings of one cut: those that relied on its present values now state them.
std::vector<Observation> withValuesHeld(std::vector<Observation> cuts, const Setup& setup,
                                        const Observation& taken);

/// Each cut is solved with its own settings. Throws Error, naming the cut, if the setup cannot take them. A
/// point that cannot be solved throws too, unless a detector has observed it: that is left undecided.
std::vector<JudgedCut> judgeCuts(const Setup& setup, const std::vector<Observation>& cuts,
                                 const SolverChoice& solver = {});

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
