#include "core/formats/sound/media_clock.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {

std::int64_t MediaClock::advance(std::optional<double> stamp, std::int64_t frames) {
    constexpr double leastLossSeconds = 0.005;
    constexpr double mostScatterSeconds = 0.1;
    constexpr double longestLossSeconds = 86'400.0;
    // The clock that stamps the samples drifts against the one that takes them.
    constexpr double following = 0.05;
    const double known = std::exchange(known_, 0.0);
    double lost = expected_ ? known : 0.0; // time starts at the first sample
    const double given = stamp ? *stamp * rateHz_ : expected_.value_or(0.0) + lost;
    const double late = given - expected_.value_or(given);
    const double slack =
        slack_.value_or(std::max({0.75 * lastFrames_, leastLossSeconds * rateHz_, 3.0 * earliest_}));
    double start = given - (1.0 - following) * late;
    // A coder's first packet is stretched to meet the first picture, and joined streams count anew.
    if ((++packets_ == 2 && lost == 0.0 && !slack_ && late < rateHz_) ||
        late > longestLossSeconds * rateHz_ || late < -std::max(slack, mostScatterSeconds * rateHz_)) {
        start = given;
    } else if (late > slack || lost > 0.0) {
        lost = late >= 1.0 ? late : lost;
        start = given;
    } else {
        earliest_ = std::max(earliest_, -late);
    }
    lastFrames_ = static_cast<double>(frames);
    expected_ = start + lastFrames_;
    return std::llround(std::min(lost, longestLossSeconds * rateHz_));
}

} // namespace chatter
