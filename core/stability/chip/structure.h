// All that the frequency-domain solvers know of the machine and the tool.
#pragma once

#include "core/dynamics/mode.h"

#include <array>
#include <vector>

namespace chatter::chip {

using Complex = std::complex<double>;

class Structure {
public:
    /// Throws Error if there is no mode.
    explicit Structure(std::vector<Mode> modes);

    /// In x and in y, m/N.
    [[nodiscard]] std::array<Complex, 2> receptance(Complex s) const;
    [[nodiscard]] bool moves(Direction direction) const;

    /// Rising from 0, in rad/s, so close that the receptance is nearly straight from each to the next.
    [[nodiscard]] std::vector<double> frequencies() const;
    /// In rad/s.
    [[nodiscard]] double highestResonance() const;
    /// Those of positive frequency.
    [[nodiscard]] const std::vector<Complex>& poles() const { return m_poles; }

private:
    std::vector<Mode> m_modes;
    std::vector<Complex> m_poles;
};

} // namespace chatter::chip
