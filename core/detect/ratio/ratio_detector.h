// `grinding-ratio` and `milling-ratio`: how vibration is shared among three force channels.
#pragma once

#include "core/detect/detector.h"

namespace chatter {

DetectorMethod grindingRatioMethod();
DetectorMethod millingRatioMethod();

} // namespace chatter
