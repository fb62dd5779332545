// The forces and the finish of the chosen cut.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class StabilityJobs;

QWidget* createForcesPane(const StabilityJobs& jobs, const QAction& inches);

} // namespace chatter
