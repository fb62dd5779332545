// Hands the labelled stretches to the stability chart and to calibration.
#pragma once

#include "app/gui/workspaces.h"

namespace chatter {

class ReviewWorkspace;
struct DetectorRun;

/// Those labelled stable or chatter. Asks for the speeds and depths that the session lacks.
void sendToChart(ReviewWorkspace& review, const DetectorRun* run, bool inches);

void sendToCalibration(ReviewWorkspace& review, const DetectorRun* run, CalibrationDialog& calibration);

} // namespace chatter
