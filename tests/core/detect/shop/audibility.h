// Whether a sensor hears the chatter of a simulated cut, measured without a detector.
#pragma once

#include "core/process/setup.h"
#include "tests/core/detect/shop/waves.h"

namespace chatter::test {

/// A tone of chatter wanders within this part of its frequency.
inline constexpr double chatterWidth = 0.04;

/// The main frequencies of the chip's waviness during `span`, folded as the sensor folds them, that stand
/// out in a channel: with a tenth of the cut's power, and twice the amplitude of the shop's noise there.
/// `cut` and `recorded` are the sensor's channels without and with that noise.
std::vector<double> audibleTones(std::span<const Wave> waviness, std::span<const Wave> cut,
                                 std::span<const Wave> recorded, Interval span);

} // namespace chatter::test
