#include "widgets/stability/vibration_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double micro = 1e-6;
constexpr double swingHeadroom = 1.1;

} // namespace

VibrationPlot::VibrationPlot(QWidget* parent) : Plot(tr("Simulated cut"), parent) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setInches(false);
}

void VibrationPlot::setSpans(std::span<const double> times, std::span<const double> lows,
                             std::span<const double> highs) {
    spans_.clear();
    for (std::size_t index = 0; index < times.size(); ++index) {
        if (std::isfinite(highs[index] - lows[index])) {
            spans_.push_back({times[index], lows[index], highs[index]});
        }
    }
    showAxes();
}

void VibrationPlot::setInches(bool inches) {
    unit_ = inches ? tr("µin") : tr("µm");
    unitSize_ = inches ? micro * inch : micro;
    setAxisLabel(QwtAxis::YLeft, tr("Vibration"), unit_);
    showAxes();
    resetView();
}

void VibrationPlot::showAxes() {
    double largest = 0.0;
    for (const Span& span : spans_) {
        largest = std::max({largest, -span.low, span.high});
    }
    if (largest > 0.0) {
        setHome(Qt::Horizontal, {0.0, spans_.back().time});
        setHome(Qt::Vertical, {-swingHeadroom * largest / unitSize_, swingHeadroom * largest / unitSize_});
    }
    replot();
}

bool VibrationPlot::isEmpty() const {
    return spans_.empty();
}

PlotTable VibrationPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("time_s"), QStringLiteral("low_um"), QStringLiteral("high_um")}};
    for (const Span& span : spans_) {
        table.rows.push_back({span.time, span.low / micro, span.high / micro});
    }
    return table;
}

QString VibrationPlot::readOut(QPointF point) const {
    if (isEmpty()) {
        return {};
    }
    const Span span =
        std::ranges::min(spans_, {}, [&](const Span& each) { return std::abs(each.time - point.x()); });
    return tr("%1 s   %2 %3 peak to peak")
        .arg(shortText(span.time, 3), shortText((span.high - span.low) / unitSize_, 3), unit_);
}

void VibrationPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    QPolygonF outline;
    for (const Span& span : spans_) {
        outline.append(canvas.place({span.time, span.high / unitSize_}));
        outline.prepend(canvas.place({span.time, span.low / unitSize_}));
    }
    canvas.painter.setPen(QPen(theme().accent, 1));
    canvas.painter.setBrush(withAlpha(theme().accent, 150));
    canvas.painter.drawPolygon(outline);
}

} // namespace chatter
