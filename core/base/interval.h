// A range of values, both ends included.
#pragma once

namespace chatter {

struct Interval {
    double low = 0.0;
    double high = 0.0;

    bool operator==(const Interval&) const = default;
};

} // namespace chatter
