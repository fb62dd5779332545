// Sampled waves, and the filters and oscillators that the simulated shop is made of.
#pragma once

#include "tests/core/detect/made_signal.h"
#include "tests/core/detect/shop/draw.h"

namespace chatter::test {

struct Wave {
    double rateHz = 0.0;
    std::vector<double> samples;

    [[nodiscard]] double seconds() const { return static_cast<double>(samples.size()) / rateHz; }
    [[nodiscard]] Wave silence() const { return {rateHz, std::vector<double>(samples.size())}; }

    /// About the mean, over the times at which `counts` is above a half.
    [[nodiscard]] double rms(const Course& counts) const;

    Wave& scale(double factor);
    /// To an RMS of 1, as rms() measures it.
    Wave& normalise(const Course& counts);
    Wave& add(const Wave& other, double factor = 1.0);
    Wave& modulate(const Course& factor);
    Wave& addNoise(double rms, Draw& draw);
    /// Above half the rate it folds back if `folds`, and else is left out.
    Wave& addTone(const Course& hz, const Course& amplitude, double phase, bool folds);

    /// These two fall by 6 dB an octave.
    Wave& lowPass(double cornerHz);
    Wave& highPass(double cornerHz);
    /// Adds `gain` times what a mode passes: a peak, or with a gain of -1 a notch.
    Wave& resonate(double hz, double dampingRatio, double gain);
    Wave& keepEvery(std::size_t step);
};

/// Drifts smoothly with an RMS of 1, turning about once in `seconds`.
Course wobble(double seconds, Draw& draw);

/// 0 before `start`, 1 from `length` later, and straight between.
double ramp(double time, double start, double length);

} // namespace chatter::test
