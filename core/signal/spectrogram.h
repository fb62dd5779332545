// Short-time amplitude spectra of one channel, for display.
#pragma once

#include "core/signal/fft.h"

#include <cstdint>
#include <deque>

namespace chatter {

struct SpectrumColumn {
    std::int64_t number = 0; ///< counts steps from the stream's start, so a gap skips numbers
    double time = 0.0;       ///< of the window's centre
    double step = 0.0;       ///< the time from one column to the next
    double binHz = 0.0;
    std::vector<float> amplitudes; ///< a sine's peak value, in the channel's unit; the mean is removed

    /// The largest amplitude in a band, interpolated if the band holds no bin; 0 outside the spectrum.
    [[nodiscard]] float peakBetween(double lowHz, double highHz) const;
};

using SpectrumColumns = std::deque<std::shared_ptr<const SpectrumColumn>>;

/// Decibels relative to 1; finite for 0 too.
double decibels(double amplitude);

/// The mean of the few columns up to `time`, which is steadier to read than one. Empty if there are none.
SpectrumColumn meanSpectrum(const SpectrumColumns& columns, double time);

/// Blind to how the signal is cut into blocks. No window spans a gap or a missing value.
class Spectrogram {
public:
    static constexpr double columnsPerSecond = 40.0;

    explicit Spectrogram(double rateHz);

    /// Appends a column for each window that these samples complete.
    void push(std::int64_t firstIndex, std::span<const double> samples, SpectrumColumns& columns);

private:
    std::shared_ptr<const SpectrumColumn> transform();

    double rateHz_;
    std::int64_t hop_;
    std::vector<double> window_;
    RealFft fft_;
    std::vector<double> recent_; ///< unbroken samples that end at nextIndex_
    std::int64_t nextIndex_ = 0;
};

} // namespace chatter
