#include "widgets/plot/series_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {

SeriesPlot::SeriesPlot(const QString& name, QWidget* parent) : Plot(name, parent) {}

void SeriesPlot::setSeries(const SeriesAxis& across, const SeriesAxis& up, std::vector<Series> series) {
    constexpr double headroom = 0.08;
    const bool newUnits = across.unit != across_.unit || up.unit != up_.unit;
    across_ = across;
    up_ = up;
    series_ = std::move(series);
    setAxisLabel(QwtAxis::XBottom, across.quantity, across.unit);
    setAxisLabel(QwtAxis::YLeft, up.quantity, up.unit);
    QPolygonF all{QPointF()};
    for (const Series& each : series_) {
        all += each.style == Series::Style::Guide ? QPolygonF() : each.points;
    }
    const QRectF bounds = all.boundingRect();
    const double room = bounds.height() > 0.0 ? headroom * bounds.height() : 1.0;
    const bool dotted = std::ranges::count(series_, Series::Style::Dots, &Series::style) > 0;
    setHome(Qt::Horizontal,
            {bounds.left(),
             bounds.width() > 0.0 ? bounds.right() + (dotted ? headroom * bounds.width() : 0.0) : 1.0});
    setHome(Qt::Vertical, {bounds.top() - (bounds.top() < 0.0 ? room : 0.0), bounds.bottom() + room});
    if (newUnits) {
        resetView();
    }
    replot();
}

void SeriesPlot::clear() {
    series_.clear();
    replot();
}

PlotTable SeriesPlot::table() const {
    PlotTable table{.headers = {across_.column}};
    for (const Series& each : series_) {
        if (each.column.isEmpty()) {
            continue;
        }
        const auto column = static_cast<std::size_t>(table.headers.size());
        table.headers << each.column;
        // Series with the same values across share their rows.
        std::size_t row = 0;
        for (const QPointF& point : each.points) {
            row = row < table.rows.size() && table.rows[row].front() == point.x() ? row : table.rows.size();
            if (row == table.rows.size()) {
                table.rows.push_back({point.x()});
            }
            table.rows[row].resize(column, NAN);
            table.rows[row++].push_back(point.y());
        }
    }
    for (std::vector<double>& row : table.rows) {
        row.resize(static_cast<std::size_t>(table.headers.size()), NAN);
    }
    return table;
}

QString SeriesPlot::readOut(QPointF point) const {
    QStringList lines;
    for (const Series& each : series_) {
        if (each.style != Series::Style::Guide && !each.column.isEmpty() && !each.points.isEmpty()) {
            const QPointF nearest =
                std::ranges::min(each.points, {}, [&](QPointF own) { return std::abs(own.x() - point.x()); });
            lines << QStringLiteral("%1 %2   %3 %4 %5")
                         .arg(shortText(nearest.x(), 4), across_.unit, each.name, shortText(nearest.y(), 4),
                              up_.unit);
        }
    }
    return lines.join(u'\n');
}

std::vector<LegendEntry> SeriesPlot::legendEntries() const {
    std::vector<LegendEntry> entries;
    for (const Series& each : series_) {
        if (each.style != Series::Style::Guide && !each.name.isEmpty()) {
            entries.push_back(
                {{each.style == Series::Style::Dots ? Glyph::Circle : Glyph::Line, seriesColour(each.colour)},
                 each.name});
        }
    }
    return entries;
}

void SeriesPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    for (const Series& each : series_) {
        QPolygonF placed;
        for (const QPointF& point : each.points) {
            placed << canvas.place(point);
        }
        if (each.style == Series::Style::Line) {
            canvas.drawCurve(placed, QPen(seriesColour(each.colour), 1.8));
        } else if (each.style == Series::Style::Dots) {
            for (const QPointF& point : placed) {
                drawMark(canvas.painter, {Glyph::Circle, seriesColour(each.colour)}, point);
            }
        } else {
            canvas.drawCurve(placed, QPen(theme().mutedText, 1));
        }
    }
}

} // namespace chatter
