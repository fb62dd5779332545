// A detector's thresholds, bands and weights, by name.
#pragma once

#include <map>
#include <optional>
#include <string>

namespace chatter {

struct TuningKey {
    std::string_view name;  ///< in a profile, such as "band_low_hz"
    std::string_view label; ///< for people
    std::string_view unit;
    std::optional<double> initial; ///< the published value, if there is one
    double lowest = 0.0;
    double highest = 0.0;
    bool typed = true; ///< false for what only training sets, such as a weight
};

using Tuning = std::map<std::string, double, std::less<>>;

/// By the method's name. What is left out keeps its initial value.
using Profile = std::map<std::string, Tuning, std::less<>>;

} // namespace chatter
