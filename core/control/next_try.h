// What automatic control would try next against chatter. Whether it may is for the policy to say.
#pragma once

#include "core/control/override_range.h"
#include "core/detect/advice.h"

namespace chatter {

/// A speed that chattered, and its tone: 0 if the method hears none.
struct TriedSpeed {
    double speedRpm = 0.0;
    double chatterHz = 0.0;
};

struct Attempt {
    Overrides now;
    std::optional<int> teeth;
    std::span<const TriedSpeed> tried; ///< the present speed last
    bool last = false;                 ///< of several tries
};

/// Nothing if no change within reach is worth a try.
std::optional<Overrides> nextOverrides(const Advice& advice, const OverrideRange& overrides,
                                       const Attempt& attempt);

/// As `adviser`, but where none of its speeds carries the cut's depth, the calmest speed on the setup's chart
/// within the cut's limits comes first. A narrow range often holds a stable speed, but not a lobe's peak.
std::shared_ptr<const Adviser> searchingAdviser(std::shared_ptr<const Adviser> adviser, const Setup& setup);

} // namespace chatter
