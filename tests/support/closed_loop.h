// Automatic control of simulated cuts, in simulated time. The exact solver judges where it ends.
// Link chatter::test_machines.
#pragma once

#include "core/process/setup.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace chatter::test {

/// What control is told, beside speed and teeth. With a setup it knows the depth too.
enum class Knowledge { Setup, Dimensions, Nothing };

struct ControlledCut {
    Setup truth;
    std::optional<Setup> believed;
    OperatingPoint point;
    std::uint64_t seed = 0;
};

/// End mills if the dimensions are known; otherwise three in four are milling and the rest turning.
/// `overLimit` is the range of the depth over the stability limit.
ControlledCut drawControlledCut(std::uint64_t seed, Knowledge knowledge, Interval overLimit);
/// At 1.2 to 2 times their limit, and stable at some whole percent of the speed from 80 to 120.
std::vector<ControlledCut> curableCuts(std::size_t count, std::uint64_t firstSeed, Knowledge knowledge);

struct LoopResult {
    int changes = 0;
    bool heard = false;
    bool undone = false; ///< though the simulated spindle always follows
    bool cured = false;  ///< by the solver and by the detector

    [[nodiscard]] bool curedInTime() const { return cured && changes <= 3; }
};

/// Until it gives up, or the cut has been stable for `quietTime`.
LoopResult control(const ControlledCut& cut, double quietTime);
std::vector<LoopResult> controlAll(const std::vector<ControlledCut>& cuts, double quietTime);

} // namespace chatter::test
