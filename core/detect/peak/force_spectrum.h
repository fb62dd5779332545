// The amplitudes and lines of one steady stretch of force.
#pragma once

#include "core/detect/reading.h"
#include "core/signal/fft.h"

namespace chatter::peak {

/// In the channel's unit.
struct ForceLevel {
    double mean = 0.0;
    double deviation = 0.0;
    double noise = 0.0; ///< the deviation without its lines
};

struct ForceLine {
    double hz = 0.0;
    double amplitude = 0.0;
    double floor = 0.0; ///< the median amplitude around it
};

struct ForceSpectrum {
    ForceLevel level;
    double resolutionHz = 0.0; ///< one over the stretch's length
    LineSpectrum bins;
    std::vector<ForceLine> lines; ///< strongest first

    /// The largest amplitude within the resolution of a frequency; 0 outside the spectrum.
    [[nodiscard]] double amplitudeNear(double hz) const;
};

class ForceAnalyser {
public:
    ForceAnalyser(double rateHz, std::size_t mostSamples);
    ForceSpectrum measure(std::span<const double> samples);

private:
    double rateHz_;
    RealFft fft_;
    std::vector<double> taper_;
};

} // namespace chatter::peak
