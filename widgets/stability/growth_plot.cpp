#include "widgets/stability/growth_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chatter {
namespace {

constexpr double decibelsPerNeper = 20.0 / std::numbers::ln10;
/// So that a level curve looks level.
constexpr double leastHeadroomDb = 1.0;
/// A line fits if this share of the curve lies in a strip along it, whose height is a share of the curve's.
constexpr double fittingShare = 0.25;
constexpr double stripHeight = 0.1;

/// The level at time 0 of the line of this slope that the curve follows most closely.
std::optional<double> fitStart(const QPolygonF& levels, double growthRate) {
    std::vector<double> starts;
    for (const QPointF level : levels) {
        starts.push_back(level.y() - decibelsPerNeper * growthRate * level.x());
    }
    std::ranges::sort(starts);
    const auto span = static_cast<std::size_t>(fittingShare * static_cast<double>(starts.size()));
    double narrowest = std::max(leastHeadroomDb, stripHeight * levels.boundingRect().height());
    std::optional<double> start;
    for (std::size_t first = 0; first + span < starts.size(); ++first) {
        if (const double height = starts[first + span] - starts[first]; height < narrowest) {
            narrowest = height;
            start = starts[first + span / 2];
        }
    }
    return start;
}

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
    fitStartDb_ = growthRate_ ? fitStart(levels_, *growthRate_) : std::nullopt;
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
    const QPointF level =
        std::ranges::min(levels_, {}, [&](QPointF at) { return std::abs(at.x() - point.x()); });
    return tr("%1 s   %2 dB").arg(shortText(level.x(), 3), fixedText(level.y(), 1));
}

std::vector<LegendEntry> GrowthPlot::legendEntries() const {
    if (!growthRate_) {
        return {};
    }
    const QString rate = shortText(*growthRate_, 3);
    return {fitStartDb_ ? LegendEntry{{Glyph::Line, theme().second}, tr("fit %1 /s").arg(rate)}
                        : LegendEntry{{Glyph::Dot, Qt::transparent}, tr("in the end %1 /s").arg(rate)}};
}

void GrowthPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    QPolygonF curve;
    for (const QPointF level : levels_) {
        curve << canvas.place(level);
    }
    canvas.drawCurve(curve, QPen(theme().accent, 1.8));
    if (growthRate_ && fitStartDb_) {
        const auto onFit = [&](double time) {
            return canvas.place({time, *fitStartDb_ + decibelsPerNeper * *growthRate_ * time});
        };
        canvas.drawCurve(QPolygonF({onFit(0.0), onFit(levels_.back().x())}),
                         QPen(theme().second, 1.5, Qt::DashLine));
    }
}

} // namespace chatter
