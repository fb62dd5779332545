// The default detector: any vibration, force or sound channel, and no threshold to set.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod autoMethod();

} // namespace chatter
