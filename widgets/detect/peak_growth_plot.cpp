#include "widgets/detect/peak_growth_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

constexpr double cubicCentimetre = 1e-6;
constexpr double growthHeadroom = 1.15;
/// Room to drag the threshold up.
constexpr double overThreshold = 1.5;
/// A distant forecast must not squeeze what has been measured.
constexpr double farthestForecast = 2.0;
constexpr double gripPixels = 7.0;
constexpr int forecastSteps = 24;

} // namespace

PeakGrowthPlot::PeakGrowthPlot(const peak::PeakHistory& history)
    : Plot(tr("Chatter line")), history_(history) {
    setAxisLabel(QwtAxis::YLeft, tr("Peak ratio"), {});
    setAlong(Along::Time);
}

void PeakGrowthPlot::setLevels(double threshold, double rising) {
    threshold_ = threshold;
    rising_ = rising;
    refresh();
}

void PeakGrowthPlot::setAlong(Along along) {
    along_ = along;
    setTickUnit(QwtAxis::XBottom, alongUnit());
    refresh();
    resetView();
}

QString PeakGrowthPlot::alongUnit() const {
    return along_ == Along::Time ? tr("s") : along_ == Along::CubicInches ? tr("in³") : tr("cm³");
}

QPointF PeakGrowthPlot::valueOf(const peak::RatioPoint& point) const {
    const double unit = along_ == Along::CubicInches ? inch * inch * inch : cubicCentimetre;
    return {along_ == Along::Time ? point.time : point.removed / unit, point.ratio};
}

void PeakGrowthPlot::refresh() {
    // The axes hold still under the mouse.
    if (!isEmpty() && !dragging_) {
        const auto& points = history_.points();
        const double start =
            points.size() < peak::PeakHistory::keptPoints ? 0.0 : valueOf(points.front()).x();
        const double width = valueOf(points.back()).x() - start;
        const double wanted = valueOf(history_.forecast(threshold_).value_or(points.back())).x() - start;
        const double highest = std::ranges::max(points, {}, &peak::RatioPoint::ratio).ratio;
        setHome(Qt::Horizontal, {start, start + 1.04 * std::min(wanted, farthestForecast * width)});
        setHome(Qt::Vertical, {0.0, std::max(growthHeadroom * highest, overThreshold * threshold_)});
    }
    replot();
}

bool PeakGrowthPlot::isEmpty() const {
    return history_.points().empty();
}

PlotTable PeakGrowthPlot::table() const {
    const QString along = along_ == Along::Time          ? QStringLiteral("cutting_time_s")
                          : along_ == Along::CubicInches ? QStringLiteral("removed_in3")
                                                         : QStringLiteral("removed_cm3");
    PlotTable table{.headers = {along, QStringLiteral("peak_ratio")}};
    for (const peak::RatioPoint& point : history_.points()) {
        if (const QPointF value = valueOf(point); view(Qt::Horizontal).contains(value.x())) {
            table.rows.push_back({value.x(), value.y()});
        }
    }
    return table;
}

QString PeakGrowthPlot::readOut(QPointF point) const {
    if (isEmpty()) {
        return {};
    }
    const QPointF nearest =
        valueOf(std::ranges::min(history_.points(), {}, [&](const peak::RatioPoint& each) {
            return std::abs(valueOf(each).x() - point.x());
        }));
    return tr("%1 %2   ratio %3").arg(shortText(nearest.x(), 3), alongUnit(), fixedText(nearest.y(), 3));
}

std::vector<LegendEntry> PeakGrowthPlot::legendEntries() const {
    return {{{Glyph::Dot, theme().accent}, tr("measured")},
            {{Glyph::Line, theme().second}, tr("fit")},
            {{Glyph::Line, theme().mutedText}, tr("rising")}};
}

void PeakGrowthPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    const auto drawLevel = [&](double level, const QPen& pen) {
        const double y = canvas.y.transform(level);
        canvas.painter.setPen(pen);
        canvas.painter.drawLine(QLineF(canvas.rect.left(), y, canvas.rect.right(), y));
    };
    drawLevel(rising_, QPen(theme().mutedText, 1, Qt::DashLine));
    drawLevel(threshold_, QPen(theme().danger, 2));

    const std::optional<peak::Growth>& growth = history_.growth();
    QPolygonF fitted;
    std::optional<QPointF> drawn;
    for (peak::RatioPoint point : history_.points()) {
        const QPointF place = canvas.place(valueOf(point));
        if (!drawn || (place - *drawn).manhattanLength() > 2.0) {
            drawMark(canvas.painter, {Glyph::Dot, theme().accent}, place);
            drawn = place;
        }
        if (growth && point.time >= growth->start && point.time <= growth->end) {
            point.ratio = growth->ratioAt(point.time);
            fitted << canvas.place(valueOf(point));
        }
    }
    canvas.drawCurve(fitted, QPen(theme().second, 2));
    if (const std::optional<peak::RatioPoint> reached = history_.forecast(threshold_)) {
        const QPointF from = valueOf(history_.points().back());
        const QPointF to = valueOf(*reached);
        QPolygonF ahead;
        for (int step = 0; step <= forecastSteps; ++step) {
            const double share = static_cast<double>(step) / forecastSteps;
            ahead << canvas.place(
                {std::lerp(from.x(), to.x(), share), from.y() * std::pow(to.y() / from.y(), share)});
        }
        canvas.drawCurve(ahead, QPen(theme().second, 1.5, Qt::DashLine));
    }
    canvas.drawTag(tr("↕ chatter from %1").arg(shortText(threshold_, 3)),
                   {canvas.rect.left(), canvas.y.transform(threshold_)}, theme().danger, Qt::white);
}

bool PeakGrowthPlot::followDrag(const QMouseEvent& event) {
    const bool onLine =
        !isEmpty() && std::abs(event.position().y() - transform(QwtAxis::YLeft, threshold_)) <= gripPixels;
    if (event.type() == QEvent::MouseButtonPress) {
        dragging_ = onLine && event.button() == Qt::LeftButton;
        return dragging_;
    }
    if (!dragging_) {
        canvas()->setCursor(onLine ? Qt::SizeVerCursor : Qt::CrossCursor);
        return false;
    }
    if (event.type() == QEvent::MouseButtonRelease) {
        dragging_ = false;
        refresh();
    } else {
        constexpr double steps = 1000.0;
        const double wanted = std::min(valueAt(event.position()).y(), view(Qt::Vertical).maxValue());
        Q_EMIT thresholdDragged(std::round(wanted * steps) / steps);
    }
    return true;
}

bool PeakGrowthPlot::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    const bool mouse =
        type == QEvent::MouseButtonPress || type == QEvent::MouseMove || type == QEvent::MouseButtonRelease;
    return (watched == canvas() && mouse && followDrag(static_cast<const QMouseEvent&>(*event))) ||
           Plot::eventFilter(watched, event);
}

} // namespace chatter
