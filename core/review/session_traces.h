// A stretch of a stored session, as the traces that the plots draw. Reads the disk.
#pragma once

#include "core/analysis/traces.h"
#include "core/session/session.h"

namespace chatter {

struct TraceRequest {
    std::size_t channel = 0;
    TimeSpan span;
    std::size_t pixels = 1;
    std::vector<std::int64_t> runs; ///< the one for the indicator, then those beside it
    std::optional<double> toneHz;   ///< which the scale must show
};

/// Its scale suits this stretch, and `now` is the session's length.
Traces tracesOf(const Session& session, const TraceRequest& request);

} // namespace chatter
