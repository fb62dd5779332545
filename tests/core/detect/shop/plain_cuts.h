// Cuts with no shop around them, which the scorer must get right as well.
#pragma once

#include "tests/core/detect/shop/shop_cut.h"

namespace chatter::test {

/// From the simulator, as the survey of clean cuts draws them, on one kind of its channels or on all.
ShopCut cleanCut(std::uint64_t seed);

/// Sines in white noise, as a signal generator or a textbook has a cut. It chatters if the seed is even.
ShopCut idealCut(std::uint64_t seed);

} // namespace chatter::test
