// The plots of a tap test, and the choice of view and quantity.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class TapJobs;

QWidget* createResponsePane(TapJobs& jobs, const QAction& inches);

} // namespace chatter
