#include "core/formats/channel_range.h"

#include <algorithm>
#include <cmath>

namespace chatter {

void ChannelRange::add(std::span<const double> samples) {
    for (const double sample : samples) {
        if (std::isfinite(sample)) {
            min_ = std::min(min_, sample);
            max_ = std::max(max_, sample);
            sum_ += sample;
            ++count_;
        }
    }
}

} // namespace chatter
