// The exact stability of milling, of grits and of any varying speed: the Floquet multipliers of the periodic
// equation.
#pragma once

#include "core/stability/model.h"

namespace chatter {

/// Throws UsageError for a wheel, or grits whose pitches are not known.
std::unique_ptr<Model> makeFloquetModel(const Setup& setup);

} // namespace chatter
