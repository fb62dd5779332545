#include "widgets/stability/wheel_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Of the largest wave, on a wheel of radius 1.
constexpr double waveHeight = 0.24;

double angleOf(std::size_t index, const std::vector<double>& values) {
    return twoPi * static_cast<double>(index) / static_cast<double>(values.size());
}

double valueAtAngle(const std::vector<double>& values, double angle) {
    const auto index =
        static_cast<std::size_t>(std::lround(angle / twoPi * static_cast<double>(values.size())));
    return values.empty() ? std::nan("") : values[index % values.size()];
}

QPolygonF outline(const Canvas& canvas, const std::vector<double>& values) {
    QPolygonF curve;
    for (std::size_t index = 0; !values.empty() && index <= values.size(); ++index) {
        const double angle = angleOf(index, values);
        const double radius = 1.0 + waveHeight * values[index % values.size()];
        curve << canvas.place(radius * QPointF(std::cos(angle), std::sin(angle)));
    }
    return curve;
}

} // namespace

WheelPlot::WheelPlot(QWidget* parent) : Plot(tr("Wheel"), parent) {
    setAxes(Axes::Equal);
    constexpr double reach = 1.05 + waveHeight;
    setHome(Qt::Horizontal, {-reach, reach});
    setHome(Qt::Vertical, {-reach, reach});
}

void WheelPlot::setRevolutions(std::vector<double> before, std::vector<double> last,
                               std::optional<int> waves) {
    before_ = std::move(before);
    last_ = std::move(last);
    waves_ = waves;
    double largest = std::numeric_limits<double>::min();
    for (const std::vector<double>* values : {&before_, &last_}) {
        for (const double value : *values) {
            largest = std::max(largest, std::abs(value));
        }
    }
    for (std::vector<double>* values : {&before_, &last_}) {
        for (double& value : *values) {
            value /= largest;
        }
    }
    replot();
}

bool WheelPlot::isEmpty() const {
    return last_.empty();
}

PlotTable WheelPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("angle_deg"), QStringLiteral("revolution_before"),
                                QStringLiteral("last_revolution")}};
    for (std::size_t index = 0; index < last_.size(); ++index) {
        const double angle = angleOf(index, last_);
        table.rows.push_back({angle / degree, valueAtAngle(before_, angle), last_[index]});
    }
    return table;
}

QString WheelPlot::readOut(QPointF point) const {
    const double angle = pi + std::atan2(-point.y(), -point.x());
    return tr("%1°   %2 % of the peak")
        .arg(fixedText(angle / degree), fixedText(valueAtAngle(last_, angle) / percent));
}

std::vector<LegendEntry> WheelPlot::legendEntries() const {
    return {{{Glyph::Line, theme().accent}, tr("last turn")}, {{Glyph::Line, theme().second}, tr("before")}};
}

void WheelPlot::drawContent(const Canvas& canvas) const {
    const QPointF centre = canvas.place({});
    const double radius = canvas.x.transform(1.0) - centre.x();
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    canvas.painter.setPen(theme().border);
    canvas.painter.setBrush(theme().grid);
    canvas.painter.drawEllipse(centre, radius, radius);
    canvas.painter.setBrush(theme().panel);
    canvas.painter.drawEllipse(centre, 0.55 * radius, 0.55 * radius);
    canvas.drawCurve(outline(canvas, last_), QPen(theme().accent, 2.0));
    // Dashed and on top: slow waves move less than a pixel in a revolution.
    canvas.drawCurve(outline(canvas, before_), QPen(theme().second, 1.3, Qt::DashLine, Qt::FlatCap));
    if (waves_) {
        canvas.painter.setPen(theme().text);
        canvas.painter.drawText(QRectF(centre, QSizeF(0, 0)), Qt::AlignCenter | Qt::TextDontClip,
                                *waves_ == 1 ? tr("1\nwave") : tr("%1\nwaves").arg(*waves_));
    }
}

} // namespace chatter
