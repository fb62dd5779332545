#include "core/session/frame_ranges.h"

#include <algorithm>

namespace chatter {

std::vector<FrameRange> partsWithin(std::span<const FrameRange> ranges, FrameRange bounds) {
    std::vector<FrameRange> parts;
    if (bounds.end <= bounds.first) {
        return parts;
    }
    for (auto range = std::ranges::upper_bound(ranges, bounds.first, {}, &FrameRange::end);
         range != ranges.end() && range->first < bounds.end; ++range) {
        parts.push_back({std::max(range->first, bounds.first), std::min(range->end, bounds.end)});
    }
    return parts;
}

std::vector<FrameRange> partsBetween(std::span<const FrameRange> ranges, FrameRange bounds) {
    std::vector<FrameRange> parts;
    std::int64_t next = bounds.first;
    for (const FrameRange& range : partsWithin(ranges, bounds)) {
        if (range.first > next) {
            parts.push_back({next, range.first});
        }
        next = range.end;
    }
    if (next < bounds.end) {
        parts.push_back({next, bounds.end});
    }
    return parts;
}

std::int64_t framesIn(std::span<const FrameRange> ranges) {
    std::int64_t frames = 0;
    for (const FrameRange& range : ranges) {
        frames += range.end - range.first;
    }
    return frames;
}

} // namespace chatter
