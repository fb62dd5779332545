// The Nyquist test on a loop's determinant: for loci too many to follow one by one, and for a loop that is
// not proportional to the depth. It costs a test for each depth.
#pragma once

#include "core/stability/chip/crossings.h"

#include <memory>
#include <stop_token>

namespace chatter::chip {

/// Of I + T_o, along a contour at whose ends it is real, or near 1.
class Determinant {
public:
    virtual ~Determinant() = default;
    /// From 0 to the end, so close that no resonance slips between two.
    [[nodiscard]] virtual std::vector<double> frequencies() const = 0;
    /// Its imaginary part is right up to whole turns.
    [[nodiscard]] virtual std::complex<double> logDeterminant(double omega, double depth) const = 0;
    /// The strongest frequency in the motion at a crossing, in rad/s.
    [[nodiscard]] virtual double chatterFrequency(const Crossing& crossing) const = 0;
};

/// Negative if the determinant could not be followed.
int unstableRootsOf(const Determinant& loop, double depth);

/// Between a stable depth and a deeper one. `likely` is tried first.
Crossings firstLimit(const Determinant& loop, Interval depths, std::optional<double> likely,
                     const std::stop_token& stop);

struct DepthSearch {
    /// Null if that depth is past the loop's limits.
    std::function<std::unique_ptr<Determinant>(double depth)> loopAt;
    Message tooLarge;   ///< why that is
    double first = 0.0; ///< most likely stable
    double deepest = 0.0;
    double furthest = 0.0;   ///< to go on to, while all is stable
    bool mayRecover = false; ///< however many roots are unstable
};

/// Where stable bands end. Each crossing counts as one pair of roots.
Crossings searchDepths(const DepthSearch& search, const std::stop_token& stop);

} // namespace chatter::chip
