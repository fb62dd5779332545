#include "app/gui/workspaces.h"

#include "app/gui/live/live_workspace.h"
#include "app/gui/review/review_workspace.h"
#include "app/gui/stability/stability_workspace.h"
#include "app/gui/tap/tap_workspace.h"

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
