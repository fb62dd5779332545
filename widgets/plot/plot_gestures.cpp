// How a plot's view answers the mouse and the keys.
#include "widgets/plot/plot.h"

#include <QMenu>
#include <QMetaMethod>
#include <QMouseEvent>

#include <cmath>

namespace chatter {
namespace {

constexpr double zoomPerNotch = 0.8;
constexpr double wheelNotch = 120.0;
constexpr double panPerKey = 0.1;
/// The narrowest view, as a share of the home range.
constexpr double closestZoom = 1e-3;

} // namespace

QwtInterval Plot::view(Qt::Orientation axis) const {
    const Range& shown = ranges_[axis == Qt::Horizontal ? 0 : 1];
    return shown.zoomed.value_or(shown.home);
}

void Plot::setView(Qt::Orientation axis, const QwtInterval& range) {
    moveView(axis, range);
}

void Plot::resetView() {
    moveView(Qt::Horizontal, std::nullopt);
    moveView(Qt::Vertical, std::nullopt);
}

bool Plot::isZoomed(Qt::Orientation axis) const {
    return ranges_[axis == Qt::Horizontal ? 0 : 1].zoomed.has_value();
}

void Plot::setHome(Qt::Orientation axis, const QwtInterval& home) {
    if (home.width() > 0.0 && home != range(axis).home) {
        range(axis).home = home;
        showView(axis);
    }
}

void Plot::scrollHome(Qt::Orientation axis, const QwtInterval& home) {
    if (std::optional<QwtInterval>& zoomed = range(axis).zoomed) {
        const double shift = home.maxValue() - range(axis).home.maxValue();
        zoomed = QwtInterval(zoomed->minValue() + shift, zoomed->maxValue() + shift);
    }
    setHome(axis, home);
}

void Plot::setReach(Qt::Orientation axis, const QwtInterval& reach) {
    range(axis).reach = reach;
}

void Plot::setClosest(Qt::Orientation axis, double width) {
    range(axis).closest = width;
}

void Plot::moveView(Qt::Orientation axis, std::optional<QwtInterval> wanted) {
    const Range& own = range(axis);
    if (wanted && wanted->width() < own.closest.value_or(closestZoom * own.home.width())) {
        return;
    }
    if (wanted) {
        const QwtInterval reach = own.reach.value_or(own.home) | own.home | view(axis);
        const double width = std::min(wanted->width(), reach.width());
        const double start =
            std::max(reach.minValue(), std::min(wanted->minValue(), reach.maxValue() - width));
        wanted = QwtInterval(start, start + width);
    }
    placeView(axis, wanted);
}

void Plot::placeView(Qt::Orientation axis, std::optional<QwtInterval> wanted) {
    for (Plot* plot : axis == Qt::Horizontal ? linked_ : std::vector{this}) {
        plot->range(axis).zoomed = wanted;
        plot->showView(axis);
        plot->replot();
    }
}

void Plot::zoom(double factor, QPointF about, Qt::KeyboardModifiers modifiers) {
    const auto along = [&](Qt::Orientation axis, double fixed) {
        const QwtInterval shown = view(axis);
        moveView(axis, QwtInterval(std::lerp(fixed, shown.minValue(), factor),
                                   std::lerp(fixed, shown.maxValue(), factor)));
    };
    const bool control = modifiers.testFlag(Qt::ControlModifier);
    const bool both =
        axes_ == Axes::Equal || (axes_ == Axes::Joint && !control && !modifiers.testFlag(Qt::ShiftModifier));
    if (both || !control) {
        along(Qt::Horizontal, about.x());
    }
    if (both || control) {
        along(Qt::Vertical, about.y());
    }
}

void Plot::pan(Qt::Orientation axis, double shareOfView) {
    const QwtInterval shown = view(axis);
    const double shift = shareOfView * shown.width();
    if (shift != 0.0) {
        moveView(axis, QwtInterval(shown.minValue() + shift, shown.maxValue() + shift));
    }
}

QPointF Plot::valueAt(QPointF position) const {
    return {invTransform(QwtAxis::XBottom, position.x()), invTransform(QwtAxis::YLeft, position.y())};
}

void Plot::followMouse(const QMouseEvent& event) {
    if (cursor_ && event.buttons().testAnyFlags(Qt::LeftButton | Qt::MiddleButton)) {
        const QPointF moved = valueAt(*cursor_) - valueAt(event.position());
        pan(Qt::Horizontal, moved.x() / view(Qt::Horizontal).width());
        // A sideways drag always wavers; it must not take the other axis off its automatic range.
        if (range(Qt::Vertical).zoomed || axes_ != Axes::Separate) {
            pan(Qt::Vertical, moved.y() / view(Qt::Vertical).width());
        }
    }
    cursor_ = event.position();
    canvas()->update();
}

bool Plot::eventFilter(QObject* watched, QEvent* event) {
    if (watched != canvas()) {
        return QwtPlot::eventFilter(watched, event);
    }
    switch (event->type()) {
    case QEvent::Wheel: {
        const auto& wheel = static_cast<const QWheelEvent&>(*event);
        const double factor = std::pow(zoomPerNotch, wheel.angleDelta().y() / wheelNotch);
        zoom(factor, valueAt(wheel.position()), wheel.modifiers());
        return true;
    }
    case QEvent::MouseButtonPress:
        cursor_ = static_cast<const QMouseEvent&>(*event).position();
        return true;
    case QEvent::MouseMove:
        followMouse(static_cast<const QMouseEvent&>(*event));
        return true;
    case QEvent::MouseButtonDblClick:
        resetView();
        return true;
    case QEvent::Resize:
        announceView();
        return QwtPlot::eventFilter(watched, event);
    case QEvent::Leave:
        cursor_.reset();
        canvas()->update();
        return false;
    default:
        return QwtPlot::eventFilter(watched, event);
    }
}

void Plot::keyPressEvent(QKeyEvent* event) {
    const QPointF centre = valueAt(QRectF(canvas()->rect()).center());
    // Many keyboards need Shift for the plus sign.
    const Qt::KeyboardModifiers modifiers = event->modifiers() & Qt::ControlModifier;
    switch (event->key()) {
    case Qt::Key_Plus:
    case Qt::Key_Equal:
        return zoom(zoomPerNotch, centre, modifiers);
    case Qt::Key_Minus:
        return zoom(1.0 / zoomPerNotch, centre, modifiers);
    case Qt::Key_Left:
        return pan(Qt::Horizontal, -panPerKey);
    case Qt::Key_Right:
        return pan(Qt::Horizontal, panPerKey);
    case Qt::Key_Down:
        return pan(Qt::Vertical, -panPerKey);
    case Qt::Key_Up:
        return pan(Qt::Vertical, panPerKey);
    case Qt::Key_Home:
        return resetView();
    default:
        return QwtPlot::keyPressEvent(event);
    }
}

void Plot::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    addActions(*menu);
    menu->addSeparator();
    menu->addAction(tr("&Reset zoom"), this, &Plot::resetView);
    if (isSignalConnected(QMetaMethod::fromSignal(&Plot::fillRequested))) {
        menu->addAction(tr("&Fill the window, or go back"), this, &Plot::fillRequested);
    }
    menu->addAction(tr("&Export…"), this, &Plot::exportRequested)->setEnabled(!isEmpty());
    menu->popup(event->globalPos());
}

} // namespace chatter
