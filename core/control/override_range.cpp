#include "core/control/override_range.h"

#include "core/base/units.h"
#include "core/detect/detector.h"
#include "core/wording/control.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A speed this close to a listed one is that one: an override in whole percent comes no closer.
constexpr double listedTolerance = 0.007;

} // namespace

Message textOf(const Overrides& values) {
    return say::overrides(values.spindle / percent, values.feed / percent);
}

OverrideRange::OverrideRange(const MachineState& state, const MachineInfo& machine,
                             const ControlLimits& limits)
    : now_{state.spindleOverride, state.feedOverride},
      step_(machine.overrideStep),
      accepted_{machine.lowestOverride, machine.highestOverride},
      listedRpm_(limits.speedsRpm),
      feeds_(onSteps(limits.feedOverride)) {
    if (!feeds_ || !(state.speedRpm >= minSpeedRpm && now_.spindle > 0.0 && now_.feed > 0.0)) {
        return;
    }
    programmedRpm_ = *state.speedRpm / now_.spindle;
    const double perFeed = now_.spindle / now_.feed;
    spindles_ = onSteps({std::max({limits.spindleOverride.low, feeds_->low * perFeed,
                                   limits.minRpm.value_or(minSpeedRpm) / programmedRpm_}),
                         std::min({limits.spindleOverride.high, feeds_->high * perFeed,
                                   state.highestSpindleOverride.value_or(HUGE_VAL),
                                   limits.maxRpm.value_or(maxSpeedRpm) / programmedRpm_})});
}

std::optional<Interval> OverrideRange::speedsRpm() const {
    if (!spindles_) {
        return std::nullopt;
    }
    return Interval{spindles_->low * programmedRpm_, spindles_->high * programmedRpm_};
}

std::vector<double> OverrideRange::steppedSpeedsRpm() const {
    constexpr double finest = 0.005;
    const double step = step_ > 0.0 ? step_ * std::ceil(finest / step_) : finest;
    std::vector<double> speedsRpm;
    for (double steps = 0.0; spindles_ && spindles_->low + (steps - 0.01) * step <= spindles_->high;
         ++steps) {
        speedsRpm.push_back((spindles_->low + steps * step) * programmedRpm_);
    }
    return speedsRpm;
}

std::optional<Overrides> OverrideRange::forSpeed(double speedRpm) const {
    if (!spindles_ || !feeds_ || !std::isfinite(speedRpm)) {
        return std::nullopt;
    }
    const double ratio = speedRpm / (programmedRpm_ * now_.spindle);
    const double spindle = nearest(now_.spindle * ratio, *spindles_);
    const auto isReached = [&](double listed) {
        return std::abs(spindle * programmedRpm_ / listed - 1.0) <= listedTolerance;
    };
    if (!listedRpm_.empty() && std::ranges::none_of(listedRpm_, isReached)) {
        return std::nullopt;
    }
    return Overrides{spindle, nearest(now_.feed * (spindle / now_.spindle), *feeds_)};
}

std::optional<Overrides> OverrideRange::forFeed(double factor) const {
    // To raise a feed of 0 would start a motion.
    if (!feeds_ || !std::isfinite(factor) || !(now_.feed > 0.0)) {
        return std::nullopt;
    }
    return Overrides{now_.spindle, nearest(factor, *feeds_)};
}

std::optional<Interval> OverrideRange::onSteps(Interval range) const {
    // 1.2 / 0.01 is a hair below 120.
    constexpr double hair = 1e-9;
    range = {std::max(range.low, accepted_.low), std::min(range.high, accepted_.high)};
    if (step_ > 0.0) {
        range = {std::ceil(range.low / step_ - hair) * step_, std::floor(range.high / step_ + hair) * step_};
    }
    return range.low <= range.high ? std::optional(range) : std::nullopt;
}

double OverrideRange::nearest(double value, const Interval& range) const {
    return std::clamp(step_ > 0.0 ? std::round(value / step_) * step_ : value, range.low, range.high);
}

} // namespace chatter
