#include "core/detect/prevailing_value.h"

#include <algorithm>
#include <cmath>

namespace chatter {

void PrevailingValue::add(double value) {
    constexpr std::size_t maxClusters = 64;
    const auto distance = [value](const Cluster& cluster) { return std::abs(value / cluster.mean - 1.0); };
    const auto nearest = std::ranges::min_element(clusters_, {}, distance);
    if (nearest != clusters_.end() && distance(*nearest) <= tolerance_) {
        ++nearest->count;
        nearest->mean += (value - nearest->mean) / static_cast<double>(nearest->count);
    } else if (clusters_.size() < maxClusters) {
        clusters_.push_back({value, 1});
    } else {
        *std::ranges::min_element(clusters_, {}, &Cluster::count) = {value, 1};
    }
}

std::optional<double> PrevailingValue::value() const {
    if (clusters_.empty()) {
        return std::nullopt;
    }
    return std::ranges::max(clusters_, {}, &Cluster::count).mean;
}

} // namespace chatter
