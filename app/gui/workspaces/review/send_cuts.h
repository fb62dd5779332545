// Hands the labelled stretches to the stability chart and to calibration.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <optional>

namespace chatter {

class ReviewWorkspace;
struct DetectorRun;

/// Those labelled stable or chatter. Asks for the speeds and depths that the session lacks.
void sendToChart(ReviewWorkspace& review, const std::optional<DetectorRun>& run, bool inches);

void sendToCalibration(ReviewWorkspace& review, const std::optional<DetectorRun>& run,
                       CalibrationDialog& calibration);

} // namespace chatter
