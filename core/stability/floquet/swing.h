// What a vibration does within the period of a varying speed.
#pragma once

#include "core/stability/floquet/period_map.h"

namespace chatter::floquet {

struct Bursts {
    double gain = 1.0;       ///< the most by which the amplitude rises within a period
    double growthRate = 0.0; ///< the fastest from one period of the cut to the next, in 1/s
};

struct Swing {
    double growth = 0.0; ///< the logarithm of the amplitude's ratio over the period
    Bursts bursts;
    double chatterHz = 0.0; ///< the mean, where the vibration is strongest
};

/// Of the last of so many periods, which start from noise.
Swing followSwings(const Mesh& mesh, const PeriodMap& map, int periods);

} // namespace chatter::floquet
