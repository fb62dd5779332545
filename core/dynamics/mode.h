// Modes of vibration of the tool or the workpiece, and their frequency response.
#pragma once

#include <complex>
#include <span>

namespace chatter {

/// In milling x is the feed direction. Turning and grinding have only x, normal to the cut surface.
enum class Direction { X, Y };

struct Mode {
    Direction direction = Direction::X;
    double frequencyHz = 0.0; ///< undamped
    double dampingRatio = 0.0;
    double stiffness = 0.0;   ///< N/m
    bool givenByMass = false; ///< so that it is the mass that stays when the frequency is changed

    bool operator==(const Mode&) const = default;
};

/// In rad/s.
double naturalFrequency(const Mode& mode);

double modalMass(const Mode& mode);

/// Displacement over force, in m/N, of the modes of one direction at the Laplace variable `s`.
std::complex<double> receptance(std::span<const Mode> modes, Direction direction, std::complex<double> s);

} // namespace chatter
