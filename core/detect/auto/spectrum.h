// One window of one kind of sensor, as a power spectrum and the lines that stand out of it.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace chatter::tones {

/// Successive windows overlap by four fifths.
inline constexpr std::size_t hopsPerWindow = 5;

/// Of a ratio of powers; 0 over 0 is 0 dB.
inline double decibels(double power, double reference) {
    constexpr double largest = 200.0;
    if (power == reference) {
        return 0.0;
    }
    return std::fmax(-largest, std::fmin(largest, 10.0 * std::log10(power / reference)));
}

/// A narrow peak.
struct Line {
    double hz = 0.0;
    double errorHz = 0.0;      ///< standard deviation of `hz`
    double power = 0.0;        ///< over its three bins
    double floor = 0.0;        ///< the noise around it, over three bins
    double prominenceDb = 0.0; ///< its peak over that noise
};

struct Spectrum {
    double rateHz = 0.0;
    double binHz = 0.0;
    std::vector<double> power; ///< a sine adds the same sum whatever the window's length
    std::vector<Line> lines;   ///< strongest first
    double total = 0.0;        ///< power above the bins that drift fills
    std::size_t peakBin = 0;   ///< the strongest of those
    std::vector<double> means; ///< of each channel
    bool silent = false;       ///< every channel stood still for part of the window
    bool clipped = false;
};

/// Power in the three bins around a frequency; 0 outside the spectrum.
double powerAt(std::span<const double> power, double binHz, double hz);

/// Sets `lines`, `total` and `peakBin` from `power`.
void findLines(Spectrum& spectrum);

/// The strongest line within three standard deviations of a frequency known to `errorHz`.
/// Null if there is none of at least `leastPower`.
const Line* lineNear(const Spectrum& spectrum, double hz, double errorHz, double leastPower);

} // namespace chatter::tones
