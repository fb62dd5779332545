// The chances of the cuts that can be programmed at one width and feed, and what follows from them.
#pragma once

#include "core/learn/cut_sheet.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace chatter::learn {

struct SafeMap {
    std::vector<double> speedsRpm; ///< rising
    std::vector<double> depths;    ///< rising
    Chances chances;
    /// For each speed, how many of the depths the spindle can drive.
    std::vector<std::size_t> driven;
    /// For each speed, the place of the deepest of those that is safe.
    std::vector<std::optional<std::size_t>> deepestSafe;
};

SafeMap safeMap(const Belief& belief, const Setup& cutting, std::vector<double> speedsRpm,
                std::vector<double> depths, const std::stop_token& stop);

enum class Aim { Removal, Depth };

/// The place of the speed whose deepest safe cut serves the aim best; of equals, the fastest.
std::optional<std::size_t> bestSpeed(const SafeMap& map, const Setup& cutting, Aim aim);

struct SpeedVerdicts {
    bool toldApart = false;
    double telltaleDepth = 0.0;
    std::vector<double> othersRpm;      ///< all that are not poor
    std::vector<AvoidedSpeeds> avoided; ///< the chief ones
    bool moreToAvoid = false;
};

/// `map` is of the belief's own setup. The speed of its best cut is never avoided.
SpeedVerdicts judgeSpeeds(const Belief& belief, const SafeMap& map);

/// The radial depth of one of its cuts, if it mills.
std::optional<double> widthOfCut(const Belief& belief, const Observation& cut);

} // namespace chatter::learn
