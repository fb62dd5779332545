// What a stability model says of one speed and depth.
#pragma once

#include "core/base/message.h"
#include "core/process/setup.h"

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace chatter {

enum class Stability : std::uint8_t {
    Stable,
    Unstable,           ///< for a wheel: finitely, so that less width or feed cures it
    InfinitelyUnstable, ///< at any width or feed
    Undecided,          ///< the cut is impossible there, or the solver did not converge
};

/// How a periodic cut loses stability: by a complex pair of multipliers, one at −1, or one at +1.
enum class Bifurcation : std::uint8_t { Hopf, Flip, Fold };

/// Each model fills in what it has.
struct PointResult {
    Stability stability = Stability::Undecided;
    std::optional<int> unstableRoots; ///< of both signs of frequency

    // Of the rightmost root.
    std::optional<double> growthRate; ///< 1/s
    std::optional<double> chatterHz;
    std::optional<int> waves;         ///< on the wheel
    std::optional<double> precession; ///< chatter over wheel frequency, less `waves`

    std::optional<double> gainMarginDb; ///< −∞ when infinitely unstable
    std::optional<double> phaseMarginDeg;
    std::optional<double> dampingEstimate; ///< the phase margin over 100

    /// The magnitude of the largest Floquet multiplier over the cut's period: a tooth, or if the teeth
    /// differ a revolution. With a varying speed it is over the period of that.
    std::optional<double> multiplier;
    std::optional<Bifurcation> kind; ///< of that multiplier

    // Within the period of a varying speed.
    std::optional<double> burstGain;       ///< the most by which the vibration grows before it falls again
    std::optional<double> burstGrowthRate; ///< its fastest growth, 1/s

    Message doubt; ///< why it is Undecided, and what to try
};

/// A range of depths that is stable at one speed.
struct StableBand {
    double lower = 0.0;            ///< 0 if the shallowest cuts are stable
    std::optional<double> lowerHz; ///< of the chatter just below it
    std::optional<double> upper;   ///< nothing if it is stable as deep as was searched
    std::optional<double> upperHz;
    bool undecidedAbove = false; ///< `upper` is where the solver ceased to converge, not where chatter begins
};

/// The open loop along the Nyquist contour, for frequencies from 0 up; the other half is its mirror image.
struct NyquistPlot {
    struct Sample {
        std::complex<double> s;    ///< on the contour, in 1/s
        std::complex<double> loop; ///< its image
        bool detour = false;       ///< around a pole, so that the image is an arc at infinity
    };

    /// Each in the order of rising frequency, which is that of the vibration itself. One for a scalar loop,
    /// and several for the eigenvalues of a matrix. One that ends on the real axis meets its mirror image
    /// there.
    std::vector<std::vector<Sample>> loci;
    bool averaged = false;                   ///< the loci are of the mean force, though the verdict is not
    std::optional<Sample> gainCrossing;      ///< where the gain margin is read
    std::optional<Sample> phaseCrossing;     ///< where the phase margin is read
    std::vector<std::complex<double>> poles; ///< of the open loop
    std::vector<std::complex<double>> roots; ///< of the closed loop, the rightmost first
    /// Of a periodic model, the largest first, with both of each complex pair.
    std::vector<std::complex<double>> multipliers;
};

} // namespace chatter
