// The cutting edges as the frequency-domain solvers see them: harmonics of a force, and delays.
#pragma once

#include "core/process/engagement.h"
#include "core/stability/chip/structure.h"

namespace chatter::chip {

/// Force against displacement, in N/m for each metre of depth: the force's direction first, x before y.
using ForceMatrix = std::array<std::array<Complex, 2>, 2>;

/// A turning tool is one edge that never leaves the cut.
class Edges {
public:
    explicit Edges(const Setup& setup);

    [[nodiscard]] const Cutter& cutter() const { return cutter_; }
    [[nodiscard]] double count() const { return static_cast<double>(cutter_.pitches.size()); }

    /// One edge's, over a revolution and without `chipGain`.
    [[nodiscard]] const ForceMatrix& meanForce() const { return meanForce_; }

    /// Σ (1 − e^(−s τ_j)) over the edges, with s given over the spindle's angular speed.
    [[nodiscard]] Complex regeneration(Complex s) const;
    /// In radians. It sets how fast `regeneration` can turn.
    [[nodiscard]] double widestPitch() const { return meanPitch_ + spread_; }

private:
    Cutter cutter_;
    ForceMatrix meanForce_{};
    double meanPitch_ = 0.0;
    double spread_ = 0.0;         ///< the furthest that a pitch is from the mean
    std::vector<double> moments_; ///< Σ ((pitch − mean) / spread)^k / k!, if the edges are many
};

/// The Fourier coefficients 0, stride, … last · stride of one edge's force over a revolution.
std::vector<ForceMatrix> forceHarmonics(const Cutter& cutter, int stride, int last);

} // namespace chatter::chip
