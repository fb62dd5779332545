#include "core/tap/pulse.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace chatter {

Rest restOf(std::span<const double> samples) {
    constexpr double rmsPerMedian = 1.4826; // of normal noise
    std::vector<double> values(samples.begin(), samples.end());
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    if (values.empty()) {
        return {};
    }
    const double offset = median(values);
    for (double& value : values) {
        value = std::abs(value - offset);
    }
    if (const double spread = median(values); spread > 0.0) {
        return {offset, rmsPerMedian * spread};
    }
    // A quiet converter mostly repeats one value, and its noise is the flicker of its last bit.
    std::erase(values, 0.0);
    if (values.empty()) {
        return {offset, 0.0};
    }
    const auto [step, largest] = std::ranges::minmax(values);
    const bool flickers = step == largest || std::ranges::count(values, step) > 2;
    return {offset, flickers ? step / 2.0 : 0.0};
}

std::size_t peakIndex(std::span<const double> samples) {
    const auto peak = std::ranges::max_element(samples, {}, [](double value) { return std::abs(value); });
    return static_cast<std::size_t>(peak - samples.begin());
}

Contact contactOf(std::span<const double> force) {
    constexpr double footLevel = 0.05;       // of the peak
    constexpr std::size_t filterLength = 32; // samples for which a sigma-delta converter rings
    const std::size_t peak = peakIndex(force);
    std::size_t begin = peak;
    std::size_t end = peak;
    while (begin > 0 && force[begin] > footLevel * force[peak]) {
        --begin;
    }
    while (end < force.size() && force[end] > footLevel * force[peak]) {
        ++end;
    }
    const std::size_t margin = std::max(end - begin, filterLength);
    return {begin - std::min(begin, margin), peak, std::min(force.size(), end + margin)};
}

std::span<const double> lastPart(std::span<const double> samples, std::size_t parts) {
    return samples.last((samples.size() + parts - 1) / parts);
}

double meanOf(std::span<const double> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double deviationOf(std::span<const double> samples) {
    const double mean = meanOf(samples);
    double sum = 0.0;
    for (const double value : samples) {
        sum += (value - mean) * (value - mean);
    }
    return std::sqrt(sum / static_cast<double>(samples.size()));
}

} // namespace chatter
