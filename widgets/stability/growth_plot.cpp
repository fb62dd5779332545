#include "widgets/stability/growth_plot.h"

#include "widgets/label_text.h"
#include "widgets/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace chatter {
namespace {

constexpr double decibelsPerNeper = 20.0 / std::numbers::ln10;
/// So that a level curve looks level.
constexpr double leastHeadroomDb = 1.0;

} // namespace

GrowthPlot::GrowthPlot(QWidget* parent) : Plot(tr("Simulated growth"), parent) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setAxisLabel(QwtAxis::YLeft, tr("Envelope"), tr("dB"));
}

void GrowthPlot::setCurve(const GrowthCurve& curve) {
    growthRate_ = curve.growthRate;
    levels_.clear();
    double first = 0.0;
    for (std::size_t index = 0; index < std::min(curve.times.size(), curve.amplitudes.size()); ++index) {
        if (const double amplitude = curve.amplitudes[index]; amplitude > 0.0 && std::isfinite(amplitude)) {
            first = levels_.isEmpty() ? amplitude : first;
            levels_ << QPointF(curve.times[index], decibelsPerNeper * std::log(amplitude / first));
        }
    }
    if (!isEmpty()) {
        const QRectF bounds = levels_.boundingRect();
        const double headroom = std::max(leastHeadroomDb, 0.12 * bounds.height());
        setHome(Qt::Horizontal, {0.0, bounds.right()});
        setHome(Qt::Vertical, {bounds.top() - headroom, bounds.bottom() + headroom});
    }
    replot();
}

bool GrowthPlot::isEmpty() const {
    return levels_.size() < 2;
}

PlotTable GrowthPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("time_s"), QStringLiteral("envelope_db")}};
    for (const QPointF level : levels_) {
        table.rows.push_back({level.x(), level.y()});
    }
    return table;
}

QString GrowthPlot::readOut(QPointF point) const {
    if (isEmpty()) {
        return {};
    }
    const QPointF level = std::ranges::min(levels_, {}, [&](QPointF at) { return std::abs(at.x() - point.x()); });
    return tr("%1 s   %2 dB").arg(shortText(level.x(), 3), fixedText(level.y(), 1));
}

std::vector<LegendEntry> GrowthPlot::legendEntries() const {
    if (!growthRate_) {
        return {};
    }
    return {{{Glyph::Line, theme().second}, tr("fit %1 /s").arg(shortText(*growthRate_, 3))}};
}

void GrowthPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    QPolygonF curve;
    for (const QPointF level : levels_) {
        curve << canvas.place(level);
    }
    canvas.drawCurve(curve, QPen(theme().accent, 1.8));
    if (growthRate_) {
        const QList<QPointF> later = levels_.sliced(levels_.size() / 2);
        const QPointF middle = std::accumulate(later.begin(), later.end(), QPointF()) / static_cast<double>(later.size());
        const auto onFit = [&](double time) {
            return canvas.place({time, middle.y() + decibelsPerNeper * *growthRate_ * (time - middle.x())});
        };
        canvas.drawCurve(QPolygonF({onFit(0.0), onFit(levels_.back().x())}), QPen(theme().second, 1.5, Qt::DashLine));
    }
}

} // namespace chatter
