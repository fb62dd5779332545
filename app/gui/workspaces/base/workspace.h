// The table of workspaces, from which the side bar is built.
#pragma once

#include <QString>

#include <vector>

class QAction;
class QMenu;
class QStatusBar;
class QWidget;

namespace chatter {

class CalibrationDialog;
class NoticeBar;
class SetupDocument;
class SetupMenu;
class LiveRun;

/// In the order of workspaces().
enum class Page { Live, Stability, Tap, Review };

/// What the window lends to every workspace.
struct Workbench {
    LiveRun& liveRun;
    SetupDocument& document;
    NoticeBar& notices;
    QMenu& sourceMenu;
    SetupMenu& setupMenu;
    QMenu& runMenu;  ///< for a workspace's own commands
    QAction& inches; ///< checked while lengths are shown in inches
    CalibrationDialog& calibration;
    QStatusBar& statusBar;
};

struct Workspace {
    QString name;
    QString icon;
    QWidget* (*create)(const Workbench& bench) = nullptr;
};

std::vector<Workspace> workspaces();

} // namespace chatter
