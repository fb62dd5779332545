#include "app/gui/workspaces/live/program_line.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/shared/state/live_run.h"
#include "core/wording/learn.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/units.h"

#include <QStyle>

namespace chatter {

ProgramLine::ProgramLine(const Workbench& bench) : bench_(bench) {
    setObjectName(QStringLiteral("programLine"));
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    hide();
    connect(&bench.shop.keeper(), &CutKeeper::kept, this, [this](const ShopCut& cut) { kept_ = cut.cut; });
    connect(&bench.liveRun, &LiveRun::sourceChosen, this, [this] { kept_.reset(); });
    connect(&bench.shop, &ShopLink::liveToolChanged, this,
            [this](bool another) { kept_ = another ? std::nullopt : kept_; });
}

void ProgramLine::showStatus(const LiveStatus& status) {
    const QString advice = adviceText(status);
    if (property("advises").toBool() == advice.isEmpty() || !property("advises").isValid()) {
        setProperty("advises", !advice.isEmpty());
        style()->polish(this);
    }
    showText(*this, advice.isEmpty() && bench_.shop.inUse() ? toolText(status) : advice);
}

QString ProgramLine::adviceText(const LiveStatus& status) const {
    const std::optional<Advice>& advice = status.shownAdvice();
    if (!advice || !status.showsAdvice()) {
        return {};
    }
    QStringList parts;
    // Nobody programs the example that a simulation brings along.
    if (advice->program && (bench_.shop.inUse() || !status.simulated)) {
        parts << tr("Program %1.").arg(programText(*advice->program, status.inches));
    }
    parts << nextStepText(*advice, bench_.liveRun.settings().guidance.depth, status.inches);
    return parts.join(QStringLiteral("   ")).trimmed();
}

QString ProgramLine::toolText(const LiveStatus& status) const {
    const ChosenTool& tool = *bench_.shop.ofLive();
    const std::optional<SourceChoice>& source = bench_.liveRun.source();
    if (!tool.setup) {
        return tr("%1 Complete it in Tools.").arg(inWords(tool.lack, status.inches));
    }
    if (tool.machine.simulated && status.phase != LiveStatus::Phase::Idle && !source->practice) {
        return tr("%1 is a simulated machine, so this cut is not kept, and the simulated cuts are not used. "
                  "Change that in Tools.")
            .arg(QString::fromStdString(tool.machine.name));
    }
    const auto count = tool.machine.simulated ? say::countOfSimulatedCuts : say::countOfCuts;
    QStringList parts{tool.taught.empty()
                          ? tr("The chart rests on %1, and on no cut yet.").arg(basisText(*tool.setup))
                          : tr("The chart rests on %1, and on %2.")
                                .arg(basisText(*tool.setup), inWords(count(tool.taught.size())))};
    if (kept_) {
        const QString deep =
            kept_->depth ? tr(", %1 deep").arg(lengthUnit(status.inches).text(*kept_->depth)) : QString();
        parts << tr("Last kept: %1 rpm%2, %3.")
                     .arg(fixedText(kept_->speedRpm.value_or(0.0)), deep, outcomeText(*kept_));
    }
    if (!bench_.liveRun.settings().guidance.depth && !tool.machine.simulated) {
        parts << tr("Type the depth, and each cut will teach it.");
    }
    return parts.join(u' ');
}

} // namespace chatter
