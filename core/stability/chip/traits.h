// What the models of chip regeneration (turning, milling, grits) tell a chart about themselves.
#pragma once

#include "core/stability/model.h"

namespace chatter {

ModelTraits chipTraits(const Setup& setup, Solver solver);

} // namespace chatter
