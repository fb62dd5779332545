#include "widgets/form/slider_scale.h"

#include "core/process/values.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A range whose ends differ by less than this factor is dragged whole, and evenly.
constexpr double narrowRange = 200.0;
/// Of the allowed decades, to either side: a factor of 4 for a frequency, and 24 for a stiffness.
constexpr double shareOfDecades = 0.125;
constexpr Interval reachLimits{3.0, 30.0};

} // namespace

double SliderScale::valueAt(double share, double unitSize) const {
    const double value = logarithmic ? range.low * std::pow(range.high / range.low, share)
                                     : std::lerp(range.low, range.high, share);
    const double rounded = std::clamp(roundedToDigits(value / unitSize, 3) * unitSize, range.low, range.high);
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
        const double high = value > 0.0 ? roundedToDigits(reachLimits.low * value, 2) : allowed.high / 10.0;
        return {{allowed.low, std::min(high, allowed.high)}, false, whole};
    }
    const double ratio = allowed.high / allowed.low;
    if (ratio < narrowRange) {
        return {allowed, false, whole};
    }
    const double reach = std::clamp(std::pow(ratio, shareOfDecades), reachLimits.low, reachLimits.high);
    return {{std::max(allowed.low, roundedToDigits(value / reach, 2)),
             std::min(allowed.high, roundedToDigits(value * reach, 2))},
            true,
            whole};
}

std::vector<double> proposedValues(const Setup& setup, const Parameter& parameter, double unitSize) {
    constexpr std::size_t wanted = 4;
    const SliderScale scale = sliderScale(parameter);
    const double present = parameter.effective().value_or(scale.range.low);
    std::vector<double> candidates;
    if (parameter.path.key == seedKey) {
        candidates = {present + 1.0, present + 2.0, present + 3.0, present + 4.0};
    } else if (parameter.path.key == "grinding_ratio") {
        // From a soft conventional wheel to CBN and diamond.
        candidates = {2.0, 20.0, 200.0, 2000.0};
    } else if (scale.whole && present < 10.0) {
        candidates = {present - 1.0, present + 1.0, present - 2.0, present + 2.0, present + 3.0};
    } else {
        // Where one side is barred, the other gives more.
        for (const double step : {-0.1, 0.1, -0.2, 0.2, -0.3, 0.3, -0.4, 0.4, -0.05, 0.05}) {
            const double value =
                roundedToDigits(scale.valueAt(scale.shareOf(present) + step) / unitSize, 2) * unitSize;
            candidates.push_back(scale.whole ? std::round(value) : value);
        }
        // From nothing there is no telling the size that the setup has room for.
        if (present == 0.0 && !scale.whole) {
            for (const double size : {4.0, 2.0, 1.0, 0.5, 0.2, 0.1, 0.05}) {
                candidates.push_back(size * unitSize);
            }
        }
    }
    std::vector<double> values;
    for (const double value : candidates) {
        if (Setup tried = setup; values.size() < wanted && value != present &&
                                 std::ranges::count(values, value) == 0 &&
                                 !setParameter(tried, parameter.path, value)) {
            values.push_back(value);
        }
    }
    std::ranges::sort(values);
    return values;
}

} // namespace chatter
