#include "app/gui/workspaces/live/cuts_menu.h"

#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/state/live_run.h"
#include "core/wording/learn.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"

#include <QDateTime>
#include <QMenu>

#include <utility>

namespace chatter {

CutsMenu::CutsMenu(const Workbench& bench, std::function<Situation()> situation)
    : QPushButton(tr("Cuts")), bench_(bench), situation_(std::move(situation)) {
    setObjectName(QStringLiteral("liveCuts"));
    setToolTip(tr("Say how a cut went, or keep this run's cuts with the setup"));
    setMenu(new QMenu(this));
    connect(menu(), &QMenu::aboutToShow, this, &CutsMenu::fill);
}

void CutsMenu::fill() {
    const Situation now = situation_();
    LiveRun& run = bench_.liveRun;
    menu()->clear();
    const auto offer = [&](Observation cut, const QString& text, Outcome outcome) {
        if (cut.speedRpm) {
            cut.outcome = outcome;
            const QString speed = tr("%1 rpm").arg(fixedText(*cut.speedRpm));
            const SizedUnit length = lengthUnit(bench_.inches.isChecked());
            menu()->addAction(
                text.arg(cut.depth ? tr("%1 and %2 deep").arg(speed, length.text(*cut.depth)) : speed), this,
                [&run, cut] { run.tell(cut); });
        }
    };
    offer(now.advised, tr("I tried %1: it still chatters"), Outcome::Chatter);
    offer(now.advised, tr("I tried %1: it is stable"), Outcome::Stable);
    offer(now.present, tr("This cut, at %1, chatters"), Outcome::Chatter);
    offer(now.present, tr("This cut, at %1, is stable"), Outcome::Stable);
    if (bench_.shop.inUse()) {
        menu()->addSeparator();
        menu()->addAction(tr("The cuts are kept by themselves: see Tools"), &bench_.requests,
                          &WorkspaceRequests::toolsWanted);
        return;
    }
    menu()
        ->addAction(tr("Forget what I said"), &run, &LiveRun::forgetTold)
        ->setEnabled(!run.settings().guidance.told.empty());
    menu()->addSeparator();
    const auto count = static_cast<std::size_t>(
        std::ranges::count_if(now.cuts, [](const Observation& cut) { return cut.depth.has_value(); }));
    const QString text = count > 0
                             ? tr("Keep %1 with the setup in Stability").arg(inWords(say::countOfCuts(count)))
                         : now.cuts.empty() ? tr("No cut to keep yet: type the speed, and then press Start")
                                            : tr("Type the depth to keep the cuts");
    menu()->addAction(text, this, [this, now] { keep(now); })->setEnabled(count > 0);
}

void CutsMenu::keep(const Situation& now) const {
    const LiveRun& run = bench_.liveRun;
    // A recording's cuts replace those that it gave before. A sensor's are new in each run.
    const QString origin =
        run.source()->file.isEmpty()
            ? tr("Live %1").arg(run.startedAt().toString(QStringLiteral("yyyy-MM-dd hh:mm:ss")))
            : run.source()->label;
    std::vector<Observation> cuts;
    for (Observation cut : now.cuts) {
        if (cut.depth) {
            cut.name = QStringLiteral("%1, %2").arg(origin).arg(cuts.size() + 1).toStdString();
            cut.judge = now.simulated ? Judge::Simulation : cut.judge;
            cuts.push_back(std::move(cut));
        }
    }
    Q_EMIT bench_.requests.cutsForChart(cuts, origin);
}

} // namespace chatter
