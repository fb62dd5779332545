// The plots beside the chart: of the chosen point, and along the boundary.
#pragma once

class QWidget;

namespace chatter {

class SetupDocument;
class StabilityJobs;

/// They fill and empty themselves as the jobs deliver and outdate.
QWidget* createDetailTabs(const StabilityJobs& jobs, const SetupDocument& document);

} // namespace chatter
