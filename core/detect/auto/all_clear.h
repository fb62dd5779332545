// What may be said of a window in which nothing chatters. STABLE is a claim, and needs evidence.
#pragma once

#include "core/detect/auto/persistence.h"
#include "core/detect/auto/tone_finder.h"

namespace chatter::tones {

class AllClear {
public:
    /// Sets the state and, if that is Unknown, the reason.
    void judge(const HeardWindow& heard, const Persistence& scores, Reading& reading);

private:
    double explained_ = 0.0; ///< the share of recent windows that a spindle explained
};

} // namespace chatter::tones
