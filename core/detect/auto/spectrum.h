// One window of one channel, as a power spectrum and the lines that stand out of it.
#pragma once

#include "core/detect/auto/mains.h"

#include <cstddef>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

namespace chatter::tones {

/// Successive windows overlap by four fifths.
inline constexpr std::size_t hopsPerWindow = 5;

/// The mean and slow drift leak into the bins below this one.
inline constexpr std::size_t firstBin = 4;

/// Of a ratio of powers; 0 over 0 is 0 dB.
inline double decibels(double power, double reference) {
    constexpr double largest = 200.0;
    if (power == reference) {
        return 0.0;
    }
    constexpr double perNeper = 10.0 / std::numbers::ln10;
    return std::min(largest, std::max(-largest, perNeper * std::log(power / reference)));
}

/// Of a power in any unit. Only differences of levels mean something.
inline double levelDb(double power) {
    constexpr double perNeper = 10.0 / std::numbers::ln10;
    return perNeper * std::log(std::max(power, std::numeric_limits<double>::min()));
}

struct Spectrum {
    double rateHz = 0.0;
    double binHz = 0.0;
    std::vector<double> power; ///< a sine adds the same sum whatever the window's length
    std::vector<Line> lines;   ///< strongest first
    Mains mains;
    double total = 0.0; ///< power above the bins that drift fills
    double mean = 0.0;
    bool silent = false; ///< it stood still for part of the window
    bool clipped = false;
};

/// The total, less the lines that may be hum.
double totalWithoutHum(const Spectrum& spectrum);

/// Power in the three bins around a frequency; 0 outside the spectrum.
double powerAt(std::span<const double> power, double binHz, double hz);

/// Sets `lines`, `mains` and `total` from `power`.
void findLines(Spectrum& spectrum);

/// The peak at this bin as a line, however little it stands out.
Line lineAt(const Spectrum& spectrum, std::size_t bin);

inline std::size_t nearestBin(double binHz, double hz) {
    return static_cast<std::size_t>(std::lrint(std::max(hz, 0.0) / binHz));
}

} // namespace chatter::tones
