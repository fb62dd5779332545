// The bound on any number in a control's reply, and the number of a tool.
#pragma once

#include "core/base/text.h"

#include <cmath>

namespace chatter {

/// No speed, feed or percentage is near it, and it fits an int.
inline constexpr double largestReported = 1e7;

/// Nothing for 0, which is an empty spindle, and for any text but a whole number.
inline std::optional<int> toolNumberIn(std::string_view text) {
    constexpr double largestTool = 2e9; // some controls number their tools with eight digits
    const double number = parseNumber(text).value_or(0.0);
    return number >= 1.0 && number <= largestTool && number == std::floor(number)
               ? std::optional(static_cast<int>(number))
               : std::nullopt;
}

} // namespace chatter
