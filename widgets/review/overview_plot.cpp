#include "widgets/review/overview_plot.h"

#include "core/review/marking.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"
#include "widgets/review/review_text.h"

#include <QCoreApplication>
#include <QMouseEvent>
#include <QPainter>
#include <QTextDocument>
#include <QToolTip>

#include <algorithm>

namespace chatter {
namespace {

constexpr qsizetype longestReadOut = 80;

/// Wide enough to be seen, however short.
QRectF zoneOf(const Canvas& canvas, double from, double to) {
    constexpr double thinnest = 3.0;
    const double left = canvas.x.transform(from);
    return {left, canvas.rect.top(), std::max(canvas.x.transform(to) - left, thinnest), canvas.rect.height()};
}

QColor colourOf(const Mark& mark) {
    if (!mark.label) {
        return theme().neutral.darker();
    }
    return std::array{theme().good, theme().danger, theme().neutral}.at(
        static_cast<std::size_t>(*mark.label));
}

} // namespace

OverviewPlot::OverviewPlot(const Scene& scene, Plot& detail)
    : ScenePlot(tr("Whole run"), scene), detail_(detail) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setAxisVisible(QwtAxis::YLeft, false);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Maximum);
    canvas()->setCursor(Qt::PointingHandCursor);
    connect(&detail, &Plot::viewChanged, canvas(), qOverload<>(&QWidget::update));
    OverviewPlot::refresh();
}

void OverviewPlot::setEvents(std::vector<Episode> episodes, std::span<const Mark> marks) {
    episodes_ = std::move(episodes);
    marks_ = joinedMarks(marks);
    replot();
}

void OverviewPlot::refresh() {
    followTime();
    QwtInterval extent;
    for (const EnvelopePoint& point : traces().envelope) {
        extent |= QwtInterval(point.low, point.high);
    }
    setHome(Qt::Vertical, extent);
    replot();
}

PlotTable OverviewPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("start_s"), QStringLiteral("end_s"), QStringLiteral("chatter_hz")}};
    for (const Episode& episode : episodes_) {
        table.rows.push_back({episode.start, episode.end, episode.chatterHz.value_or(NAN)});
    }
    return table;
}

bool OverviewPlot::isEmpty() const {
    return traces().envelope.empty();
}

QString OverviewPlot::readOut(QPointF point) const {
    QString text = tr("%1 s").arg(fixedText(point.x(), 1));
    for (const Mark& mark : marks_) {
        if (QwtInterval(mark.from, mark.to).contains(point.x())) {
            text += QStringLiteral("   ") + markText(mark);
        }
    }
    return text.size() > longestReadOut ? text.left(longestReadOut) + u'…' : text;
}

QSize OverviewPlot::sizeHint() const {
    return {Plot::sizeHint().width(), 13 * fontMetrics().height() / 2};
}

std::vector<LegendEntry> OverviewPlot::legendEntries() const {
    std::vector<LegendEntry> entries;
    if (!episodes_.empty()) {
        entries.push_back({{Glyph::Patch, withAlpha(theme().danger, 110)}, tr("episode")});
    }
    if (!traces().gaps.empty()) {
        entries.push_back({{Glyph::Patch, theme().caution}, tr("lost data")});
    }
    if (!traces().leftOut.empty()) {
        entries.push_back({{Glyph::Patch, leftOutGrey}, tr("left out on purpose")});
    }
    return entries;
}

void OverviewPlot::drawContent(const Canvas& canvas) const {
    for (const EnvelopePoint& point : traces().envelope) {
        canvas.painter.fillRect(QRectF(canvas.place({point.time, point.high}),
                                       canvas.place({point.time + traces().envelopeStep, point.low}))
                                    .adjusted(0, -0.5, 0.5, 0.5),
                                theme().mutedText);
    }
    for (const Episode& episode : episodes_) {
        canvas.painter.fillRect(zoneOf(canvas, episode.start, episode.end), withAlpha(theme().danger, 110));
    }
    drawGaps(canvas);
    const QwtInterval shown = detail_.view(Qt::Horizontal);
    for (const TimeSpan& outside : {TimeSpan{0.0, shown.minValue()}, {shown.maxValue(), traces().now}}) {
        if (outside.end > outside.start) {
            canvas.painter.fillRect(zoneOf(canvas, outside.start, outside.end),
                                    withAlpha(theme().panel, 110));
        }
    }
    drawMarks(canvas);
    if (shown.minValue() > 0.0 || shown.maxValue() < traces().now) {
        canvas.painter.setPen(QPen(theme().accent, 2));
        canvas.painter.setBrush(Qt::NoBrush);
        canvas.painter.drawRect(zoneOf(canvas, shown.minValue(), shown.maxValue()).adjusted(1, 1, -1, -1));
    }
}

void OverviewPlot::drawMarks(const Canvas& canvas) const {
    const QFontMetrics metrics = canvas.painter.fontMetrics();
    canvas.painter.setPen(Qt::white);
    for (const Mark& mark : marks_) {
        QRectF zone = zoneOf(canvas, mark.from, mark.to);
        // Notes go along the top, where they hide no label.
        const double height = metrics.height() + 2;
        zone = {zone.left(), mark.label ? zone.bottom() - height : zone.top(), zone.width(), height};
        canvas.painter.fillRect(zone, colourOf(mark));
        canvas.painter.drawText(zone, Qt::AlignCenter,
                                metrics.elidedText(markText(mark), Qt::ElideRight, qRound(zone.width()) - 4));
    }
}

bool OverviewPlot::eventFilter(QObject* watched, QEvent* event) {
    const QwtInterval shown = detail_.view(Qt::Horizontal);
    const auto centreOn = [&](QPointF position, double width) {
        const double time = valueAt(position).x();
        detail_.setView(Qt::Horizontal, {time - width / 2, time + width / 2});
    };
    const auto zoneHolds = [&](const Mark& mark, QPointF position) {
        const QPointF slack(3.0, 0.0);
        return valueAt(position + slack).x() >= mark.from && valueAt(position - slack).x() <= mark.to;
    };
    switch (watched == canvas() ? event->type() : QEvent::None) {
    case QEvent::Wheel: {
        const auto& wheel = static_cast<const QWheelEvent&>(*event);
        centreOn(wheel.position(), shown.width() * std::exp2(-wheel.angleDelta().y() / 360.0));
        return true;
    }
    case QEvent::MouseButtonPress:
    case QEvent::MouseMove:
        if (const auto& mouse = static_cast<const QMouseEvent&>(*event);
            mouse.buttons().testFlag(Qt::LeftButton)) {
            centreOn(mouse.position(), shown.width());
        }
        break;
    case QEvent::ToolTip: {
        // The read-out and the strips have room for only the start of a note.
        const auto& help = static_cast<const QHelpEvent&>(*event);
        QString notes;
        for (const Mark& mark : marks_) {
            if (!mark.note.empty() && zoneHolds(mark, help.pos())) {
                notes += Qt::convertFromPlainText(QString::fromStdString(mark.note), Qt::WhiteSpaceNormal);
            }
        }
        QToolTip::showText(help.globalPos(), notes, canvas());
        return true;
    }
    case QEvent::MouseButtonDblClick:
        detail_.resetView();
        break;
    default:
        break;
    }
    return ScenePlot::eventFilter(watched, event);
}

void OverviewPlot::keyPressEvent(QKeyEvent* event) {
    QCoreApplication::sendEvent(&detail_, event);
}

} // namespace chatter
