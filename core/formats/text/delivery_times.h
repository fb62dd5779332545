// Stamps that tell when a sample arrived, not when it was taken: phones and serial terminals write such.
// They are late by varying amounts but never early, so only a lasting rise of the earliest ones is a loss.
#pragma once

#include "core/formats/text/time_axis.h"

#include <functional>
#include <vector>

namespace chatter {

struct TimeJump {
    std::int64_t row = 0; ///< the first after it, from 0
    std::int64_t lost = 0;
};

/// In the unit of the stamps.
struct DeliveryTimes {
    StepFit fit;
    double latest = 0.0;       ///< the most by which a stamp is late
    double shortestLoss = 0.0; ///< that can be seen
    std::vector<TimeJump> jumps;
};

/// `next` gives every stamp from the first on, and then nothing; `first` holds the first few thousand.
/// Nothing if they are too few, go backwards or change their pace.
std::optional<DeliveryTimes> fitDeliveryTimes(std::span<const double> first,
                                              const std::function<std::optional<double>()>& next);

} // namespace chatter
