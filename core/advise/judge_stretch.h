// How a model fares on a stretch that was really cut.
#pragma once

#include "core/detect/stretch_log.h"
#include "core/stability/test_cuts.h"

namespace chatter {

class Model;

/// A point that the model cannot solve is left undecided, with the cause as its doubt.
JudgedCut judgeStretch(const Model& model, const Stretch& stretch, double depth);

} // namespace chatter
