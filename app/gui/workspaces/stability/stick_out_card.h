// A slider that shows what less stick-out would gain.
#pragma once

class QAction;
class QWidget;

namespace chatter {

class SetupDocument;

/// It works only while it is in view, and off the window's thread.
QWidget* createStickOutCard(SetupDocument& document, const QAction& inches);

} // namespace chatter
