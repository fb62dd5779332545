// Judges whether a hit can be used.
#pragma once

#include "core/tap/hits.h"

namespace chatter {

/// What is known of a hit besides its samples.
struct HitContext {
    bool lostSamples = false;
    bool forceAtFullScale = false;
    bool responseAtFullScale = false;
    bool cutShort = false;   ///< by the next hit or the end of the stream
    double usualForce = 0.0; ///< N, of the good hits so far
};

/// Why the hit is not to be used; else empty. Its channels have no offset, and its force peaks upwards.
Message rejectionOf(const Hit& hit, const HitContext& context);

} // namespace chatter
