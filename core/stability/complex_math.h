// Complex arithmetic without the guards against overflow that make std::abs and division several times
// slower.
#pragma once

#include <complex>

namespace chatter {

inline double magnitude(std::complex<double> z) {
    return std::sqrt(std::norm(z));
}

inline std::complex<double> inverse(std::complex<double> z) {
    return std::conj(z) * (1.0 / std::norm(z));
}

} // namespace chatter
