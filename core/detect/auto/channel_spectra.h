// Turns a window of samples into one spectrum for each channel.
#pragma once

#include "core/detect/auto/spectrum.h"
#include "core/detect/sliding_window.h"
#include "core/signal/fft.h"

namespace chatter::tones {

class ChannelSpectra {
public:
    /// The spectra end at `highestHz`, or at half the rate.
    ChannelSpectra(StreamInfo stream, std::size_t length, double highestHz);

    /// Valid until the next call.
    const std::vector<Spectrum>& measure(const SlidingWindow& window);

private:
    StreamInfo stream_;
    std::vector<double> taper_;
    RealFft fft_;
    std::vector<Spectrum> spectra_;
};

} // namespace chatter::tones
