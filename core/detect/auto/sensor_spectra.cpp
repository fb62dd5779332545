#include "core/detect/auto/sensor_spectra.h"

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

std::vector<Sensor> groupByUnit(const StreamInfo& stream) {
    std::vector<Sensor> sensors;
    for (std::size_t index = 0; index < stream.channels.size(); ++index) {
        const std::string& unit = stream.channels[index].unit;
        const auto known = std::ranges::find(sensors, unit, &Sensor::unit);
        (known != sensors.end() ? *known : sensors.emplace_back(Sensor{unit})).channels.push_back(index);
    }
    return sensors;
}

SensorSpectra::SensorSpectra(StreamInfo stream, std::size_t length, double highestHz)
    : stream_(std::move(stream)),
      sensors_(groupByUnit(stream_)),
      taper_(hannWindow(length)),
      bins_(binsUpTo(highestHz / stream_.rateHz, length)),
      fft_(length),
      spectra_(sensors_.size()) {
    const double scale = taperScale / static_cast<double>(length);
    for (double& weight : taper_) {
        weight *= scale;
    }
}

const std::vector<Spectrum>& SensorSpectra::measure(const SlidingWindow& window) {
    for (std::size_t index = 0; index < sensors_.size(); ++index) {
        Spectrum& spectrum = spectra_[index];
        spectrum.rateHz = stream_.rateHz;
        spectrum.binHz = stream_.rateHz / static_cast<double>(window.length());
        spectrum.power.assign(bins_, 0.0);
        spectrum.means.clear();
        spectrum.silent = true;
        spectrum.clipped = false;
        for (const std::size_t channel : sensors_[index].channels) {
            addChannel(window.channel(channel), stream_.channels[channel], spectrum);
        }
        findLines(spectrum);
    }
    return spectra_;
}

void SensorSpectra::addChannel(std::span<const double> samples, const Channel& channel, Spectrum& spectrum) {
    // A Hann window keeps the mean within the first two bins, so it need not be taken out.
    std::transform(samples.begin(), samples.end(), taper_.begin(), fft_.samples().begin(), std::multiplies{});
    fft_.forward();
    const std::span<const std::complex<double>> bins = fft_.bins();
    for (std::size_t bin = 2; bin < bins_; ++bin) {
        spectrum.power[bin] += bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
    }
    spectrum.means.push_back(bins[0].real() * 2.0 / taperScale);
    spectrum.silent = spectrum.silent && partlySilent(samples);
    spectrum.clipped = spectrum.clipped || (channel.fullScale && clips(samples, *channel.fullScale));
}

} // namespace chatter::tones
