// A measured response as a smooth curve over all frequencies, which is what a stability solver needs.
#pragma once

#include "core/dynamics/frf.h"

namespace chatter {

/// Follows the measurement within its band, less drift and noise, and dies away outside it.
class ResponseCurve {
public:
    struct Knot {
        double omega = 0.0;
        std::complex<double> value;
        std::complex<double> slope;
    };

    /// Throws Error if the band holds too few lines, or nothing but noise.
    explicit ResponseCurve(const MeasuredResponse& response);

    [[nodiscard]] Direction direction() const { return direction_; }
    /// In m/N, at a frequency of either sign in rad/s.
    [[nodiscard]] std::complex<double> at(double omega) const;
    /// Under a steady force. Drift spoils the lowest lines, so it is at least what the modes in the band add
    /// up to.
    [[nodiscard]] double staticReceptance() const;
    /// How far on from `omega` it stays nearly straight.
    [[nodiscard]] double step(double omega) const;
    /// Rough modes, read off its peaks. There is at least one.
    [[nodiscard]] std::vector<Mode> peaks() const;

private:
    Direction direction_;
    std::vector<Knot> knots_;
};

} // namespace chatter
