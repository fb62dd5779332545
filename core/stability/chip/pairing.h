// Follows the eigenvalues of the multi-frequency loop from one frequency to the next.
#pragma once

#include "core/stability/chip/harmonic_loop.h"

#include <span>
#include <vector>

namespace chatter::chip {

/// The values of `spectrum` that continue `values`; 0 for one that has faded.
std::vector<Complex> continued(std::span<const Complex> values, const Spectrum& spectrum);

/// Within the solver's noise.
bool isReal(Complex value);

} // namespace chatter::chip
