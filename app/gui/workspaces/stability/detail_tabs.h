// The plots beside the chart: of the chosen point, and along the boundary.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class SetupDocument;
class StabilityJobs;

/// They fill and empty themselves as the jobs deliver and outdate. `bestCuts` is the first tab, and `width`
/// and `nyquist` others.
QWidget* createDetailTabs(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches,
                          QWidget* bestCuts, QWidget* width, QWidget* nyquist);

} // namespace chatter
