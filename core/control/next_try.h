// What automatic control would try next against chatter. Whether it may is for the policy to say.
#pragma once

#include "core/base/observation.h"
#include "core/control/override_range.h"
#include "core/detect/advice.h"

#include <span>

namespace chatter {

struct Attempt {
    Overrides now;
    std::optional<int> teeth;
    std::span<const Observation> tried; ///< the speeds that chattered, the present one last
    bool last = false;                  ///< of several tries
};

/// Nothing if no change within the range is worth a try.
std::optional<Overrides> nextOverrides(const Advice& advice, const OverrideRange& overrides,
                                       const Attempt& attempt);

} // namespace chatter
