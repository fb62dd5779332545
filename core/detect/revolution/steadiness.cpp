#include "core/detect/revolution/steadiness.h"

#include <algorithm>

namespace chatter {
namespace {

/// Near the stability limit, noise leaves waves that take several revolutions to swell and fade, and over a
/// shorter time they pass for steady.
constexpr double memoryTime = 1.0;
constexpr std::size_t leastRevolutions = 4;

} // namespace

void Steadiness::add(const RevolutionMeasures& measures, double period) {
    last_.push_back({measures.change, period});
    time_ += period;
    while (last_.size() > leastRevolutions && time_ - last_.front().period >= memoryTime) {
        time_ -= last_.front().period;
        last_.pop_front();
    }
}

std::optional<double> Steadiness::value(double airCi) const {
    if (last_.size() < leastRevolutions || time_ < memoryTime) {
        return std::nullopt;
    }
    Moments mean;
    for (const Revolution& revolution : last_) {
        mean.second += revolution.change.second / static_cast<double>(last_.size());
        mean.fourth += revolution.change.fourth / static_cast<double>(last_.size());
    }
    // The `ci` of noise is its deviation, and a difference of two revolutions has twice its power.
    const double beyondAir = mean.second - 2.0 * airCi * airCi;
    if (beyondAir <= 0.0) {
        return 0.0;
    }
    const double squaredTone = (3.0 * mean.second * mean.second - mean.fourth) / 1.5;
    return std::clamp(squaredTone / (beyondAir * beyondAir), 0.0, 1.0);
}

} // namespace chatter
