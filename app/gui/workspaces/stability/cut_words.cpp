#include "app/gui/workspaces/stability/cut_words.h"

#include "core/process/engagement.h"
#include "core/process/materials.h"
#include "widgets/look/label_text.h"

#include <QHeaderView>
#include <QTreeWidget>
#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

QString figureText(std::optional<double> value, const QString& unit, std::optional<int> decimals = {}) {
    if (!value) {
        return QStringLiteral("–");
    }
    const double size = std::abs(*value);
    QString number = QStringLiteral("∞");
    if (std::isfinite(size)) {
        number = decimals || size >= 100.0 ? fixedText(size, decimals.value_or(0)) : shortText(size, 3);
    }
    return (*value < 0.0 ? QStringLiteral("−") : QString()) + number + unit;
}

QString kindText(Bifurcation kind) {
    switch (kind) {
    case Bifurcation::Flip:
        return QObject::tr("period doubling (flip)");
    case Bifurcation::Fold:
        return QObject::tr("in step with the cut (fold)");
    case Bifurcation::Hopf:
        break;
    }
    return QObject::tr("a tone of its own (Hopf)");
}

} // namespace

ShownFeed shownFeed(const Setup& setup, double speedRpm, bool inches) {
    if (const Engagement engagement = engagementOf(setup); engagement.contact == ContactKind::Continuous) {
        return {shownUnit("mm/rev", inches), engagement.feedPerEdge};
    }
    return {shownUnit("mm/min", inches), programmedCut(setup, {speedRpm, 0.0}).feed};
}

QStringList programCells(const Setup& setup, const OperatingPoint& point, bool inches) {
    const ProgrammedCut cut = programmedCut(setup, point);
    const SizedUnit length = lengthUnit(inches);
    QStringList cells{SizedUnit{QObject::tr("rpm")}.text(cut.speedRpm)};
    if (const ShownFeed feed = shownFeed(setup, point.speedRpm, inches); feed.value) {
        cells << feed.unit.text(*feed.value);
    }
    cells << QObject::tr("%1 deep").arg(length.text(cut.depth));
    if (cut.width) {
        cells << QObject::tr("%1 wide").arg(length.text(*cut.width));
    }
    return cells;
}

QString chanceText(double chance) {
    return chance < percent ? QObject::tr("<\u00A01\u00A0%")
                            : QObject::tr("%1\u00A0%").arg(fixedText(std::floor(chance / percent)));
}

QString numberOrDash(const SizedUnit& unit, std::optional<double> value) {
    return value ? unit.number(*value) : QStringLiteral("–");
}

void styleCutTable(QTreeWidget& table) {
    table.setRootIsDecorated(false);
    table.setAllColumnsShowFocus(true);
    table.setFrameShape(QFrame::NoFrame);
    table.setStyleSheet(QStringLiteral("QTreeView::item { padding: 4px 0 } "
                                       "QHeaderView { background: transparent } QHeaderView::section { "
                                       "background: transparent; border: none; padding: 2px 3px }"));
    table.setMinimumSize(30 * table.fontMetrics().horizontalAdvance(u'0'), 5 * table.fontMetrics().height());
    table.setMaximumHeight(11 * table.fontMetrics().height());
    table.header()->setSectionsMovable(false);
    table.header()->setDefaultAlignment(Qt::AlignRight | Qt::AlignTop);
    table.header()->setStretchLastSection(false);
    table.header()->setMinimumSectionSize(1);
    table.header()->setSectionResizeMode(QHeaderView::ResizeToContents);
}

void addCutRow(QTreeWidget& table, const QStringList& cells) {
    auto* row = new QTreeWidgetItem(QStringList(QString::number(table.topLevelItemCount() + 1)) + cells);
    for (int column = 0; column < row->columnCount(); ++column) {
        row->setData(column, Qt::TextAlignmentRole, (Qt::AlignRight | Qt::AlignVCenter).toInt());
    }
    table.addTopLevelItem(row);
}

QStringList excessSentences(const Setup& setup, const OperatingPoint& point, const MachineLoad& load,
                            bool inches) {
    const Excess excess = excessOf(setup, point, load);
    QStringList ofMachine;
    for (const auto& [passed, word] : {std::pair{excess.speed, QObject::tr("speed")},
                                       {excess.power, QObject::tr("power")},
                                       {excess.torque, QObject::tr("torque")},
                                       {excess.acceleration, QObject::tr("acceleration")}}) {
        if (passed) {
            ofMachine << word;
        }
    }
    QStringList sentences;
    if (!ofMachine.isEmpty()) {
        sentences
            << QObject::tr("Beyond the machine's limits: %1.").arg(ofMachine.join(QStringLiteral(", ")));
    }
    if (excess.cuttingSpeed) {
        const SizedUnit unit = shownUnit("m/min", inches);
        sentences << QObject::tr("Too fast for the material: %1, where it stands %2.")
                         .arg(unit.text(cuttingSpeedAt(setup, point.speedRpm).value_or(0.0)),
                              unit.number(topCuttingSpeed(setup).value_or(0.0)));
    }
    if (excess.fluteLength) {
        sentences << QObject::tr("Deeper than the cutter reaches.");
    }
    // Of the diameter: about twice the heaviest chip that catalogues give an end mill.
    constexpr double thickestChip = 0.05;
    if (const Engagement cutter = engagementOf(setup);
        cutter.contact == ContactKind::Teeth && cutter.feedPerEdge * std::sin(cutter.shape.edgeAngle) >
                                                    thickestChip * cutter.diameter.value_or(INFINITY)) {
        sentences << QObject::tr("A feed of %1 a tooth may break this cutter: check its unit.")
                         .arg(lengthUnit(inches).text(cutter.feedPerEdge));
    }
    return sentences;
}

QStringList pointFigures(const PointResult& result, const ModelTraits& traits) {
    constexpr double mostBursts = 9999.0;
    if (result.stability == Stability::Undecided) {
        return {};
    }
    const auto has = [&](Layer layer) { return std::ranges::count(traits.layers, layer) > 0; };
    QStringList figures;
    const auto add = [&](bool shown, const QString& caption, const QString& value) {
        if (shown) {
            figures << caption + u' ' + value;
        }
    };
    add(result.chatterHz || has(Layer::Frequency), QObject::tr("Frequency"),
        figureText(result.chatterHz, QObject::tr(" Hz"), 1));
    add(result.multiplier.has_value(), QObject::tr("Multiplier"), figureText(result.multiplier, {}, 3));
    add(result.growthRate || has(Layer::Growth), QObject::tr("Growth"),
        figureText(result.growthRate, QObject::tr(" /s")));
    add(result.kind.has_value(),
        result.stability == Stability::Stable ? QObject::tr("Slowest to die away:") : QObject::tr("Kind:"),
        kindText(result.kind.value_or(Bifurcation::Hopf)));
    add(result.burstGain.has_value(), QObject::tr("Bursts grow"),
        figureText(std::min(result.burstGain.value_or(0.0), mostBursts),
                   result.burstGain > mostBursts ? QObject::tr("+ times") : QObject::tr(" times")));
    add(has(Layer::Waves), QObject::tr("Waves"), figureText(result.waves, {}, 0));
    add(has(Layer::Waves), QObject::tr("Precession"), figureText(result.precession, {}, 4));
    add(result.unstableRoots && !result.multiplier, QObject::tr("Unstable roots"),
        figureText(result.unstableRoots, {}, 0));
    add(result.gainMarginDb || has(Layer::GainMargin), QObject::tr("Gain margin"),
        figureText(result.gainMarginDb, QObject::tr(" dB"), 2));
    const bool phase = result.phaseMarginDeg || has(Layer::PhaseMargin);
    add(phase, QObject::tr("Phase margin"), figureText(result.phaseMarginDeg, QObject::tr("°")));
    add(phase, QObject::tr("Damping est."), figureText(result.dampingEstimate, {}, 4));
    return figures;
}

} // namespace chatter
