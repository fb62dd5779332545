// The `revolution` method of Powalka, Jaroszewski and Tomaszewski: a stable turning cut repeats every
// revolution.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod revolutionMethod();

} // namespace chatter
