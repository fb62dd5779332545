// Factors between shop units and SI. Multiply to get SI; divide to get the shop unit.
#pragma once

#include <numbers>

namespace chatter {

inline constexpr double pi = std::numbers::pi;
inline constexpr double twoPi = 2.0 * pi;
inline constexpr double secondsPerMinute = 60.0;
inline constexpr double millimetre = 1e-3;
inline constexpr double micrometre = 1e-6;
inline constexpr double mmPerMinute = millimetre / secondsPerMinute;
inline constexpr double inch = 25.4e-3;
inline constexpr double foot = 12.0 * inch;
inline constexpr double degree = pi / 180.0;
inline constexpr double percent = 0.01;
inline constexpr double newtonPerMm = 1e3;
inline constexpr double newtonPerMm2 = 1e6;
inline constexpr double joulePerMm3 = 1e9;

/// Revolutions a second.
constexpr double spindleHz(double speedRpm) {
    return speedRpm / secondsPerMinute;
}

/// Radians a second.
constexpr double angularSpeed(double speedRpm) {
    return twoPi * spindleHz(speedRpm);
}

} // namespace chatter
