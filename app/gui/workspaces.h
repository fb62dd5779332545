// The table of workspaces, from which the side bar is built.
#pragma once

#include <QString>

#include <vector>

class QMenu;
class QWidget;

namespace chatter {

class NoticeBar;
class Station;

/// What the window lends to every workspace.
struct Workbench {
    Station& station;
    NoticeBar& notices;
    QMenu& sourceMenu;
    QMenu& runMenu; ///< for a workspace's own commands
};

struct Workspace {
    QString name;
    QString icon;
    QWidget* (*create)(const Workbench& bench) = nullptr;
};

std::vector<Workspace> workspaces();

} // namespace chatter
