// Decides how many decaying tones a ring holds. Beside the noise there is the room, whose echoes multiply the
// spectrum by a random ripple that is the same in every strike. A tone must explain more than both could.
#pragma once

#include "core/tap/ring_poles.h"

#include <cstddef>
#include <optional>
#include <stop_token>

namespace chatter::tap {

struct FoundPoles {
    PoleFit fit;
    double ripple = 0.0;    ///< the power that stays unexplained beyond noise, over that of the ring
    double threshold = 0.0; ///< of a pole's `need`
};

[[nodiscard]] FoundPoles findPoles(const RingLines& lines, const std::stop_token& stop);

/// The sample at which this strike rings anew, if most of its misfit is one bounce or one echo.
[[nodiscard]] std::optional<std::size_t> laterBlow(const RingLines& lines, const PoleFit& fit,
                                                   Eigen::Index strike);

} // namespace chatter::tap
