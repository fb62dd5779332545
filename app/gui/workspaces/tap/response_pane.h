// The plots of a tap test, and the choice of view and quantity.
#pragma once

class QWidget;

namespace chatter {

class TapJobs;

QWidget* createResponsePane(TapJobs& jobs);

} // namespace chatter
