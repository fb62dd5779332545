// Numbers as people choose them: a few multiples of a power of ten.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>

namespace chatter {

/// The least such number that is at least `value`, which is above 0. The multiples rise from 1.
inline double roundedUp(double value, std::initializer_list<double> multiples) {
    const double decade = std::pow(10.0, std::floor(std::log10(value)));
    const auto* found =
        std::ranges::find_if(multiples, [&](double multiple) { return multiple * decade >= value; });
    return (found == multiples.end() ? 10.0 : *found) * decade;
}

/// The greatest that is at most `value`.
inline double roundedDown(double value, std::initializer_list<double> multiples) {
    const double decade = std::pow(10.0, std::floor(std::log10(value)));
    double found = decade;
    for (const double multiple : multiples) {
        found = multiple * decade <= value ? multiple * decade : found;
    }
    return found;
}

} // namespace chatter
