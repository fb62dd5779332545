#include "core/detect/peak/steady_stretches.h"

#include "core/signal/fft.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter::peak {
namespace {

// A slice is two hops long: enough to average out a wheel's run-out, and short against a table's stroke.
constexpr std::size_t mostSlices = 40;
// A fifth of a second still parts the harmonics of a wheel at 1200 rpm.
constexpr std::size_t fewestSlices = 8;
// The force of one pass wanders by about this share.
constexpr double wander = 0.15;
// A sensor's offset can hide an entry in that share, but not the change of vibration that comes with it.
constexpr double otherVibration = 2.0;
constexpr double clearStep = 3.0; // deviations

std::size_t hopOf(double rateHz) {
    return static_cast<std::size_t>(std::lround(rateHz * SteadyStretches::longest / mostSlices));
}

} // namespace

Moments taperedMoments(std::span<const double> samples, std::span<const double> taper) {
    const double weight = std::reduce(taper.begin(), taper.end());
    const double mean = std::transform_reduce(samples.begin(), samples.end(), taper.begin(), 0.0) / weight;
    const double squares = std::transform_reduce(
        samples.begin(), samples.end(), taper.begin(), 0.0, std::plus{},
        [mean](double sample, double share) { return share * (sample - mean) * (sample - mean); });
    return {mean, std::sqrt(squares / weight)};
}

SteadyStretches::SteadyStretches(double rateHz)
    : rateHz_(rateHz), slices_(1, 2 * hopOf(rateHz), hopOf(rateHz)), taper_(hannWindow(slices_.length())) {}

std::size_t SteadyStretches::mostSamples() const {
    return mostSlices * slices_.hop();
}

void SteadyStretches::push(const Block& block, const Handler& onStretch) {
    slices_.push(block, [&] { addSlice(onStretch); });
}

bool SteadyStretches::continues(double level, double deviation) const {
    const double runLevel = levelSum_ / static_cast<double>(count_);
    const double runDeviation = deviationSum_ / static_cast<double>(count_);
    const auto [least, most] = std::minmax(deviation, runDeviation);
    const double step = std::abs(level - runLevel);
    return step <= std::max(wander * std::abs(runLevel - zero_), least) &&
           (most <= otherVibration * least || step <= clearStep * least);
}

void SteadyStretches::addSlice(const Handler& onStretch) {
    const std::span<const double> slice = slices_.channel(0);
    const auto [level, deviation] = taperedMoments(slice, taper_);
    const bool gap = slices_.endIndex() - lastEnd_ != static_cast<std::int64_t>(slices_.hop());
    lastEnd_ = slices_.endIndex();
    if (count_ > 0 && (gap || !continues(level, deviation))) {
        if (count_ >= fewestSlices && !gap) {
            finish(true, onStretch);
        } else {
            dropRun();
            afterStep_ = true;
        }
    }
    if (count_ == 0 && levels_.size() >= mostSlices) {
        finish(false, onStretch);
    }
    const std::span<const double> fresh = slice.first(slices_.hop());
    samples_.insert(samples_.end(), fresh.begin(), fresh.end());
    levels_.push_back(level);
    levelSum_ += level;
    deviationSum_ += deviation;
    if (++count_ == mostSlices) {
        finish(true, onStretch);
    }
}

void SteadyStretches::finish(bool steady, const Handler& onStretch) {
    onStretch({.time = static_cast<double>(lastEnd_) / rateHz_,
               .samples = samples_,
               .levels = levels_,
               .sliceTime = static_cast<double>(slices_.hop()) / rateHz_,
               .afterStep = afterStep_});
    levels_.clear();
    afterStep_ = !steady;
    dropRun();
}

void SteadyStretches::dropRun() {
    samples_.clear();
    count_ = 0;
    levelSum_ = 0.0;
    deviationSum_ = 0.0;
}

} // namespace chatter::peak
