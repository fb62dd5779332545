#include "app/gui/workspaces.h"

#include "app/gui/live/live_workspace.h"

namespace chatter {
namespace {

template <typename Page>
QWidget* create(const Workbench& bench) {
    return new Page(bench);
}

} // namespace

std::vector<Workspace> workspaces() {
    return {{QObject::tr("Live"), QStringLiteral(":/icons/live.svg"), create<LiveWorkspace>}};
}

} // namespace chatter
