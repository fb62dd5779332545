// Decaying tones that all strikes share, fitted to their spectra. Each strike has its own amplitudes.
#pragma once

#include "core/tap/ring_down.h"

#include <Eigen/Core>

#include <cstddef>
#include <span>
#include <vector>

namespace chatter::tap {

/// The strikes' spectra, with no window: a decaying tone then has an exact form however early it is cut off.
struct RingLines {
    double rateHz = 0.0;
    std::size_t length = 0;  ///< samples of each strike
    Eigen::Index first = 0;  ///< the number of the lowest line
    Eigen::MatrixXcd values; ///< a row for each line, and a column for each strike
    Eigen::ArrayXd noise;    ///< the power of one strike's noise
    Eigen::ArrayXd power;    ///< above the noise, of all strikes together, smoothed
    Eigen::ArrayXcd delay;   ///< of one sample

    [[nodiscard]] double spacingHz() const { return rateHz / static_cast<double>(length); }
    [[nodiscard]] double hz(Eigen::Index row) const { return static_cast<double>(first + row) * spacingHz(); }
};

/// Each ring must have `length` samples.
[[nodiscard]] RingLines ringLinesOf(std::span<const RingDown> rings, std::size_t length);

struct Pole {
    double decay = 0.0; ///< 1/s
    double omega = 0.0; ///< rad/s, damped
    // What a fit says of it.
    double decayError = 0.0;   ///< one deviation
    double need = 0.0;         ///< how much the cost would rise without it, if the others stayed in place
    Eigen::ArrayXd amplitudes; ///< in each strike
};

/// What it gives to a line at `omega` rad/s, in all strikes together.
[[nodiscard]] double powerOf(const Pole& pole, double omega, const RingLines& lines);

struct PoleFit {
    std::vector<Pole> poles;
    Eigen::MatrixXcd error; ///< the lines less the fit
    double cost = 0.0;      ///< its power, weighted
};

/// Moves the poles to where the weighted error is least, by variable projection. `weights` are one over each
/// line's variance.
[[nodiscard]] PoleFit fitPoles(std::vector<Pole> poles, const RingLines& lines, const Eigen::ArrayXd& weights,
                               int steps);

} // namespace chatter::tap
