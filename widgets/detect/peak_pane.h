// The pane of `peak-ratio`: the growth of the chatter line, the spectrogram and the passes.
#pragma once

#include "widgets/detect/method_pane.h"

namespace chatter {

MethodPane* createPeakPane(const DetectorMethod& method, QWidget* parent);

} // namespace chatter
