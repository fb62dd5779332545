// A force that changes over the period couples each harmonic of the motion to its neighbours. In time that
// is a plain product, so it takes two transforms and not the square of the harmonics.
#pragma once

#include "core/signal/fft.h"
#include "core/stability/chip/edges.h"

namespace chatter::chip {

/// For one thread. A vector holds `orders` harmonics of each direction, one direction after another.
class Toeplitz {
public:
    /// `harmonics` are the force's, from the mean up.
    Toeplitz(std::span<const ForceMatrix> harmonics, std::span<const std::size_t> directions,
             std::size_t orders);

    /// Each order of the motion is first multiplied by its weight, if there are any.
    void addForce(std::span<const Complex> motion, std::span<const Complex> weights,
                  std::span<Complex> force);

private:
    std::size_t orders_;
    std::size_t directions_;
    ComplexFft fft_;
    std::vector<double> gains_; ///< over the period, for each pair of directions
    std::vector<Complex> motions_;
};

} // namespace chatter::chip
