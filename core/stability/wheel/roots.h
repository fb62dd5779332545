// Roots of the wheel model's characteristic equation e^(2πz) − 1 + L(z) = 0, with Im z from 0 to the limit.
#pragma once

#include "core/stability/wheel/loop.h"

#include <optional>

namespace chatter::wheel {

/// The root that Newton's method reaches from `start`.
std::optional<Complex> rootFrom(const Loop& loop, Complex start);

/// Where to start for the roots that the modes add to those of the whole waves.
std::vector<Complex> modalStarts(const Loop& loop);

/// Confirmed by a count of the roots to its right. `likely`, from a neighbouring point, saves time.
std::optional<Complex> rightmostRoot(const Loop& loop, std::optional<Complex> likely = {});

} // namespace chatter::wheel
