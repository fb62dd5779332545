// Modes of vibration of the tool or the workpiece, and their frequency response.
#pragma once

#include <complex>
#include <span>

namespace chatter {

/// In milling x is the feed direction. Turning has one direction, x: that of the chip's thickness.
enum class Direction { X, Y };

struct Mode {
    Direction direction = Direction::X;
    double frequencyHz = 0.0; ///< undamped
    double dampingRatio = 0.0;
    double stiffness = 0.0; ///< N/m
};

/// In rad/s.
double naturalFrequency(const Mode& mode);

double modalMass(const Mode& mode);

/// Displacement over force, in m/N, of the modes of one direction at the Laplace variable `s`.
std::complex<double> receptance(std::span<const Mode> modes, Direction direction, std::complex<double> s);

} // namespace chatter
