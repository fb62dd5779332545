// Complex arithmetic without the guards against overflow that make std::abs and division several times
// slower.
#pragma once

#include <complex>

namespace chatter {

inline double magnitude(std::complex<double> z) {
    return std::sqrt(std::norm(z));
}

inline std::complex<double> product(std::complex<double> a, std::complex<double> b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

inline std::complex<double> inverse(std::complex<double> z) {
    return std::conj(z) * (1.0 / std::norm(z));
}

} // namespace chatter
