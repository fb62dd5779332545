#include "core/signal/spectrum_scale.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr float meanSeconds = 4.0F;
/// Content is what comes within 26 dB of the strongest line.
constexpr float contentShare = 0.05F;
constexpr double headroom = 1.25;
/// A tone is shown between a quarter and two thirds of the way along the axis.
constexpr double leastToneRange = 1.5;
constexpr double mostToneRange = 4.0;
/// A slow signal's range still shows this many bins.
constexpr double fewestBins = 150.0;
/// An axis that moves often cannot be read.
constexpr double steadySeconds = 2.0;
constexpr double levelStepDb = 10.0;
/// Slow enough that a loud stretch keeps its colours for as long as it is in view.
constexpr double peakFallDbPerSecond = 0.5;

double roundedUp(double value) {
    const double decade = std::pow(10.0, std::floor(std::log10(value)));
    for (const double step : {1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0}) {
        if (value <= step * decade) {
            return step * decade;
        }
    }
    return 10.0 * decade;
}

} // namespace

void SpectrumScaler::push(const SpectrumColumn& column, std::optional<double> toneHz) {
    const bool first = mean_.empty();
    mean_.resize(column.amplitudes.size());
    const float share = std::min(1.0F, static_cast<float>(column.step) / meanSeconds);
    std::ranges::transform(mean_, column.amplitudes, mean_.begin(),
                           [share](float mean, float value) { return mean + share * (value - mean); });

    const double peakDb = decibels(std::ranges::max(column.amplitudes));
    heldPeakDb_ = first ? peakDb : std::max(peakDb, heldPeakDb_ - peakFallDbPerSecond * column.step);
    if (first || heldPeakDb_ > scale_.topDb || heldPeakDb_ < scale_.topDb - 2 * levelStepDb) {
        scale_.topDb = std::ceil(heldPeakDb_ / levelStepDb) * levelStepDb;
    }

    double wanted = std::max(headroom * contentHz(column.binHz), fewestBins * column.binHz);
    if (toneHz) {
        toneHz_ = toneHz;
    }
    if (toneHz_) {
        wanted = std::clamp(wanted, leastToneRange * *toneHz_, mostToneRange * *toneHz_);
    }
    wanted = std::min(wanted, column.binHz * static_cast<double>(mean_.size() - 1));
    const bool farTooWide = wanted < scale_.maxHz / 2;
    const bool hidesTone = toneHz && *toneHz > scale_.maxHz;
    const bool rested = column.time - rangeSetAt_ > steadySeconds;
    if (first || hidesTone || farTooWide || (rested && wanted > scale_.maxHz)) {
        scale_.maxHz = std::min(roundedUp(wanted), column.binHz * static_cast<double>(mean_.size() - 1));
        rangeSetAt_ = column.time;
    }
}

double SpectrumScaler::contentHz(double binHz) const {
    const float floor = contentShare * std::ranges::max(mean_);
    const auto last =
        std::find_if(mean_.rbegin(), mean_.rend(), [floor](float mean) { return mean >= floor; });
    return binHz * static_cast<double>(mean_.rend() - last);
}

} // namespace chatter
