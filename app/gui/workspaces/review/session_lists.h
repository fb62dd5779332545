// What a session holds, to read: its episodes, labels and notes; its conditions, advice and commands.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class ReviewDesk;
class ReviewPlots;

/// Choosing an episode or a mark takes the plots there.
QWidget* createSessionLists(ReviewDesk& desk, ReviewPlots& plots, QAction& inches);

} // namespace chatter
