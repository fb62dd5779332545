// Where a spectrum's peak lies between its bins.
#pragma once

namespace chatter {

/// In bins from the highest one: the top of a parabola through the logarithms. `below` and `above` are the
/// logarithms of its neighbours over it.
inline double peakShift(double below, double above) {
    return 0.5 * (below - above) / (below + above);
}

} // namespace chatter
