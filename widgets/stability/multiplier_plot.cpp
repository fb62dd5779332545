#include "widgets/stability/multiplier_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// The view reaches this far past the unit circle, or past the largest multiplier.
constexpr double circleHeadroom = 1.2;

Symbol markOf(bool growing) {
    return growing ? Symbol{Glyph::Triangle, theme().danger} : Symbol{Glyph::Dot, theme().harmonic};
}

} // namespace

MultiplierPlot::MultiplierPlot(QWidget* parent) : Plot(tr("Multipliers"), parent) {
    setAxes(Axes::Equal);
}

void MultiplierPlot::setMultipliers(std::vector<std::complex<double>> multipliers) {
    multipliers_ = std::move(multipliers);
    const double reach = circleHeadroom * std::max(1.0, isEmpty() ? 0.0 : std::abs(multipliers_.front()));
    setHome(Qt::Horizontal, {-reach, reach});
    setHome(Qt::Vertical, {-reach, reach});
    replot();
}

bool MultiplierPlot::isEmpty() const {
    return multipliers_.empty();
}

PlotTable MultiplierPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("real"), QStringLiteral("imaginary"), QStringLiteral("magnitude")}};
    for (const std::complex<double> multiplier : multipliers_) {
        table.rows.push_back({multiplier.real(), multiplier.imag(), std::abs(multiplier)});
    }
    return table;
}

std::optional<QPointF> MultiplierPlot::cursorMark(QPointF point) const {
    if (isEmpty()) {
        return std::nullopt;
    }
    const std::complex<double> nearest = std::ranges::min(multipliers_, {}, [&](std::complex<double> each) {
        return std::abs(each - std::complex(point.x(), point.y()));
    });
    return QPointF(nearest.real(), nearest.imag());
}

QString MultiplierPlot::readOut(QPointF point) const {
    const QLineF ray({}, cursorMark(point).value_or(point));
    return tr("magnitude %1   %2°")
        .arg(shortText(ray.length(), 4), fixedText(std::atan2(ray.dy(), ray.dx()) / degree));
}

std::vector<LegendEntry> MultiplierPlot::legendEntries() const {
    return {{markOf(false), tr("dies away")}, {markOf(true), tr("grows")}};
}

void MultiplierPlot::drawContent(const Canvas& canvas) const {
    const QPolygonF circle = canvas.arc(1.0, 0.0, twoPi);
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(withAlpha(theme().stableArea, 70));
    canvas.painter.drawPolygon(circle);
    const QPointF origin = canvas.place({});
    const QRectF& rect = canvas.rect;
    canvas.drawCurve(QPolygonF({QPointF(rect.left(), origin.y()), QPointF(rect.right(), origin.y())}),
                     QPen(theme().border, 1));
    canvas.drawCurve(QPolygonF({QPointF(origin.x(), rect.top()), QPointF(origin.x(), rect.bottom())}),
                     QPen(theme().border, 1));
    canvas.drawCurve(circle, QPen(theme().mutedText, 1.2));
    canvas.drawTag(QStringLiteral("−1"), canvas.place({-1.0, 0.0}) + QPointF(-14, 12), Qt::transparent,
                   theme().mutedText);
    canvas.drawTag(QStringLiteral("1"), canvas.place({1.0, 0.0}) + QPointF(10, 12), Qt::transparent,
                   theme().mutedText);
    std::for_each(multipliers_.rbegin(), multipliers_.rend(), [&](std::complex<double> multiplier) {
        if (const QPointF centre = canvas.place({multiplier.real(), multiplier.imag()});
            rect.contains(centre)) {
            drawMark(canvas.painter, markOf(std::abs(multiplier) > 1.0), centre);
        }
    });
}

} // namespace chatter
