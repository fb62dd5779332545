#include "widgets/signal/indicator_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/state_look.h"
#include "widgets/look/theme.h"
#include "widgets/signal/ribbon_plot.h"

#include <QPainter>
#include <qwt_scale_engine.h>

#include <algorithm>

namespace chatter {
namespace {

/// Full chatter is many times the limit; what matters is the approach to it. Higher values ride the top.
constexpr double highestShown = 3.0;
/// The room beneath zero for the ribbon.
constexpr double lowestShown = -0.9;

/// Puts no numbers beside the ribbon.
class ScaleFromZero : public QwtLinearScaleEngine {
public:
    QwtScaleDiv divideScale(double from, double to, int majors, int minors, double step) const override {
        QwtScaleDiv scale = QwtLinearScaleEngine::divideScale(from, to, majors, minors, step);
        QList<double> ticks = scale.ticks(QwtScaleDiv::MajorTick);
        ticks.removeIf([](double tick) { return tick < 0.0; });
        scale.setTicks(QwtScaleDiv::MajorTick, ticks);
        return scale;
    }
};

} // namespace

IndicatorPlot::IndicatorPlot(const Scene& scene) : ScenePlot(tr("Chatter indicator"), scene) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setAxisLabel(QwtAxis::YLeft, tr("× limit"), {});
    setAxisScaleEngine(QwtAxis::YLeft, new ScaleFromZero);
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
    const IndicatorPoint& last = pointAt(traces().indicator, point.x());
    return tr("%1 s   %2 × limit   %3")
        .arg(fixedText(last.time, 2), fixedText(last.value, 2), stateLook(last.state, last.fault).word);
}

void IndicatorPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    const double height =
        std::min<double>(canvas.painter.fontMetrics().height(),
                         canvas.rect.height() * -lowestShown / (highestShown - lowestShown));
    drawRibbon(canvas, traces().indicator, traces().now, canvas.rect.bottom() - height, height);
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

} // namespace chatter
