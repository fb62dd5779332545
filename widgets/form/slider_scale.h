// The part of a parameter's range that its slider covers. The whole would be too coarse to drag.
#pragma once

#include "core/process/parameters.h"

namespace chatter {

/// Its values are names of wheels, with no order among them.
inline constexpr std::string_view seedKey = "pitch_seed";

struct SliderScale {
    Interval range;
    bool logarithmic = false;
    bool whole = false;

    /// For 0 to 1, rounded as a person would write it in a unit of this size.
    [[nodiscard]] double valueAt(double share, double unitSize = 1.0) const;
    [[nodiscard]] double shareOf(double value) const;
};

/// Around the parameter's present value.
SliderScale sliderScale(const Parameter& parameter);

/// A few values worth comparing with the present one, which the setup can take, round in a unit of this size.
std::vector<double> proposedValues(const Setup& setup, const Parameter& parameter, double unitSize);

} // namespace chatter
