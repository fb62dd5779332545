// The bending of a chain of round Timoshenko beams, joints and supports, as seen at its free tip.
#pragma once

#include "core/dynamics/mode.h"

#include <cstddef>
#include <variant>
#include <vector>

namespace chatter {

struct BeamMaterial {
    double modulus = 0.0; ///< Young's
    double density = 0.0;
    double poisson = 0.0;
};

// Each part has a loss factor: its stiffness is times (1 + i loss).
struct BeamSegment {
    double length = 0.0;
    double diameter = 0.0;
    double bore = 0.0;
    BeamMaterial material;
    double loss = 0.0;

    /// EI.
    [[nodiscard]] double bendingStiffness() const;
};

/// Springs between one part and the next.
struct BeamJoint {
    double shear = 0.0; ///< N/m
    double tilt = 0.0;  ///< N m/rad
    double loss = 0.0;
};

/// Springs to the ground, such as a bearing.
struct BeamSupport {
    double shear = 0.0;
    double tilt = 0.0;
    double loss = 0.0;
};

inline constexpr BeamSupport rigidClamp{1e18, 1e18, 0.0};

/// From a free rear end to the tip. Its supports must hold it.
using Beam = std::vector<std::variant<BeamSegment, BeamJoint, BeamSupport>>;

/// At the tip, in m/N.
[[nodiscard]] double staticCompliance(const Beam& beam);

/// The lowest modes, at most `count` and none above `highestHz`, with their stiffness at the tip. The damping
/// of each is that of the parts, weighted by their strain energy.
[[nodiscard]] std::vector<Mode> beamModes(const Beam& beam, std::size_t count, double highestHz);

} // namespace chatter
