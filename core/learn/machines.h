// The machines of a belief, and what they say together.
#pragma once

#include "core/learn/belief.h"
#include "core/learn/contact.h"
#include "core/learn/correction.h"
#include "core/learn/evidence.h"
#include "core/learn/prior.h"

#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

namespace chatter::learn {

struct Machine {
    Draw draw;
    Correction::Terms terms;
    std::vector<float> corrections; ///< its unknowns
    std::uint64_t seed = 0;
    std::vector<Veto> vetoes; ///< they hold at nearby speeds too
};

/// One way of cutting.
struct Cutting {
    const Contact& contact;
    const Correction& correction;
    double narrowing = 0.0;
};

/// At each speed and each of the rising depths.
Chances gridChances(std::span<const Machine> machines, const Cutting& cutting,
                    std::span<const double> speedsRpm, std::span<const double> depths,
                    const std::stop_token& stop);
std::vector<double> pointChances(std::span<const Machine> machines, const Cutting& cutting,
                                 std::span<const OperatingPoint> points);
/// As Belief::modes().
std::vector<Mode> typicalModes(std::span<const Machine> machines, const Prior& prior);

} // namespace chatter::learn
