// The pane of `grinding-ratio` and `milling-ratio`: their feature space, and the choice of a view of it.
#pragma once

#include "widgets/detect/method_pane.h"

namespace chatter {

MethodPane* createRatioPane(const DetectorMethod& method, QWidget* parent);

} // namespace chatter
