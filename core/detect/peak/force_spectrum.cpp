#include "core/detect/peak/force_spectrum.h"

#include "core/base/statistics.h"
#include "core/base/units.h"
#include "core/detect/peak/steady_stretches.h"
#include "core/signal/peak_shift.h"

#include <algorithm>
#include <cmath>

namespace chatter::peak {
namespace {

// With twice the bins, a parabola through the logarithms finds a Hann peak to 0.2 %.
constexpr std::size_t padding = 2;
// Below is the shape of the pass; above, a dynamometer rings.
constexpr double lowestHz = 20.0;
constexpr double highestHz = 5000.0;
// Noise passes k times its median once in 2^(k²) bins.
constexpr double leastProminence = 4.5;
constexpr double floorResolutions = 64.0;
constexpr double roundingShare = 1e-6; // of the mean
constexpr std::size_t mostLines = 24;

ForceLine interpolate(std::span<const double> amplitudes, std::size_t bin, double stepHz, double floor) {
    constexpr double steepest = 1e-3;
    const double below = std::log(std::max(amplitudes[bin - 1] / amplitudes[bin], steepest));
    const double above = std::log(std::max(amplitudes[bin + 1] / amplitudes[bin], steepest));
    const double shift = peakShift(below, above);
    return {.hz = (static_cast<double>(bin) + shift) * stepHz,
            .amplitude = amplitudes[bin] * std::exp(0.25 * (above - below) * shift),
            .floor = floor};
}

// A Hann window's side lobes at d bins stay under 1 / (π d (d² − 1)).
bool leaksFrom(const ForceLine& line, const ForceLine& stronger, double resolutionHz) {
    constexpr double mainLobe = 2.0;
    constexpr double margin = 2.0;
    const double d = std::abs(line.hz - stronger.hz) / resolutionHz;
    return d < mainLobe || line.amplitude * pi * d * (d * d - 1.0) < margin * stronger.amplitude;
}

/// Sets the lines and the noise.
void findLines(std::span<const double> amplitudes, double stepHz, double samples, ForceSpectrum& spectrum) {
    const auto band = static_cast<std::size_t>(floorResolutions * spectrum.resolutionHz / stepHz);
    const std::size_t bands = std::max<std::size_t>(1, amplitudes.size() / band);
    std::vector<double> floors;
    for (std::size_t index = 0; index < bands; ++index) {
        floors.push_back(median(amplitudes.subspan(index * band, std::min(band, amplitudes.size()))));
    }
    // White noise of deviation σ in n samples has a median amplitude of σ √(6 ln 2 / n).
    spectrum.level.noise = median(floors) * std::sqrt(samples / (6.0 * std::numbers::ln2));

    const double least = roundingShare * std::abs(spectrum.level.mean);
    std::vector<ForceLine> peaks;
    for (auto bin = static_cast<std::size_t>(lowestHz / stepHz); bin + 1 < amplitudes.size(); ++bin) {
        const double floor = std::max(floors[std::min(bin / band, bands - 1)], least);
        if (amplitudes[bin] > leastProminence * floor && amplitudes[bin] > amplitudes[bin - 1] &&
            amplitudes[bin] >= amplitudes[bin + 1]) {
            peaks.push_back(interpolate(amplitudes, bin, stepHz, floor));
        }
    }
    std::ranges::sort(peaks, std::greater{}, &ForceLine::amplitude);
    for (const ForceLine& peak : peaks) {
        if (spectrum.lines.size() < mostLines &&
            std::ranges::none_of(spectrum.lines, [&](const ForceLine& stronger) {
                return leaksFrom(peak, stronger, spectrum.resolutionHz);
            })) {
            spectrum.lines.push_back(peak);
        }
    }
}

} // namespace

double ForceSpectrum::amplitudeNear(double hz) const {
    if (bins.amplitudes.empty()) {
        return 0.0;
    }
    const auto first = static_cast<std::size_t>(std::max(0.0, hz - resolutionHz) / bins.stepHz);
    const auto last = static_cast<std::size_t>(std::ceil((hz + resolutionHz) / bins.stepHz));
    float largest = 0.0F;
    for (std::size_t bin = first; bin <= last && bin < bins.amplitudes.size(); ++bin) {
        largest = std::max(largest, bins.amplitudes[bin]);
    }
    return largest;
}

ForceAnalyser::ForceAnalyser(double rateHz, std::size_t mostSamples)
    : rateHz_(rateHz), fft_(padding * fastFftSize(mostSamples)) {}

ForceSpectrum ForceAnalyser::measure(std::span<const double> samples) {
    if (taper_.size() != samples.size()) {
        taper_ = hannWindow(samples.size());
    }
    const auto count = static_cast<double>(samples.size());
    const Moments moments = taperedMoments(samples, taper_);
    const std::span<double> input = fft_.samples();
    const auto end =
        std::transform(samples.begin(), samples.end(), taper_.begin(), input.begin(),
                       [&](double sample, double share) { return (sample - moments.mean) * share; });
    std::fill(end, input.end(), 0.0);
    fft_.forward();

    const double stepHz = rateHz_ / static_cast<double>(input.size());
    const std::span<const std::complex<double>> bins = fft_.bins();
    std::vector<double> amplitudes(std::min(bins.size(), static_cast<std::size_t>(highestHz / stepHz) + 1));
    for (std::size_t bin = 0; bin < amplitudes.size(); ++bin) {
        const std::complex<double> value = bins[bin];
        amplitudes[bin] = 4.0 / count * std::sqrt(value.real() * value.real() + value.imag() * value.imag());
    }

    ForceSpectrum spectrum{.level = {moments.mean, moments.deviation}, .resolutionHz = rateHz_ / count};
    findLines(amplitudes, stepHz, count, spectrum);
    spectrum.bins.stepHz = stepHz * padding;
    for (std::size_t bin = 0; bin < amplitudes.size(); bin += padding) {
        spectrum.bins.amplitudes.push_back(static_cast<float>(amplitudes[bin]));
    }
    for (const ForceLine& line : spectrum.lines) {
        const auto nearest = static_cast<std::size_t>(std::lround(line.hz / spectrum.bins.stepHz));
        spectrum.bins.amplitudes[std::min(nearest, spectrum.bins.amplitudes.size() - 1)] =
            static_cast<float>(line.amplitude);
    }
    return spectrum;
}

} // namespace chatter::peak
