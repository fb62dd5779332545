// What a session holds, to read: its episodes, labels and notes; its conditions, advice and commands.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class ReviewJobs;
class ReviewPlots;

/// Choosing an episode or a mark takes the plots there.
QWidget* createSessionLists(ReviewJobs& jobs, ReviewPlots& plots, QAction& inches);

} // namespace chatter
