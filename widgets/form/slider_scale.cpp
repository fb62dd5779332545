#include "widgets/form/slider_scale.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace chatter {
namespace {

/// A range whose ends differ by less than this factor is dragged whole, and evenly.
constexpr double narrowRange = 200.0;
/// Of the allowed decades, to either side: a factor of 4 for a frequency, and 24 for a stiffness.
constexpr double shareOfDecades = 0.125;
constexpr Interval reachLimits{3.0, 30.0};

} // namespace

double roundToDigits(double value, int digits) {
    std::array<char, 32> text{};
    char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr;
    return parseNumber({text.data(), end}).value_or(value);
}

double SliderScale::valueAt(double share) const {
    const double value = logarithmic ? range.low * std::pow(range.high / range.low, share)
                                     : std::lerp(range.low, range.high, share);
    const double rounded = std::clamp(roundToDigits(value, 3), range.low, range.high);
    return whole ? std::round(rounded) : rounded;
}

double SliderScale::shareOf(double value) const {
    return logarithmic ? std::log(value / range.low) / std::log(range.high / range.low)
                       : (value - range.low) / (range.high - range.low);
}

SliderScale sliderScale(const Parameter& parameter) {
    const Interval allowed = parameter.key->allowed;
    const bool whole = parameter.kind == ParameterKind::WholeNumber;
    const double value = std::clamp(parameter.effective().value_or(allowed.low), allowed.low, allowed.high);
    if (allowed.low < 0.0) {
        // An angle is dragged whole. Of anything else a negative value is rare.
        const double high = parameter.key->toSi == degree
                                ? allowed.high
                                : std::max(reachLimits.low * std::abs(value), allowed.high / 100.0);
        return {
            {value < 0.0 ? std::max(allowed.low, -high) : 0.0, std::min(high, allowed.high)}, false, whole};
    }
    if (allowed.low <= 0.0) {
        const double high = value > 0.0 ? roundToDigits(reachLimits.low * value, 2) : allowed.high / 10.0;
        return {{allowed.low, std::min(high, allowed.high)}, false, whole};
    }
    const double ratio = allowed.high / allowed.low;
    if (ratio < narrowRange) {
        return {allowed, false, whole};
    }
    const double reach = std::clamp(std::pow(ratio, shareOfDecades), reachLimits.low, reachLimits.high);
    return {{std::max(allowed.low, roundToDigits(value / reach, 2)),
             std::min(allowed.high, roundToDigits(value * reach, 2))},
            true,
            whole};
}

std::vector<double> proposedValues(const Parameter& parameter) {
    if (parameter.path.key == seedKey) {
        const double present = parameter.effective().value_or(0.0);
        return {present + 1.0, present + 2.0, present + 3.0, present + 4.0};
    }
    if (parameter.path.key == "grinding_ratio") {
        // From a soft conventional wheel to CBN and diamond.
        return {2.0, 20.0, 200.0, 2000.0};
    }
    const SliderScale scale = sliderScale(parameter);
    const double present = scale.shareOf(parameter.effective().value_or(scale.range.low));
    std::vector<double> values;
    for (const double step : {-0.2, -0.1, 0.1, 0.2}) {
        const double value =
            std::clamp(roundToDigits(scale.valueAt(present + step), 2), scale.range.low, scale.range.high);
        if (value != parameter.effective() && std::ranges::count(values, value) == 0) {
            values.push_back(value);
        }
    }
    return values;
}

} // namespace chatter
