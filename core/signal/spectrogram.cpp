#include "core/signal/spectrogram.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// Bins about 6 Hz apart, which separates the harmonics of a spindle down to some 1000 rpm.
constexpr double windowSeconds = 0.16;
constexpr double shortestWindow = 64;
constexpr double longestWindow = 32768;
/// Short windows are padded to this, so that the peaks of slow signals are drawn round.
constexpr std::size_t smallestFft = 1024;
constexpr std::ptrdiff_t columnsInMean = 6;

} // namespace

float SpectrumColumn::peakBetween(double lowHz, double highHz) const {
    const double lastBin = static_cast<double>(amplitudes.size()) - 1.0;
    const double low = std::max(lowHz / binHz, 0.0);
    const double high = std::min(highHz / binHz, lastBin);
    if (!(low <= high)) {
        return 0.0F;
    }
    const auto first = static_cast<std::ptrdiff_t>(std::ceil(low));
    const auto last = static_cast<std::ptrdiff_t>(high);
    const auto bins = amplitudes.begin();
    if (first <= last) {
        return *std::max_element(bins + first, bins + last + 1);
    }
    return std::lerp(bins[last], bins[first],
                     static_cast<float>((low + high) / 2 - static_cast<double>(last)));
}

double decibels(double amplitude) {
    constexpr float silence = 1e-30F;
    return 20.0 * std::log10(std::max(static_cast<float>(amplitude), silence));
}

SpectrumColumn meanSpectrum(const SpectrumColumns& columns, double time) {
    const auto end = std::ranges::upper_bound(columns, time, {}, &SpectrumColumn::time);
    const std::ptrdiff_t count = std::min(columnsInMean, end - columns.begin());
    if (count == 0) {
        return {};
    }
    SpectrumColumn mean = **(end - 1);
    std::ranges::fill(mean.amplitudes, 0.0F);
    const float share = 1.0F / static_cast<float>(count);
    for (auto column = end - count; column != end; ++column) {
        std::ranges::transform(mean.amplitudes, (*column)->amplitudes, mean.amplitudes.begin(),
                               [share](float sum, float value) { return sum + share * value; });
    }
    return mean;
}

Spectrogram::Spectrogram(double rateHz)
    : rateHz_(rateHz),
      hop_(static_cast<std::int64_t>(std::ceil(rateHz / columnsPerSecond))),
      window_(hannWindow(
          static_cast<std::size_t>(std::clamp(rateHz * windowSeconds, shortestWindow, longestWindow)))),
      fft_(fastFftSize(std::max(window_.size(), smallestFft))) {}

void Spectrogram::push(std::int64_t firstIndex, std::span<const double> samples, SpectrumColumns& columns) {
    if (firstIndex != nextIndex_) {
        recent_.clear();
        nextIndex_ = firstIndex;
    }
    for (const double sample : samples) {
        if (std::isfinite(sample)) {
            recent_.push_back(sample);
        } else {
            recent_.clear();
        }
        if (++nextIndex_ % hop_ == 0 && recent_.size() >= window_.size()) {
            recent_.erase(recent_.begin(), recent_.end() - std::ssize(window_));
            columns.push_back(transform());
        }
    }
}

std::shared_ptr<const SpectrumColumn> Spectrogram::transform() {
    const auto length = static_cast<double>(window_.size());
    const double mean = std::reduce(recent_.begin(), recent_.end()) / length;
    const auto input = fft_.samples();
    std::ranges::fill(input, 0.0);
    std::ranges::transform(recent_, window_, input.begin(),
                           [mean](double sample, double weight) { return (sample - mean) * weight; });
    fft_.forward();

    auto column = std::make_shared<SpectrumColumn>();
    column->number = nextIndex_ / hop_;
    column->time = (static_cast<double>(nextIndex_) - length / 2) / rateHz_;
    column->step = static_cast<double>(hop_) / rateHz_;
    column->binHz = rateHz_ / static_cast<double>(input.size());
    column->amplitudes.resize(fft_.bins().size());
    // Half of a sine lies at negative frequencies, and the Hann window's mean is a half.
    const double gain = 4.0 / length;
    std::ranges::transform(fft_.bins(), column->amplitudes.begin(), [gain](std::complex<double> bin) {
        return static_cast<float>(gain * std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag()));
    });
    return column;
}

} // namespace chatter
