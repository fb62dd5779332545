// Adds the layer of wall errors to a model of teeth.
#pragma once

#include "core/stability/model.h"

namespace chatter {

std::unique_ptr<Model> withWallLayer(std::unique_ptr<Model> model, const Setup& setup);

} // namespace chatter
