// The units that rest on standard gravity. Multiply to get SI.
#pragma once

namespace chatter {

inline constexpr double standardGravity = 9.80665;                 ///< m/s² in 1 g, and N in 1 kgf
inline constexpr double poundForce = 0.45359237 * standardGravity; ///< N

} // namespace chatter
