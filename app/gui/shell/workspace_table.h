// The table of workspaces, from which the window is built.
#pragma once

#include "app/gui/workspaces/base/workspace.h"

#include <vector>

namespace chatter {

struct WorkspaceEntry {
    QString name;
    QString icon;
    Workspace* (*create)(const Workbench& bench) = nullptr;
};

template <typename Kind>
Workspace* createWorkspace(const Workbench& bench) {
    return new Kind(bench);
}

/// In the order of the side bar.
std::vector<WorkspaceEntry> workspaceTable();

} // namespace chatter
