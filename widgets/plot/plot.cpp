// How a plot looks. How it answers the mouse and the keys is in plot_gestures.cpp.
#include "widgets/plot/plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QEvent>
#include <QPainter>

#include <qwt_color_map.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_layout.h>
#include <qwt_scale_div.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>
#include <qwt_text_label.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr int margin = 8;

class LevelMap : public QwtColorMap {
public:
    explicit LevelMap(QRgb (*colour)(double)) : colour_(colour) {}
    QRgb rgb(const QwtInterval& range, double value) const override {
        return colour_((value - range.minValue()) / range.width());
    }

private:
    QRgb (*colour_)(double);
};

class QuietScale : public QwtScaleDraw {
public:
    explicit QuietScale(QString suffix = {}) : suffix_(std::move(suffix)) {
        enableComponent(Backbone, false);
        setTickLength(QwtScaleDiv::MinorTick, 0);
        setTickLength(QwtScaleDiv::MediumTick, 0);
        setTickLength(QwtScaleDiv::MajorTick, 3);
    }
    QwtText label(double value) const override {
        // A time axis tells single samples apart after hours.
        return {(suffix_.isEmpty() ? shortText(value) : shortText(value, 12)) + suffix_, QwtText::PlainText};
    }

private:
    QString suffix_;
};

/// Shows a text of its own at each whole number.
class ListScale : public QuietScale {
public:
    explicit ListScale(QStringList labels) : labels_(std::move(labels)) {}
    QwtText label(double value) const override { return {labels_.value(qRound(value)), QwtText::PlainText}; }

private:
    QStringList labels_;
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
/// The legend stands beside the heading if there is room, else at the bottom.
class CornerTitleLayout : public QwtPlotLayout {
public:
    void activate(const QwtPlot* plot, const QRectF& rect, Options options) override {
        const QwtAbstractLegend* legend = plot->legend();
        const int wanted = legend == nullptr ? 0 : legend->sizeHint().width();
        const double heading = plot->title().textSize().width() + 2 * margin;
        const bool beside = wanted == 0 || heading + wanted <= rect.width();
        const int below = beside ? 0 : legend->heightForWidth(static_cast<int>(rect.width()));
        QwtPlotLayout::activate(plot, rect.adjusted(0, 0, 0, -below), options | IgnoreLegend);
        const QRectF line(rect.left(), titleRect().top(), rect.width(), titleRect().height());
        setTitleRect(line);
        setLegendRect(beside ? line.adjusted(rect.width() - wanted, 0, 0, 0)
                             : rect.adjusted(0, rect.height() - below, 0, 0));
    }
};

/// Widens the range of `map` about its middle, if `other` has more units to a pixel.
QwtScaleMap equalised(QwtScaleMap map, const QwtScaleMap& other) {
    if (other.pDist() > 0.0) {
        const double middle = (map.s1() + map.s2()) / 2;
        const double half = std::max(map.sDist(), other.sDist() / other.pDist() * map.pDist()) / 2;
        map.setScaleInterval(middle - half, middle + half);
    }
    return map;
}

QFont scaled(QFont font, double factor, bool bold = false) {
    font.setPointSizeF(font.pointSizeF() * factor);
    font.setBold(bold);
    return font;
}

} // namespace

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
    legend_->setFont(small);
    insertLegend(legend_, BottomLegend);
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
    Plot::restyle();
}

void Plot::replot() {
    updateAxes();
    if (legend_->setEntries(isEmpty() ? std::vector<LegendEntry>() : legendEntries())) {
        updateLayout();
    }
    canvas()->update();
    announceView();
}

void Plot::announceView() {
    const std::tuple now{view(Qt::Horizontal), view(Qt::Vertical), canvas()->size()};
    if (std::exchange(announced_, now) != now) {
        Q_EMIT viewChanged();
    }
}

QwtScaleMap Plot::canvasMap(QwtAxisId axis) const {
    const QwtScaleMap map = QwtPlot::canvasMap(axis);
    const int other = QwtAxis::isXAxis(axis) ? QwtAxis::YLeft : QwtAxis::XBottom;
    return axes_ == Axes::Equal ? equalised(map, QwtPlot::canvasMap(other)) : map;
}

void Plot::setAxes(Axes axes) {
    axes_ = axes;
    setAxisVisible(QwtAxis::XBottom, axes != Axes::Equal);
    setAxisVisible(QwtAxis::YLeft, axes != Axes::Equal);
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
    subtitle_ = subtitle.simplified();
    if (heading() != title().text()) {
        QwtText text(heading(), QwtText::PlainText);
        text.setFont(scaled(font(), 1.0, true));
        text.setRenderFlags(Qt::AlignLeft | Qt::AlignVCenter);
        setTitle(text);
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
    setAxisMaxMajor(id, std::clamp(room / fontMetrics().height(), 1, 8));
    setAxisMaxMajor(QwtAxis::YRight, std::min(axisMaxMajor(QwtAxis::YLeft), 5));
    setAxisScale(id, shown.minValue(), shown.maxValue());
}

void Plot::setColourBar(const QwtInterval& range) {
    QwtScaleWidget* bar = axisWidget(QwtAxis::YRight);
    if (bar->isColorBarEnabled() && bar->colorBarInterval() == range) {
        return;
    }
    setAxisVisible(QwtAxis::YRight);
    setAxisScale(QwtAxis::YRight, range.minValue(), range.maxValue());
    bar->setMargin(margin);
    bar->setColorBarEnabled(true);
    bar->setColorMap(range, new LevelMap(levelColour));
}

void Plot::setColourBar(QRgb (*colour)(double), const QStringList& labels) {
    const QwtInterval range(0.0, static_cast<double>(labels.size() - 1));
    setColourBar(range);
    setAxisVisible(QwtAxis::YRight);
    auto* scale = new ListScale(labels);
    scale->setMinimumExtent(7 * QFontMetrics(axisFont(QwtAxis::YRight)).horizontalAdvance(u'0'));
    setAxisScaleDraw(QwtAxis::YRight, scale);
    setAxisScale(QwtAxis::YRight, range.minValue(), range.maxValue(), 1.0);
    axisWidget(QwtAxis::YRight)->setColorMap(range, new LevelMap(colour));
}

void Plot::drawGrid(const Canvas& canvas) const {
    QwtPlotGrid grid;
    grid.setPen(theme().grid, 1);
    grid.updateScaleDiv(
        canvas.figure ? figureScale(QwtAxis::XBottom, canvas.rect.width()) : axisScaleDiv(QwtAxis::XBottom),
        canvas.figure ? figureScale(QwtAxis::YLeft, canvas.rect.height()) : axisScaleDiv(QwtAxis::YLeft));
    grid.draw(&canvas.painter, canvas.x, canvas.y, canvas.rect);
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
    painter->setFont(axisFont(QwtAxis::XBottom));
    drawOn(*painter, rect, maps, false);
}

void Plot::drawOn(QPainter& painter, const QRectF& rect, const QwtScaleMap* maps, bool figure) const {
    // An export has a shape of its own.
    const bool equal = axes_ == Axes::Equal;
    const QwtScaleMap x =
        equal ? equalised(maps[QwtAxis::XBottom], maps[QwtAxis::YLeft]) : maps[QwtAxis::XBottom];
    const QwtScaleMap y =
        equal ? equalised(maps[QwtAxis::YLeft], maps[QwtAxis::XBottom]) : maps[QwtAxis::YLeft];
    const Canvas target{painter, x, y, rect, figure};
    painter.save();
    if (figure) {
        painter.setClipRect(rect);
    }
    if (isEmpty()) {
        painter.fillRect(rect, withAlpha(theme().grid, 110));
        painter.setPen(theme().mutedText);
        painter.setFont(font());
        constexpr int flags = Qt::AlignCenter | Qt::TextWordWrap;
        const QRectF box = rect.adjusted(margin, 0, -margin, 0);
        const bool fits = painter.boundingRect(box, flags, hint_).height() <= box.height();
        painter.drawText(box, flags,
                         fits ? hint_ : fontMetrics().elidedText(hint_, Qt::ElideRight, qRound(box.width())));
    } else {
        drawContent(target);
    }
    painter.restore();
    QwtPlot::drawItems(&painter, rect, maps);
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
    if (axes_ == Axes::Separate) {
        painter->setPen(QPen(theme().mutedText, 1, Qt::DotLine));
        painter->drawLine(QLineF(cursor_->x(), 0, cursor_->x(), canvas()->height()));
    }
    if (const std::optional<QPointF> mark = cursorMark(valueAt(*cursor_))) {
        drawMark(*painter, {Glyph::Dot, theme().text}, target.place(*mark));
    }
    target.drawTag(readOut(valueAt(*cursor_)), *cursor_ - QPointF(0, 1.5 * fontMetrics().height()),
                   theme().text, theme().panel);
}

} // namespace chatter
