// All that the frequency-domain solvers know of the machine and the tool.
#pragma once

#include "core/dynamics/response_curve.h"

#include <array>
#include <vector>

namespace chatter::chip {

using Complex = std::complex<double>;

class Structure {
public:
    /// Throws Error if there is neither a mode nor a response.
    Structure(std::vector<Mode> modes, std::span<const MeasuredResponse> responses);

    /// In x, y and z, m/N. A measured response is known only on the imaginary axis.
    [[nodiscard]] std::array<Complex, 3> receptance(Complex s) const;
    [[nodiscard]] std::array<Complex, 3> staticReceptance() const;
    [[nodiscard]] bool moves(Direction direction) const;

    /// Rising from 0, in rad/s, so close that the receptance is nearly straight from each to the next.
    [[nodiscard]] std::vector<double> frequencies() const;
    /// In rad/s.
    [[nodiscard]] double highestResonance() const { return highestResonance_; }
    /// Those of positive frequency, of the modes only.
    [[nodiscard]] const std::vector<Complex>& poles() const { return poles_; }

private:
    std::vector<Mode> modes_;
    std::vector<Complex> poles_;
    std::vector<ResponseCurve> curves_;
    double highestResonance_ = 0.0;
};

} // namespace chatter::chip
