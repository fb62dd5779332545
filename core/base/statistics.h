// Order statistics. Each is one of the values, of which there must be at least one.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace chatter {

/// The value with `rank` others before it in rising order.
inline double valueOfRank(std::span<const double> values, std::size_t rank) {
    std::vector<double> copy(values.begin(), values.end());
    std::ranges::nth_element(copy, copy.begin() + static_cast<std::ptrdiff_t>(rank));
    return copy[rank];
}

/// Of an even number of values, the upper of the middle two.
inline double median(std::span<const double> values) {
    return valueOfRank(values, values.size() / 2);
}

/// `share` of the way from the least value to the greatest, rounded down.
inline double quantile(std::span<const double> values, double share) {
    return valueOfRank(values, static_cast<std::size_t>(share * static_cast<double>(values.size() - 1)));
}

} // namespace chatter
