// The last three revolutions of two displacement channels, resampled in angle, and what is measured on them.
#pragma once

#include "core/signal/fft.h"

#include <array>
#include <cstdint>
#include <optional>

namespace chatter {

/// Where three successive revolutions begin and end, as sample indices with a fraction.
using RevolutionMarks = std::array<double, 4>;

/// About the mean.
struct Moments {
    double second = 0.0;
    double fourth = 0.0;
};

/// Lengths, in the unit of the samples. A position is x + iy.
struct RevolutionMeasures {
    double ci = 0.0;
    double ciSd = 0.0;
    double mi = 0.0;
    std::complex<double> position;       ///< the mean over the last two revolutions
    std::complex<double> positionBefore; ///< the same, a revolution earlier
    double swing = 0.0;                  ///< RMS distance from the mean position, run-out included
    Moments change;                      ///< of the last row less the one before
};

/// The strongest line in what does not repeat from one revolution to the next.
struct ResidualTone {
    double order = 0.0; ///< cycles a revolution
    double share = 0.0; ///< of the power, within a resonance's width of it
};

class RevolutionRows {
public:
    /// Forgets all samples. The next has this index.
    void restart(std::int64_t index);
    void append(double x, double y);
    void forgetBefore(double index);
    [[nodiscard]] bool holds(double index) const { return index >= static_cast<double>(firstIndex_); }

    /// The marks must lie within the samples held, at least two samples apart.
    RevolutionMeasures measure(const RevolutionMarks& marks);

    // Of the rows last measured.

    /// The true speed over that of the marks, if run-out is plain enough to tell it.
    [[nodiscard]] std::optional<double> speedRatio(const RevolutionMeasures& measures) const;
    ResidualTone tone(double lowestOrder);

private:
    struct Sample {
        std::complex<double> position;
        double r = 0.0;
    };
    void resample(const RevolutionMarks& marks, RevolutionMeasures& measures);

    std::int64_t firstIndex_ = 0;
    std::vector<Sample> samples_;
    std::array<std::vector<double>, 3> rows_;
    std::optional<RealFft> fft_;
    std::vector<double> taper_;
};

} // namespace chatter
