// The ranges of depth that are stable at one wheel speed.
#pragma once

#include "core/process/setup.h"
#include "core/process/wheel/wheel.h"
#include "core/stability/point.h"

#include <span>

namespace chatter::wheel {

/// A band that is stable at the shallow end of `depths` is given as starting at 0.
std::vector<StableBand> stableBands(const WheelRegeneration& wheel, std::span<const Mode> modes,
                                    double speedRpm, Interval depths);

} // namespace chatter::wheel
