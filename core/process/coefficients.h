// The cutting coefficients that a setup may leave out, in N/m²: as given, or else typical.
#pragma once

#include "core/process/setup.h"

namespace chatter {

inline double tangentialCoefficient(const Turning& turning) {
    constexpr double ratioInSteel = 2.5;
    return turning.kt.value_or(ratioInSteel * turning.kf);
}

inline double axialCoefficient(const Milling& milling) {
    constexpr double ratioOfHelicalEndMill = 0.2;
    return milling.ka.value_or(ratioOfHelicalEndMill * milling.kt);
}

} // namespace chatter
