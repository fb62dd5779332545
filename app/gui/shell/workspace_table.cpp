#include "app/gui/workspaces/base/workspace.h"

#include "app/gui/workspaces/live/live_workspace.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "app/gui/workspaces/stability/stability_workspace.h"
#include "app/gui/workspaces/tap/tap_workspace.h"

namespace chatter {
namespace {

template <typename Widget>
QWidget* create(const Workbench& bench) {
    return new Widget(bench);
}

} // namespace

std::vector<Workspace> workspaces() {
    return {{QObject::tr("Live"), QStringLiteral(":/icons/live.svg"), create<LiveWorkspace>},
            {QObject::tr("Stability"), QStringLiteral(":/icons/stability.svg"), create<StabilityWorkspace>},
            {QObject::tr("Tap test"), QStringLiteral(":/icons/tap.svg"), create<TapWorkspace>},
            {QObject::tr("Review"), QStringLiteral(":/icons/review.svg"), create<ReviewWorkspace>}};
}

} // namespace chatter
