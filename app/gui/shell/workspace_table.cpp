#include "app/gui/shell/workspace_table.h"

#include "app/gui/workspaces/live/live_workspace.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "app/gui/workspaces/stability/stability_workspace.h"
#include "app/gui/workspaces/tap/tap_workspace.h"
#include "app/gui/workspaces/tools/tools_workspace.h"

namespace chatter {

std::vector<WorkspaceEntry> workspaceTable() {
    return {{QObject::tr("Live"), QStringLiteral(":/icons/live.svg"), createWorkspace<LiveWorkspace>},
            {QObject::tr("Tools"), QStringLiteral(":/icons/tools.svg"), createWorkspace<ToolsWorkspace>},
            {QObject::tr("Stability"), QStringLiteral(":/icons/stability.svg"),
             createWorkspace<StabilityWorkspace>},
            {QObject::tr("Tap test"), QStringLiteral(":/icons/tap.svg"), createWorkspace<TapWorkspace>},
            {QObject::tr("Review"), QStringLiteral(":/icons/review.svg"), createWorkspace<ReviewWorkspace>}};
}

} // namespace chatter
