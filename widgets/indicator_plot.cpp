#include "widgets/indicator_plot.h"

#include "widgets/label_text.h"
#include "widgets/state_look.h"
#include "widgets/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// Full chatter is many times the limit; what matters is the approach to it. Higher values ride the top.
constexpr double highestShown = 3.0;
/// The room beneath zero for the ribbon.
constexpr double lowestShown = -0.9;

} // namespace

IndicatorPlot::IndicatorPlot(const Scene& scene) : ScenePlot(tr("Chatter indicator"), scene) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setAxisLabel(QwtAxis::YLeft, tr("× limit"), {});
    setHome(Qt::Vertical, {lowestShown, highestShown});
    IndicatorPlot::refresh();
}

void IndicatorPlot::refresh() {
    followTime();
    replot();
}

PlotTable IndicatorPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("time_s"), QStringLiteral("indicator"), QStringLiteral("chatter")}};
    for (const IndicatorPoint& point : traces().indicator) {
        if (view(Qt::Horizontal).contains(point.time)) {
            table.rows.push_back({point.time, point.value, point.state == CutState::Chatter ? 1.0 : 0.0});
        }
    }
    return table;
}

bool IndicatorPlot::isEmpty() const {
    return traces().indicator.empty();
}

QString IndicatorPlot::readOut(QPointF point) const {
    const auto found = std::ranges::upper_bound(traces().indicator, point.x(), {}, &IndicatorPoint::time);
    const IndicatorPoint& last = found == traces().indicator.begin() ? *found : *(found - 1);
    return tr("%1 s   %2 × limit   %3")
        .arg(fixedText(last.time, 2), fixedText(last.value, 2), stateLook(last.state, last.fault).word);
}

void IndicatorPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    drawRibbon(canvas);
    const double limit = canvas.y.transform(1.0);
    canvas.painter.setPen(QPen(theme().danger, 1, Qt::DashLine));
    canvas.painter.drawLine(QLineF(canvas.rect.left(), limit, canvas.rect.right(), limit));

    QList<QLineF> lines;
    std::optional<QPointF> before;
    for (const IndicatorPoint& point : traces().indicator) {
        if (point.state == CutState::Unknown) {
            before.reset();
            continue;
        }
        const QPointF here(canvas.x.transform(point.time),
                           std::max(canvas.y.transform(point.value), canvas.rect.top() + 1));
        if (before && here.x() >= canvas.rect.left() && before->x() <= canvas.rect.right()) {
            lines << QLineF(*before, here);
        }
        before = here;
    }
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    canvas.painter.setPen(QPen(theme().text, 0));
    canvas.painter.drawLines(lines);
    canvas.painter.setRenderHint(QPainter::Antialiasing, false);
    drawGaps(canvas);
}

void IndicatorPlot::drawRibbon(const Canvas& canvas) const {
    const auto& points = traces().indicator;
    const double line = canvas.painter.fontMetrics().height();
    const double height = std::min(line, canvas.rect.height() * -lowestShown / (highestShown - lowestShown));
    for (auto first = points.begin(); first != points.end();) {
        const auto next = std::find_if(first, points.end(), [&](const IndicatorPoint& point) {
            return point.state != first->state || point.fault != first->fault;
        });
        const double end = next == points.end() ? traces().now : next->time;
        const QRectF stretch = QRectF(QPointF(canvas.x.transform(first->time), canvas.rect.bottom() - height),
                                      QPointF(canvas.x.transform(end), canvas.rect.bottom())) &
                               canvas.rect;
        const StateLook look = stateLook(first->state, first->fault);
        canvas.painter.fillRect(stretch, look.fill());
        if (height > 0.8 * line &&
            stretch.width() > canvas.painter.fontMetrics().horizontalAdvance(look.word) + height) {
            canvas.painter.setPen(look.ink());
            canvas.painter.drawText(stretch, Qt::AlignCenter, look.word);
        }
        first = next;
    }
}

} // namespace chatter
