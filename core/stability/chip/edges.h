// The cutting edges as the frequency-domain solvers see them: harmonics of a force, and delays.
#pragma once

#include "core/process/edge_slices.h"
#include "core/stability/chip/structure.h"

namespace chatter::chip {

/// Force against displacement in the modes' x, y and z: the force's direction first.
using ForceMatrix = std::array<std::array<Complex, 3>, 3>;

/// A turning tool is one edge that never leaves the cut.
class Edges {
public:
    explicit Edges(const Setup& setup);

    [[nodiscard]] const Cutter& cutter() const { return cutter_; }
    [[nodiscard]] double count() const { return static_cast<double>(cutter_.pitches.size()); }

    /// One straight edge's, for a metre of depth, over a revolution and without `chipGain`.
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

/// The Fourier coefficients 0, stride, … last · stride of one straight edge's force for a metre of depth,
/// over a revolution.
std::vector<ForceMatrix> forceHarmonics(const Cutter& cutter, int stride, int last);

/// The same for slices of the first tooth, in N/m.
struct ToothHarmonics {
    std::vector<ForceMatrix> stiffness;
    std::vector<ForceMatrix> damping; ///< against the velocity over the spindle's angular speed
};

ToothHarmonics toothHarmonics(const Cutter& cutter, std::span<const Slice> slices, int stride, int last);

/// Whether zero order has the form that AveragedLoop solves.
bool hasOneMeanForce(const Cutter& cutter);

} // namespace chatter::chip
