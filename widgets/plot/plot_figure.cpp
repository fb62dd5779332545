// How a plot is laid out in a figure. Qwt's renderer takes its measures from the screen, which a figure must
// not.
#include "widgets/look/theme.h"
#include "widgets/plot/plot.h"

#include <QPainter>
#include <qwt_color_map.h>
#include <qwt_scale_draw.h>
#include <qwt_scale_engine.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

#include <algorithm>

namespace chatter {
namespace {

// In the figure's units, of which a letter is 12 high.
constexpr double figureGap = 5.0;
constexpr double tickLength = 4.0;
constexpr double colourBarWidth = 10.0;

QFont resized(QFont font, int size, bool bold = false) {
    font.setPixelSize(size);
    font.setBold(bold);
    return font;
}

/// Words at the top or the bottom of a figure.
struct TextBlock {
    QString text;
    QFont font;
    int flags = 0;
    QRectF place;

    void draw(QPainter& painter, const QColor& colour) const {
        painter.save();
        painter.setFont(font);
        painter.setPen(colour);
        painter.drawText(place, flags, text);
        painter.restore();
    }
};

/// Takes its room off that side of `room`, a quarter of it at the most.
TextBlock takeBlock(QRectF& room, const QString& text, const QFont& font, Qt::AlignmentFlag side) {
    TextBlock block{text, font, static_cast<int>(side) | Qt::AlignLeft | Qt::TextWordWrap, room};
    const QFontMetricsF metrics(font);
    const auto height = [&] { return metrics.boundingRect(room, block.flags, block.text).height(); };
    while (block.text.size() > 2 && height() > std::max(room.height() / 4.0, 1.5 * metrics.height())) {
        block.text = block.text.left(block.text.size() * 19 / 20 - 1) + u'…';
    }
    const double taken = text.isEmpty() ? 0.0 : height() + figureGap;
    room.adjust(0, side == Qt::AlignTop ? taken : 0, 0, side == Qt::AlignTop ? 0 : -taken);
    return block;
}

void drawUpright(QPainter& painter, QPointF centre, const QString& text) {
    painter.save();
    painter.translate(centre);
    painter.rotate(-90.0);
    painter.drawText(QRectF(-1.0, -1.0, 2.0, 2.0), Qt::AlignCenter | Qt::TextDontClip, text);
    painter.restore();
}

} // namespace

QwtScaleDiv Plot::figureScale(int axis, double length) const {
    constexpr double roomAcross = 55.0;
    constexpr double roomUp = 24.0;
    if (axis == QwtAxis::YRight) {
        return axisScaleDiv(axis);
    }
    const bool across = axis == QwtAxis::XBottom;
    const QwtInterval shown = view(across ? Qt::Horizontal : Qt::Vertical);
    return axisScaleEngine(axis)->divideScale(
        shown.minValue(), shown.maxValue(),
        std::clamp(static_cast<int>(length / (across ? roomAcross : roomUp)), 2, 10), 0);
}

QString Plot::figureLabel(int axis, const QFontMetricsF& metrics, double length) const {
    const QStringList& choices = labels_.at(static_cast<std::size_t>(axis));
    const auto fitting = std::ranges::find_if(
        choices, [&](const QString& each) { return metrics.horizontalAdvance(each) <= length; });
    return fitting == choices.end() ? choices.value(choices.size() - 1) : *fitting;
}

double Plot::figureExtent(int axis, const QFontMetricsF& metrics, double length) const {
    if (!isAxisVisible(axis)) {
        return 0.0;
    }
    double numbers = axis == QwtAxis::XBottom ? metrics.height() : 0.0;
    for (const double tick : figureScale(axis, length).ticks(QwtScaleDiv::MajorTick)) {
        numbers = std::max(numbers, axis == QwtAxis::XBottom
                                        ? 0.0
                                        : metrics.horizontalAdvance(axisScaleDraw(axis)->label(tick).text()));
    }
    return tickLength + figureGap + numbers +
           (figureLabel(axis, metrics, length).isEmpty() ? 0.0 : metrics.height() + 2.0) +
           (axis == QwtAxis::YRight ? 2.0 * figureGap + colourBarWidth : 0.0);
}

void Plot::drawFigureAxis(QPainter& painter, int axis, const QwtScaleMap& map, const QRectF& beside) const {
    const QFontMetricsF metrics(painter.font());
    const bool across = axis == QwtAxis::XBottom;
    const double outward = axis == QwtAxis::YLeft ? -1.0 : 1.0;
    const double length = across ? beside.width() : beside.height();
    const double upright = axis == QwtAxis::YLeft ? beside.left() : beside.right();
    const double edge = across ? beside.bottom() : upright;
    const auto at = [&](double along, double out) {
        return across ? QPointF(along, edge + out) : QPointF(edge + outward * out, along);
    };
    const Qt::Alignment towards = outward < 0.0 ? Qt::AlignRight : Qt::AlignLeft;
    const Qt::Alignment side = across ? Qt::AlignHCenter | Qt::AlignTop : Qt::AlignVCenter | towards;
    for (const double tick : figureScale(axis, length).ticks(QwtScaleDiv::MajorTick)) {
        painter.drawLine(at(map.transform(tick), 0.0), at(map.transform(tick), tickLength));
        painter.drawText(QRectF(at(map.transform(tick), tickLength + 2.0), QSizeF(0.01, 0.01)),
                         static_cast<int>(side) | Qt::TextDontClip, axisScaleDraw(axis)->label(tick).text());
    }
    const double out = figureExtent(axis, metrics, length) - metrics.height() / 2.0 -
                       (axis == QwtAxis::YRight ? 2.0 * figureGap + colourBarWidth : 0.0);
    if (const QString label = figureLabel(axis, metrics, length); across) {
        painter.drawText(QRectF(at(beside.center().x(), out), QSizeF(0.01, 0.01)),
                         Qt::AlignCenter | Qt::TextDontClip, label);
    } else {
        drawUpright(painter, at(beside.center().y(), out), label);
    }
}

void Plot::drawFigureColourBar(QPainter& painter, const QRectF& beside) const {
    constexpr int strips = 128;
    const QwtScaleWidget& scale = *axisWidget(QwtAxis::YRight);
    const QwtInterval range = scale.colorBarInterval();
    const QRectF bar(beside.right() + 2.0 * figureGap, beside.top(), colourBarWidth, beside.height());
    for (int strip = 0; strip < strips; ++strip) {
        const double value = std::lerp(range.minValue(), range.maxValue(), (strip + 0.5) / strips);
        painter.fillRect(bar.adjusted(0, 0, 0, -bar.height() * strip / strips),
                         QColor(scale.colorMap()->rgb(range, value)));
    }
    painter.drawRect(bar);
    QwtScaleMap map;
    map.setScaleInterval(range.minValue(), range.maxValue());
    map.setPaintInterval(bar.bottom(), bar.top());
    drawFigureAxis(painter, QwtAxis::YRight, map, bar);
}

void Plot::drawFigure(QPainter& painter, const QRectF& page, const QString& heading,
                      const QString& caption) const {
    const QFont font = painter.font();
    const QFontMetricsF metrics(font);
    const QRectF whole = page.adjusted(figureGap, figureGap, -figureGap, -figureGap);
    Legend legend;
    legend.setFont(font);
    legend.setEntries(isEmpty() ? std::vector<LegendEntry>() : legendEntries());
    const double legendHeight = legend.heightForWidth(static_cast<int>(whole.width()));
    QRectF room = whole;
    const TextBlock above = takeBlock(room, heading, resized(font, font.pixelSize() + 2, true), Qt::AlignTop);
    const TextBlock below = takeBlock(room, caption, resized(font, font.pixelSize() - 3), Qt::AlignBottom);
    QRectF rect = room.adjusted(0, legendHeight + metrics.height() / 2.0, 0,
                                -figureExtent(QwtAxis::XBottom, metrics, room.width()));
    rect.adjust(
        figureExtent(QwtAxis::YLeft, metrics, rect.height()), 0,
        -std::max(figureExtent(QwtAxis::YRight, metrics, rect.height()), 3.0 * metrics.averageCharWidth()),
        0);
    std::array<QwtScaleMap, QwtAxis::AxisPositions> maps;
    for (const int axis : {QwtAxis::XBottom, QwtAxis::YLeft}) {
        QwtScaleMap& map = maps.at(static_cast<std::size_t>(axis));
        const bool across = axis == QwtAxis::XBottom;
        const QwtInterval shown = view(across ? Qt::Horizontal : Qt::Vertical);
        map.setTransformation(axisScaleEngine(axis)->transformation());
        map.setScaleInterval(shown.minValue(), shown.maxValue());
        map.setPaintInterval(across ? rect.left() : rect.bottom(), across ? rect.right() : rect.top());
    }
    painter.fillRect(page, theme().panel);
    drawOn(painter, rect, maps.data(), true);
    // Over whatever has spilt from the canvas, since SVG is written without clipping.
    for (const QRectF& border : {QRectF(page.topLeft(), QPointF(page.right(), rect.top())),
                                 QRectF(QPointF(page.left(), rect.bottom()), page.bottomRight()),
                                 QRectF(page.topLeft(), QPointF(rect.left(), page.bottom())),
                                 QRectF(QPointF(rect.right(), page.top()), page.bottomRight())}) {
        painter.fillRect(border, theme().panel);
    }
    above.draw(painter, theme().text);
    below.draw(painter, theme().mutedText);
    legend.renderLegend(&painter, {room.left(), room.top(), room.width(), legendHeight}, false);
    painter.setPen(QPen(theme().text, 0.8));
    painter.setBrush(Qt::NoBrush);
    if (axes_ != Axes::Equal) {
        painter.drawRect(rect);
    }
    for (const int axis : {QwtAxis::XBottom, QwtAxis::YLeft}) {
        if (isAxisVisible(axis)) {
            drawFigureAxis(painter, axis, maps.at(static_cast<std::size_t>(axis)), rect);
        }
    }
    if (isAxisVisible(QwtAxis::YRight)) {
        drawFigureColourBar(painter, rect);
    }
}

} // namespace chatter
