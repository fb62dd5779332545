// The range in which a setup's lobes fill a chart.
#pragma once

#include "core/stability/chart.h"

namespace chatter {

struct ChartFrame {
    Interval speedsRpm;
    Interval depths;
    OperatingPoint promising; ///< a stable cut in it, to look at until the best is known
};

/// For `speedsRpm`, or else for the planned speeds with a little room. A quick model will do. Nothing if it
/// was stopped.
std::optional<ChartFrame> frameOf(const Model& model, const Setup& setup, std::optional<Interval> speedsRpm,
                                  const std::stop_token& stop = {});

} // namespace chatter
