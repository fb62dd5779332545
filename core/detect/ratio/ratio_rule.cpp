#include "core/detect/ratio/ratio_rule.h"

#include "core/detect/corner_fit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

constexpr double leastRatio = 0.001;
constexpr double mostRatio = 1000.0;

RatioLimit limit(std::string_view feature, std::string_view formula, std::string_view name,
                 std::string_view label, double published) {
    return {feature, formula, {name, label, "", published, leastRatio, mostRatio}, name.ends_with("_above")};
}

double sign(const RatioLimit& limit) {
    return limit.chatterAbove ? 1.0 : -1.0;
}

} // namespace

double averageVariance(std::span<const double> samples) {
    const auto count = static_cast<double>(samples.size());
    const double mean = std::reduce(samples.begin(), samples.end()) / count;
    double excess = 0.0;
    double above = 0.0;
    for (const double sample : samples) {
        excess += std::max(sample - mean, 0.0);
        above += static_cast<double>(sample > mean);
    }
    // The others fall short of the mean by the same sum.
    return above == 0.0 || above == count ? 0.0 : excess / above + excess / (count - above);
}

Triple RatioRule::thresholds(const Tuning& tuning) const {
    Triple values{};
    std::ranges::transform(limits, values.begin(),
                           [&](const RatioLimit& limit) { return tuning.at(std::string(limit.key.name)); });
    return values;
}

double RatioRule::indicator(const Triple& ratios, const Tuning& tuning) const {
    Triple depths = thresholds(tuning);
    for (std::size_t axis = 0; axis < depths.size(); ++axis) {
        depths[axis] = limits[axis].chatterAbove ? ratios[axis] / depths[axis] : depths[axis] / ratios[axis];
    }
    return std::ranges::min(depths);
}

std::optional<bool> RatioRule::decide(const Features& features, const Tuning& tuning) const {
    const std::optional<Triple> ratios = ratiosOf(features);
    return ratios ? std::optional(indicator(*ratios, tuning) > 1.0) : std::nullopt;
}

Tuning RatioRule::fit(std::span<const LabelledWindow> windows, const Tuning& start) const {
    std::vector<BoxSample> samples;
    for (const LabelledWindow& window : windows) {
        if (const std::optional<Triple> ratios = ratiosOf(window.features)) {
            std::vector<double> values(limits.size());
            std::ranges::transform(
                limits, *ratios, values.begin(),
                [](const RatioLimit& limit, double ratio) { return sign(limit) * std::log(ratio); });
            samples.push_back({std::move(values), window.chatter, window.weight});
        }
    }
    Tuning tuning = start;
    const std::vector<double> corner = fitCorner(samples);
    for (std::size_t axis = 0; axis < corner.size(); ++axis) {
        tuning[std::string(limits[axis].key.name)] =
            std::clamp(std::exp(sign(limits[axis]) * corner[axis]), leastRatio, mostRatio);
    }
    return tuning;
}

const RatioRule& grindingRule() {
    static const RatioRule rule{{limit("g1", "X/Y", "g1_below", "g1 below", 0.6),
                                 limit("g2", "X/Z", "g2_below", "g2 below", 0.8),
                                 limit("g3", "Y/Z", "g3_above", "g3 above", 0.9)}};
    return rule;
}

const RatioRule& millingRule() {
    static const RatioRule rule{{limit("av1", "X/Y", "av1_above", "av1 above", 1.9),
                                 limit("av2", "X/Z", "av2_above", "av2 above", 1.25),
                                 limit("av3", "Y/Z", "av3_above", "av3 above", 0.6)}};
    return rule;
}

std::optional<Triple> ratiosOf(const Features& features) {
    Triple ratios{};
    for (std::size_t axis = 0; axis < ratios.size(); ++axis) {
        if (axis >= features.size() || !(features[axis] > 0.0)) {
            return std::nullopt;
        }
        ratios[axis] = *features[axis];
    }
    return ratios;
}

} // namespace chatter
