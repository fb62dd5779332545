// Turns a window of samples into one spectrum for each kind of sensor.
#pragma once

#include "core/detect/auto/spectrum.h"
#include "core/detect/sliding_window.h"
#include "core/signal/fft.h"

namespace chatter::tones {

/// Channels of one unit are the axes of one sensor: their powers add. Other units cannot be compared.
struct Sensor {
    std::string unit;
    std::vector<std::size_t> channels;
};

std::vector<Sensor> groupByUnit(const StreamInfo& stream);

class SensorSpectra {
public:
    /// The spectra end at `highestHz`, or at half the rate.
    SensorSpectra(StreamInfo stream, std::size_t length, double highestHz);

    /// In the order of groupByUnit(); valid until the next call.
    const std::vector<Spectrum>& measure(const SlidingWindow& window);

private:
    void addChannel(std::span<const double> samples, const Channel& channel, Spectrum& spectrum);

    StreamInfo stream_;
    std::vector<Sensor> sensors_;
    std::vector<double> taper_;
    std::size_t bins_;
    RealFft fft_;
    std::vector<Spectrum> spectra_;
};

} // namespace chatter::tones
