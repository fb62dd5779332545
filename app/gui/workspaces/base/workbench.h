// What the window lends to every workspace.
#pragma once

#include "core/base/observation.h"

#include <QObject>

class QAction;
class QMenu;
class QStatusBar;

namespace chatter {

class CalibrationDialog;
class LiveRun;
class NoticeBar;
class SetupDocument;
class SetupMenu;
class ShopLink;
class SourceMenu;

/// What one workspace asks of another that it does not know. Any may emit these.
class WorkspaceRequests : public QObject {
    Q_OBJECT

Q_SIGNALS:
    void chartWanted();
    /// They replace those that came from `origin` before.
    void cutsForChart(const std::vector<chatter::Observation>& cuts, const QString& origin);
    /// A session or any other recording, to be reviewed from this many seconds on.
    void reviewWanted(const QString& file, double time);
    void toolsWanted();
    void liveWanted();
};

struct Workbench {
    LiveRun& liveRun;
    SetupDocument& document;
    WorkspaceRequests& requests;
    NoticeBar& notices;
    SourceMenu& sourceMenu;
    SetupMenu& setupMenu;
    QMenu& runMenu;  ///< for a workspace's own commands
    QAction& inches; ///< checked while lengths are shown in inches
    CalibrationDialog& calibration;
    QStatusBar& statusBar;
    ShopLink& shop;
};

} // namespace chatter
