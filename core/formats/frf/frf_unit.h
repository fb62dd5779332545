// The units in which frequency responses are written.
#pragma once

#include <optional>
#include <string_view>

namespace chatter {

struct FrfUnit {
    int derivative = 0;   ///< of the displacement
    double factor = 1.0;  ///< to SI
    bool inverse = false; ///< force over motion, as a dynamic stiffness is
};

/// Of a motion: "g", "mm/s", "m/s^2".
std::optional<FrfUnit> motionUnit(std::string_view text);

/// Of a motion over a force, or the reverse: "g/N", "(1/N)*(m/s²)", "in/lbf", "N/µm".
std::optional<FrfUnit> frfUnit(std::string_view text);

} // namespace chatter
