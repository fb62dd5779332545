#include "app/gui/shared/parts/pane_filler.h"

#include "widgets/plot/plot.h"

#include <QAbstractScrollArea>
#include <QApplication>
#include <QSplitterHandle>
#include <QToolButton>

#include <algorithm>

namespace chatter {
namespace {

/// Null if it is no plot, and lies in no pane.
QWidget* paneAround(QWidget* widget) {
    QWidget* plot = nullptr;
    for (; widget != nullptr; widget = widget->parentWidget()) {
        if (widget->property("pane").toBool()) {
            return widget;
        }
        plot = qobject_cast<Plot*>(widget) != nullptr ? widget : plot;
    }
    return plot;
}

} // namespace

PaneFiller::PaneFiller(QWidget& workspace) : QObject(&workspace), workspace_(workspace) {
    following_.setInterval(std::chrono::milliseconds(150));
    following_.callOnTimeout(this, &PaneFiller::followPane);
}

void PaneFiller::adoptPanes() {
    for (QWidget* widget : workspace_.findChildren<QWidget*>()) {
        if (paneAround(widget) == widget && !panes_.contains(widget)) {
            panes_ << widget;
            widget->installEventFilter(this);
        }
        if (auto* plot = qobject_cast<Plot*>(widget)) {
            plot->disconnect(this);
            connect(plot, &Plot::fillRequested, this, [this, plot] { toggle(*paneAround(plot)); });
        }
    }
}

void PaneFiller::offerOn(QWidget& pane) {
    if (button_ == nullptr) {
        button_ = new QToolButton(&workspace_);
        button_->setObjectName(QStringLiteral("fillPane"));
        button_->setFocusPolicy(Qt::NoFocus);
        connect(button_, &QToolButton::clicked, this,
                [this] { offered_ ? toggle(*offered_) : button_->hide(); });
    }
    offered_ = &pane;
    button_->setText(filling_ ? tr("Back (Esc)") : QStringLiteral("⤢"));
    button_->setToolTip(filling_ ? tr("Show the other panes again")
                                 : tr("Fill the window with this pane (F9)"));
    button_->adjustSize();
    // A plot's own corner holds its legend.
    const QWidget* corner = &pane;
    QList<Plot*> plots = pane.findChildren<Plot*>();
    plots << qobject_cast<Plot*>(&pane);
    for (const Plot* plot : plots) {
        if (plot != nullptr && plot->isVisible() &&
            3 * plot->width() * plot->height() > pane.width() * pane.height()) {
            corner = plot->canvas();
        }
    }
    button_->move(corner->mapTo(&workspace_, QPoint(corner->width() - button_->width() - 3, 3)));
    button_->raise();
    button_->show();
    following_.start();
}

bool PaneFiller::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::Enter && !filling_) {
        offerOn(*static_cast<QWidget*>(watched));
    }
    return false;
}

void PaneFiller::followPane() {
    if (offered_ && offered_->isVisible() && (filling_ || offered_->underMouse() || button_->underMouse())) {
        offerOn(*offered_);
    } else {
        button_->hide();
        following_.stop();
    }
}

void PaneFiller::toggle() {
    if (restore()) {
        return;
    }
    const auto rank = [](const QPointer<QWidget>& pane) {
        const bool shown = pane && pane->isVisible();
        return std::tuple(shown, shown && pane->underMouse(),
                          shown && paneAround(QApplication::focusWidget()) == pane,
                          shown ? pane->width() * pane->height() : 0);
    };
    if (const auto best = std::ranges::max_element(panes_, {}, rank);
        best != panes_.end() && std::get<0>(rank(*best))) {
        toggle(**best);
    }
}

void PaneFiller::toggle(QWidget& pane) {
    if (restore()) {
        return;
    }
    if (!pane.isAncestorOf(QApplication::focusWidget())) {
        pane.setFocus();
    }
    filling_ = &pane;
    for (QWidget* part = &pane; part->parentWidget() != &workspace_; part = part->parentWidget()) {
        if (qobject_cast<QAbstractScrollArea*>(part->parentWidget()) != nullptr) {
            continue;
        }
        for (QWidget* other : part->parentWidget()->findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
            if (other != part && other->isVisible() && !other->isWindow() &&
                !other->property("keptInView").toBool() && qobject_cast<QSplitterHandle*>(other) == nullptr) {
                hidden_ << other;
                other->hide();
            }
        }
    }
    offerOn(pane);
}

bool PaneFiller::restore() {
    for (const QPointer<QWidget>& widget : std::exchange(hidden_, {})) {
        if (widget) {
            widget->show();
        }
    }
    return !std::exchange(filling_, nullptr).isNull();
}

} // namespace chatter
