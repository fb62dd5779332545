// Stability over the radial depth: at the chosen depth, and at the chosen speed.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class SetupDocument;
class StabilityJobs;

/// It has the jobs work only while it is in view.
QWidget* createWidthPane(StabilityJobs& jobs, const SetupDocument& document, const QAction& inches);

} // namespace chatter
