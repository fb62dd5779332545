// Wheel regeneration in surface grinding as a stability model. docs/stability-models.md has its equations.
#pragma once

#include "core/stability/model.h"

namespace chatter {

/// Throws Error if there is no mode.
std::unique_ptr<Model> makeWheelModel(const Setup& setup);

} // namespace chatter
