// A value in SI as a command lists it.
#pragma once

#include "core/base/units.h"
#include "core/process/values.h"

#include <optional>

namespace chatter {

inline constexpr double cubicCmAMinute = 1e-6 / secondsPerMinute;

/// Without the noise of a change of units.
inline std::optional<double> inUnit(std::optional<double> value, double unit = 1.0, int digits = 9) {
    return value ? std::optional(roundedToDigits(*value / unit, digits)) : std::nullopt;
}

} // namespace chatter
