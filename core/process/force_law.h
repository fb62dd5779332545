// The force of a chip on its edge. Every solver, the simulator and the machine's load take it from here.
#pragma once

#include <array>
#include <cmath>

namespace chatter {

/// In x, y and z.
using Vector3 = std::array<double, 3>;

/// The directions of an element of an edge.
struct EdgeAxes {
    /// From the sine and cosine of its angle from +y, and of its edge angle, which is 90° on a cylinder.
    EdgeAxes(double sine, double cosine, double edgeSine = 1.0, double edgeCosine = 0.0)
        : tangent{cosine, -sine, 0.0},
          normal{edgeSine * sine, edgeSine * cosine, -edgeCosine},
          along{edgeCosine * sine, edgeCosine * cosine, edgeSine} {}

    [[nodiscard]] Vector3 combined(double ofTangent, double ofNormal, double ofAlong) const {
        return {ofTangent * tangent[0] + ofNormal * normal[0] + ofAlong * along[0],
                ofTangent * tangent[1] + ofNormal * normal[1] + ofAlong * along[1],
                ofNormal * normal[2] + ofAlong * along[2]};
    }

    Vector3 tangent;
    Vector3 normal; ///< of the chip's thickness, into the work
    Vector3 along;
};

/// A width dw of an edge that cuts a chip h thick at the speed v, while it moves by q′ against the work,
/// feels
///     −[cutting() h + rubbing() + damping · normal (normal · q′) / v] dw.
struct ForceLaw {
    // Force over chip area, in N/m², at the reference chip.
    double kt = 0.0;       ///< tangential
    double kn = 0.0;       ///< along the chip's thickness
    double ka = 0.0;       ///< along the edge
    double exponent = 1.0; ///< of the chip's thickness in the force; only grits are simulated with another
    double referenceChip = 1.0;
    // Force over the edge's length, in N/m.
    double kte = 0.0;
    double kne = 0.0;
    double kae = 0.0;
    double damping = 0.0; ///< process damping

    [[nodiscard]] Vector3 cutting(const EdgeAxes& axes) const { return axes.combined(kt, kn, ka); }
    [[nodiscard]] Vector3 rubbing(const EdgeAxes& axes) const { return axes.combined(kte, kne, kae); }

    /// The x and y of cutting(), on a cylinder.
    [[nodiscard]] std::array<double, 2> inPlane(double sine, double cosine) const {
        const Vector3 force = cutting({sine, cosine});
        return {force[0], force[1]};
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
