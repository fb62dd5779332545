#include "app/gui/workspaces/base/workspace.h"

#include "app/gui/shared/parts/figure_dialog.h"
#include "app/gui/shared/parts/pane_filler.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "widgets/plot/plot.h"

#include <QAction>
#include <QKeyEvent>
#include <QSettings>
#include <QSplitter>
#include <QTabWidget>

namespace chatter {
namespace {

QString splitterKey(const QSplitter& splitter) {
    return QStringLiteral("splitters/") + splitter.objectName();
}

QString tabKey(const QTabWidget& tabs) {
    return QStringLiteral("tabs/") + tabs.objectName();
}

} // namespace

Workspace::Workspace(const Workbench& bench) : bench_(bench), filler_(new PaneFiller(*this)) {}

QString Workspace::title() const {
    return bench_.document.title();
}

std::optional<bool> Workspace::modified() const {
    return bench_.document.modified();
}

QUndoStack& Workspace::history() {
    return bench_.document.history();
}

QList<Plot*> Workspace::plots() const {
    return findChildren<Plot*>();
}

void Workspace::adoptPanes() {
    const QSettings settings;
    for (Plot* plot : plots()) {
        connect(plot, &Plot::exportRequested, this, [this, plot] { exportFigure(*plot); });
    }
    filler_->adoptPanes();
    for (QSplitter* splitter : findChildren<QSplitter*>()) {
        splitter->restoreState(settings.value(splitterKey(*splitter)).toByteArray());
    }
    for (QTabWidget* tabs : findChildren<QTabWidget*>()) {
        const int index = settings.value(tabKey(*tabs)).toInt();
        tabs->setCurrentIndex(tabs->isTabVisible(index) ? index : 0);
    }
}

void Workspace::exportFigure(Plot& plot) {
    FigureDialog dialog(plot, bench_.inches.isChecked(), bench_.notices, this);
    dialog.offerNumbers();
    dialog.exec();
}

void Workspace::fillWithPane() {
    filler_->toggle();
}

void Workspace::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape || !filler_->restore()) {
        QWidget::keyPressEvent(event);
    }
}

void Workspace::saveState() {
    filler_->restore();
    QSettings settings;
    for (const QSplitter* splitter : findChildren<QSplitter*>()) {
        settings.setValue(splitterKey(*splitter), splitter->saveState());
    }
    for (const QTabWidget* tabs : findChildren<QTabWidget*>()) {
        settings.setValue(tabKey(*tabs), tabs->currentIndex());
    }
}

void Workspace::giveToLiveRun(const CutConditions& given) const {
    if (given != CutConditions()) {
        bench_.liveRun.setConditions(given);
    }
}

} // namespace chatter
