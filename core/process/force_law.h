// The force of a chip on its edge. Every solver, the simulator and the machine's load take it from here.
#pragma once

#include <array>
#include <cmath>

namespace chatter {

/// The coefficients are force over chip area, in N/m², at the reference chip.
struct ForceLaw {
    double kt = 0.0;       ///< tangential
    double kn = 0.0;       ///< along the chip's thickness
    double ka = 0.0;       ///< axial
    double exponent = 1.0; ///< of the chip's thickness in the force; only grits are simulated with another
    double referenceChip = 1.0;

    /// Against x and y, for each m² of chip, on an edge whose angle from +y has this sine and cosine.
    [[nodiscard]] std::array<double, 2> inPlane(double sine, double cosine) const {
        return {kt * cosine + kn * sine, kn * cosine - kt * sine};
    }

    /// The thickness that would give this chip's force if force and thickness were proportional.
    [[nodiscard]] double effective(double chip) const {
        return exponent == 1.0 ? chip : referenceChip * std::pow(chip / referenceChip, exponent);
    }

    /// Of effective(), at this chip.
    [[nodiscard]] double slope(double chip) const {
        return exponent * std::pow(chip / referenceChip, exponent - 1.0);
    }
};

} // namespace chatter
