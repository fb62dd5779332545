// The chance of a stable cut over its width, at the chosen point's depth.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class LearningJobs;

/// It is solved only while it is shown.
QWidget* createLearntWidthPane(LearningJobs& learning, const QAction& inches);

} // namespace chatter
