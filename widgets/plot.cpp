// How a plot looks. How it answers the mouse and the keys is in plot_gestures.cpp.
#include "widgets/plot.h"

#include "widgets/label_text.h"
#include "widgets/theme.h"

#include <QEvent>
#include <QPainter>
#include <qwt_color_map.h>
#include <qwt_plot_layout.h>
#include <qwt_scale_div.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>
#include <qwt_text_label.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr int margin = 8;

class LevelMap : public QwtColorMap {
public:
    QRgb rgb(const QwtInterval& range, double value) const override {
        return levelColour((value - range.minValue()) / range.width());
    }
};

class QuietScale : public QwtScaleDraw {
public:
    explicit QuietScale(QString suffix = {}) : suffix_(std::move(suffix)) {
        enableComponent(Backbone, false);
        setTickLength(QwtScaleDiv::MinorTick, 0);
        setTickLength(QwtScaleDiv::MediumTick, 0);
        setTickLength(QwtScaleDiv::MajorTick, 3);
    }
    QwtText label(double value) const override { return {shortText(value) + suffix_, QwtText::PlainText}; }

private:
    QString suffix_;
};

/// Qwt's own canvas keeps a copy of its picture and paints at once; this one lets Qt merge the repaints.
class Surface : public QWidget {
public:
    explicit Surface(QwtPlot* plot) : QWidget(plot), plot_(plot) {}

protected:
    void paintEvent(QPaintEvent*) override {
        QPainter painter(this);
        plot_->drawCanvas(&painter);
    }

private:
    QwtPlot* plot_;
};

/// Keeps the heading in the corner; Qwt moves it over the canvas if only one side has an axis.
class CornerTitleLayout : public QwtPlotLayout {
public:
    void activate(const QwtPlot* plot, const QRectF& rect, Options options) override {
        QwtPlotLayout::activate(plot, rect, options);
        setTitleRect({rect.left(), titleRect().top(), rect.width(), titleRect().height()});
    }
};

QFont scaled(QFont font, double factor, bool bold = false) {
    font.setPointSizeF(font.pointSizeF() * factor);
    font.setBold(bold);
    return font;
}

} // namespace

int Canvas::pixels(double length) const {
    return std::max(1, qRound(length * painter.deviceTransform().m11()));
}

void Canvas::drawTag(const QString& text, QPointF centre, const QColor& fill, const QColor& ink) const {
    QRectF box(QPointF(), QFontMetricsF(painter.font()).size(0, text) + QSizeF(12, 4));
    box.moveCenter(centre);
    box.moveLeft(std::max(rect.left() + 2, std::min(box.left(), rect.right() - box.width() - 2)));
    box.moveTop(std::max(rect.top() + 2, std::min(box.top(), rect.bottom() - box.height() - 2)));
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(fill);
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(ink);
    painter.drawText(box, Qt::AlignCenter, text);
    painter.restore();
}

Plot::Plot(const QString& name, QWidget* parent) : QwtPlot(parent) {
    setAccessibleName(name);
    setFocusPolicy(Qt::StrongFocus);
    setAutoFillBackground(true);
    setContentsMargins(margin, margin, margin, margin / 2);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);

    auto* surface = new Surface(this);
    setCanvas(surface);
    surface->setMouseTracking(true);
    surface->setCursor(Qt::CrossCursor);
    setPlotLayout(new CornerTitleLayout);
    plotLayout()->setCanvasMargin(0);
    plotLayout()->setAlignCanvasToScales(true);

    setSubtitle({});

    const QFont small = scaled(font(), 0.88);
    const QFontMetrics metrics(small);
    for (const int axis : {QwtAxis::XBottom, QwtAxis::YLeft, QwtAxis::YRight}) {
        setAxisScaleDraw(axis, new QuietScale);
        setAxisFont(axis, small);
        setAxisMaxMinor(axis, 0);
        axisWidget(axis)->setMargin(0);
    }
    // Fixed room for labels keeps the canvas still while the numbers change.
    const int digit = metrics.horizontalAdvance(u'0');
    axisScaleDraw(QwtAxis::YLeft)->setMinimumExtent(6.5 * digit);
    axisScaleDraw(QwtAxis::YRight)->setMinimumExtent(5 * digit);
    axisWidget(QwtAxis::XBottom)->setMinBorderDist(4 * digit, 4 * digit);
    axisWidget(QwtAxis::YLeft)->setMinBorderDist(metrics.height() / 2, metrics.height() / 2);
    axisWidget(QwtAxis::YRight)->setMinBorderDist(metrics.height() / 2, metrics.height() / 2);
    restyle();
}

void Plot::replot() {
    updateAxes();
    canvas()->update();
}

void Plot::setHint(const QString& hint) {
    hint_ = hint;
    canvas()->update();
}

void Plot::linkX(const std::vector<Plot*>& plots, Align align) {
    const auto barWidth = [](const Plot* plot) {
        const QwtScaleWidget* bar = plot->axisWidget(QwtAxis::YRight);
        return plot->isAxisVisible(QwtAxis::YRight) ? bar->dimForLength(QWIDGETSIZE_MAX, bar->font())
                                                    : plot->axisWidget(QwtAxis::XBottom)->endBorderDist() - 1;
    };
    int widest = 0;
    for (Plot* plot : plots) {
        plot->updateAxes();
        widest = std::max(widest, barWidth(plot));
    }
    for (Plot* plot : plots) {
        plot->linked_ = plots;
        if (align == Align::Yes) {
            plot->setContentsMargins(margin, margin, margin + widest - barWidth(plot), margin / 2);
        }
    }
}

QSize Plot::sizeHint() const {
    return {480, 240};
}

QSize Plot::minimumSizeHint() const {
    return {15 * fontMetrics().height(), 5 * fontMetrics().height()};
}

void Plot::setSubtitle(const QString& subtitle) {
    QwtText heading(subtitle.isEmpty() ? name()
                                       : QStringLiteral("%1 · %2").arg(name(), subtitle.simplified()),
                    QwtText::PlainText);
    if (heading.text() != title().text()) {
        heading.setFont(scaled(font(), 1.0, true));
        heading.setRenderFlags(Qt::AlignLeft | Qt::AlignVCenter);
        setTitle(heading);
    }
}

void Plot::setAxisLabel(int axis, const QString& quantity, const QString& unit) {
    labels_.at(static_cast<std::size_t>(axis)) =
        unit.isEmpty() ? QStringList{quantity}
                       : QStringList{QStringLiteral("%1 (%2)").arg(quantity, unit), unit};
    fitLabel(axis);
}

void Plot::fitLabel(int axis) {
    const QStringList& choices = labels_.at(static_cast<std::size_t>(axis));
    if (choices.isEmpty()) {
        return;
    }
    const int room = QwtAxis::isXAxis(axis) ? canvas()->width() : canvas()->height();
    const QFontMetrics metrics(axisFont(axis));
    const auto fitting = std::ranges::find_if(
        choices, [&](const QString& choice) { return metrics.horizontalAdvance(choice) <= room; });
    // A blank keeps the label's room, and with it the canvas in line with its neighbours'.
    const QString label = fitting == choices.end() ? QStringLiteral(" ") : *fitting;
    if (label != axisTitle(axis).text()) {
        QwtText text(label, QwtText::PlainText);
        text.setFont(axisFont(axis));
        text.setRenderFlags(Qt::AlignHCenter | Qt::TextSingleLine);
        setAxisTitle(axis, text);
    }
}

void Plot::setTickUnit(int axis, const QString& unit) {
    setAxisScaleDraw(axis, new QuietScale(u' ' + unit));
}

void Plot::showView(Qt::Orientation axis) {
    const int id = axis == Qt::Horizontal ? QwtAxis::XBottom : QwtAxis::YLeft;
    const QwtInterval shown = view(axis);
    const int room = axis == Qt::Horizontal ? canvas()->width() / 4 : canvas()->height() * 9 / 10;
    setAxisMaxMajor(id, std::clamp(room / fontMetrics().height(), 2, 8));
    setAxisScale(id, shown.minValue(), shown.maxValue());
}

void Plot::setColourBar(const QwtInterval& range) {
    QwtScaleWidget* bar = axisWidget(QwtAxis::YRight);
    if (bar->isColorBarEnabled() && bar->colorBarInterval() == range) {
        return;
    }
    setAxisVisible(QwtAxis::YRight);
    setAxisMaxMajor(QwtAxis::YRight, 5);
    setAxisScale(QwtAxis::YRight, range.minValue(), range.maxValue());
    bar->setMargin(margin);
    bar->setColorBarEnabled(true);
    bar->setColorMap(range, new LevelMap);
}

void Plot::drawGrid(const Canvas& canvas) const {
    canvas.painter.setPen(QPen(theme().grid, 1));
    for (const double tick : axisScaleDiv(QwtAxis::XBottom).ticks(QwtScaleDiv::MajorTick)) {
        const double x = canvas.x.transform(tick);
        canvas.painter.drawLine(QLineF(x, canvas.rect.top(), x, canvas.rect.bottom()));
    }
    for (const double tick : axisScaleDiv(QwtAxis::YLeft).ticks(QwtScaleDiv::MajorTick)) {
        const double y = canvas.y.transform(tick);
        canvas.painter.drawLine(QLineF(canvas.rect.left(), y, canvas.rect.right(), y));
    }
}

void Plot::restyle() {
    QPalette colours = palette();
    colours.setColor(QPalette::Window, theme().panel);
    colours.setColor(QPalette::WindowText, theme().border);
    colours.setColor(QPalette::Text, theme().mutedText);
    for (QWidget* part :
         std::initializer_list<QWidget*>{this, canvas(), axisWidget(QwtAxis::XBottom),
                                         axisWidget(QwtAxis::YLeft), axisWidget(QwtAxis::YRight)}) {
        part->setPalette(colours);
    }
    colours.setColor(QPalette::Text, hasFocus() ? theme().accent : theme().text);
    titleLabel()->setPalette(colours);
}

bool Plot::event(QEvent* event) {
    const bool handled = QwtPlot::event(event);
    switch (event->type()) {
    case QEvent::StyleChange:
    case QEvent::Show:
    case QEvent::FocusIn:
    case QEvent::FocusOut:
        restyle();
        break;
    case QEvent::Resize:
        for (int axis = 0; axis < QwtAxis::AxisPositions; ++axis) {
            fitLabel(axis);
        }
        showView(Qt::Horizontal);
        showView(Qt::Vertical);
        updateAxes();
        break;
    default:
        break;
    }
    return handled;
}

void Plot::drawItems(QPainter* painter, const QRectF& rect,
                     const QwtScaleMap maps[QwtAxis::AxisPositions]) const {
    const Canvas target{*painter, maps[QwtAxis::XBottom], maps[QwtAxis::YLeft], rect};
    painter->save();
    painter->setFont(axisFont(QwtAxis::XBottom));
    if (isEmpty()) {
        painter->fillRect(rect, withAlpha(theme().grid, 110));
        painter->setPen(theme().mutedText);
        painter->setFont(font());
        painter->drawText(rect.adjusted(margin, 0, -margin, 0), Qt::AlignCenter | Qt::TextWordWrap, hint_);
    } else {
        drawContent(target);
    }
    painter->restore();
    QwtPlot::drawItems(painter, rect, maps);
}

void Plot::drawCanvas(QPainter* painter) {
    QwtPlot::drawCanvas(painter);
    if (!cursor_ || isEmpty()) {
        return;
    }
    const QwtScaleMap x = canvasMap(QwtAxis::XBottom);
    const QwtScaleMap y = canvasMap(QwtAxis::YLeft);
    const Canvas target{*painter, x, y, canvas()->rect()};
    painter->setFont(axisFont(QwtAxis::XBottom));
    painter->setPen(QPen(theme().mutedText, 1, Qt::DotLine));
    painter->drawLine(QLineF(cursor_->x(), 0, cursor_->x(), canvas()->height()));
    target.drawTag(readOut(valueAt(*cursor_)), *cursor_ - QPointF(0, 1.5 * fontMetrics().height()),
                   theme().text, theme().panel);
}

} // namespace chatter
