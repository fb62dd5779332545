// Modes of vibration of the tool or the workpiece, and their frequency response.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// In milling x is the feed direction, unless the setup turns the feed, and z runs up the tool. Turning and
/// grinding have only x, normal to the cut surface.
enum class Direction { X, Y, Z };
/// The cut feels the motion of one against the other, so their receptances add.
enum class Body { Tool, Workpiece };

/// Where a mode's values come from. A copied one stands in for a direction that was not tapped. A
/// predicted one follows from the tool's dimensions; a rung one too, with the frequency and damping as heard.
enum class Basis { Typed, Measured, Copied, Simulated, Example, Predicted, Rung };

inline constexpr std::array allDirections{Direction::X, Direction::Y, Direction::Z};
/// In the order of the enumerations, as files and commands spell them.
inline constexpr std::array<std::string_view, 3> directionNames{"x", "y", "z"};
inline constexpr std::array<std::string_view, 2> bodyNames{"tool", "workpiece"};
inline constexpr std::array<std::string_view, 7> basisNames{"typed",   "measured",  "copied", "simulated",
                                                            "example", "predicted", "rung"};

constexpr std::size_t indexOf(Direction direction) {
    return static_cast<std::size_t>(direction);
}

/// What one tap test measures.
struct TapPlace {
    Direction direction = Direction::X;
    Body body = Body::Tool;

    auto operator<=>(const TapPlace&) const = default;
};

/// "x", or "x of the workpiece".
std::string nameOf(TapPlace place);
std::optional<Direction> directionNamed(std::string_view name);
std::optional<Body> bodyNamed(std::string_view name);

/// How well a mode is known: the standard deviations of the natural logarithms of its values. 0 is not
/// stated.
struct ModeSpread {
    double frequency = 0.0;
    double damping = 0.0;
    double stiffness = 0.0;

    bool operator==(const ModeSpread&) const = default;
};

struct Mode {
    Direction direction = Direction::X;
    double frequencyHz = 0.0; ///< undamped
    double dampingRatio = 0.0;
    double stiffness = 0.0;   ///< N/m
    bool givenByMass = false; ///< so that it is the mass that stays when the frequency is changed
    Body body = Body::Tool;
    Basis basis = Basis::Typed;
    ModeSpread spread; ///< of predicted and rung modes; no file stores it

    [[nodiscard]] TapPlace place() const { return {direction, body}; }
    [[nodiscard]] bool fromDimensions() const { return basis == Basis::Predicted || basis == Basis::Rung; }
    bool operator==(const Mode&) const = default;
};

/// In rad/s.
double naturalFrequency(const Mode& mode);

double modalMass(const Mode& mode);

/// Displacement over force, in m/N, of the modes of one direction at the Laplace variable `s`.
std::complex<double> receptance(std::span<const Mode> modes, Direction direction, std::complex<double> s);

} // namespace chatter
