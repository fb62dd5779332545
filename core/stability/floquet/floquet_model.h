// The exact stability of milling and of grits: the Floquet multipliers of the periodic equation.
#pragma once

#include "core/stability/model.h"

namespace chatter {

/// Throws UsageError unless the setup is milling, or grits whose pitches are known.
std::unique_ptr<Model> makeFloquetModel(const Setup& setup);

} // namespace chatter
