// What less stick-out would gain, by the tool's dimensions.
#pragma once

#include "core/process/setup.h"

#include <stop_token>
#include <vector>

namespace chatter {

struct StickOutGain {
    double stickOut = 0.0;
    /// The factor on the depth that is stable at any speed: the median over machines that fit the setup,
    double typical = 1.0;
    Interval likely{1.0, 1.0}; ///< and what four in five of them lie between
};

/// From the setup's stick-out down in steps of `step`, to the flutes or to half of it. Modes of the tool's
/// own are not used: they hold for one stick-out only. Empty if it was stopped. Throws Error unless
/// canPredictModes.
[[nodiscard]] std::vector<StickOutGain> stickOutGains(const Setup& setup, double step,
                                                      const std::stop_token& stop = {});

} // namespace chatter
