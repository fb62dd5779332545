#include "core/detect/auto/sensor_spectra.h"

#include <algorithm>
#include <numeric>

namespace chatter::tones {
namespace {

bool standsStill(std::span<const double> samples) {
    return std::ranges::adjacent_find(samples, std::not_equal_to{}) == samples.end();
}

// A force is rightly still between two teeth, but not for two fifths of a window: two revolutions.
bool partlySilent(std::span<const double> samples) {
    const std::size_t stretch = 2 * samples.size() / hopsPerWindow;
    return standsStill(samples.first(stretch)) || standsStill(samples.last(stretch));
}

bool clips(std::span<const double> samples, double fullScale) {
    constexpr double rail = 0.999;
    constexpr double tolerated = 0.005; // a lone click does not spoil a spectrum
    const auto atRail = std::ranges::count_if(
        samples, [limit = rail * fullScale](double sample) { return std::abs(sample) >= limit; });
    return static_cast<double>(atRail) > tolerated * static_cast<double>(samples.size());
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

SensorSpectra::SensorSpectra(StreamInfo stream, std::size_t length)
    : stream_(std::move(stream)),
      sensors_(groupByUnit(stream_)),
      taper_(hannWindow(length)),
      fft_(length),
      spectra_(sensors_.size()) {
    // Scaled so that the bins add up to the signal's variance.
    const double scale = 4.0 / (std::sqrt(3.0) * static_cast<double>(length));
    for (double& weight : taper_) {
        weight *= scale;
    }
}

const std::vector<Spectrum>& SensorSpectra::measure(const SlidingWindow& window) {
    for (std::size_t index = 0; index < sensors_.size(); ++index) {
        Spectrum& spectrum = spectra_[index];
        spectrum.binHz = stream_.rateHz / static_cast<double>(window.length());
        spectrum.power.assign(fft_.bins().size(), 0.0);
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
    const double mean = std::reduce(samples.begin(), samples.end()) / static_cast<double>(samples.size());
    std::ranges::transform(samples, taper_, fft_.samples().begin(),
                           [mean](double sample, double weight) { return (sample - mean) * weight; });
    fft_.forward();
    std::ranges::transform(fft_.bins(), spectrum.power, spectrum.power.begin(),
                           [](std::complex<double> bin, double sum) {
                               return sum + bin.real() * bin.real() + bin.imag() * bin.imag();
                           });
    spectrum.means.push_back(mean);
    spectrum.silent = spectrum.silent && partlySilent(samples);
    spectrum.clipped = spectrum.clipped || (channel.fullScale && clips(samples, *channel.fullScale));
}

} // namespace chatter::tones
