#include "core/detect/auto/channel_spectra.h"

#include "core/detect/signal_fault.h"

#include <algorithm>
#include <numbers>

namespace chatter::tones {
namespace {

// Makes the bins add up to the signal's variance.
constexpr double taperScale = 4.0 / std::numbers::sqrt3;

bool standsStill(std::span<const double> samples) {
    return std::ranges::adjacent_find(samples, std::not_equal_to{}) == samples.end();
}

// A force is rightly still between two teeth, but not for two fifths of a window: two revolutions.
bool partlySilent(std::span<const double> samples) {
    const std::size_t stretch = 2 * samples.size() / hopsPerWindow;
    return standsStill(samples.first(stretch)) || standsStill(samples.last(stretch));
}

std::size_t binsUpTo(double fractionOfRate, std::size_t length) {
    return static_cast<std::size_t>(std::min(fractionOfRate, 0.5) * static_cast<double>(length)) + 1;
}

} // namespace

ChannelSpectra::ChannelSpectra(StreamInfo stream, std::size_t length, double highestHz)
    : stream_(std::move(stream)),
      taper_(hannWindow(length)),
      fft_(length),
      spectra_(stream_.channels.size(),
               {.rateHz = stream_.rateHz,
                .binHz = stream_.rateHz / static_cast<double>(length),
                .power = std::vector<double>(binsUpTo(highestHz / stream_.rateHz, length))}) {
    const double scale = taperScale / static_cast<double>(length);
    for (double& weight : taper_) {
        weight *= scale;
    }
}

const std::vector<Spectrum>& ChannelSpectra::measure(const SlidingWindow& window) {
    for (std::size_t channel = 0; channel < spectra_.size(); ++channel) {
        Spectrum& spectrum = spectra_[channel];
        const std::span<const double> samples = window.channel(channel);
        // A Hann window keeps the mean within the first two bins, so it need not be taken out.
        std::transform(samples.begin(), samples.end(), taper_.begin(), fft_.samples().begin(),
                       std::multiplies{});
        fft_.forward();
        const std::span<const std::complex<double>> bins = fft_.bins();
        for (std::size_t bin = 2; bin < spectrum.power.size(); ++bin) {
            spectrum.power[bin] = bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
        }
        spectrum.mean = bins[0].real() * 2.0 / taperScale;
        spectrum.silent = partlySilent(samples);
        const std::optional<double> fullScale = stream_.channels[channel].fullScale;
        spectrum.clipped = fullScale && clips(samples, *fullScale);
        findLines(spectrum);
    }
    return spectra_;
}

} // namespace chatter::tones
