#include "widgets/signal/waveform_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// In pixels. Strips that merely touch can round apart, which leaves a hairline that looks like lost data.
constexpr double stripOverlap = 0.01;

auto pointsIn(const std::deque<EnvelopePoint>& envelope, const QwtInterval& span) {
    return std::ranges::subrange(
        std::ranges::lower_bound(envelope, span.minValue(), {}, &EnvelopePoint::time),
        std::ranges::upper_bound(envelope, span.maxValue(), {}, &EnvelopePoint::time));
}

/// Joined by lines, and as dots where there is room for them.
void drawSamples(const Canvas& canvas, const auto& samples, double step) {
    constexpr double dotRadius = 2.5;
    const bool dots = canvas.x.transform(step) - canvas.x.transform(0.0) > 3 * dotRadius;
    canvas.painter.save();
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    canvas.painter.setPen(QPen(theme().accent, 0));
    canvas.painter.setBrush(theme().accent);
    const EnvelopePoint* before = nullptr;
    for (const EnvelopePoint& sample : samples) {
        const QPointF here = canvas.place({sample.time, sample.low});
        if (before != nullptr && sample.time - before->time < 1.5 * step) {
            canvas.painter.drawLine(canvas.place({before->time, before->low}), here);
        }
        if (dots) {
            canvas.painter.drawEllipse(here, dotRadius, dotRadius);
        }
        before = &sample;
    }
    canvas.painter.restore();
}

} // namespace

WaveformPlot::WaveformPlot(const Scene& scene) : ScenePlot(tr("Waveform"), scene) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    WaveformPlot::refresh();
}

void WaveformPlot::refresh() {
    followTime();
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const EnvelopePoint& point : pointsIn(traces().envelope, view(Qt::Horizontal))) {
        low = std::min(low, point.low);
        high = std::max(high, point.high);
    }
    if (high > low) {
        // In steps, so that the axis rests between changes.
        const double step = std::exp2(std::floor(std::log2((high - low) / 4)));
        setHome(Qt::Vertical, {std::floor(low / step) * step, std::ceil(high / step) * step});
    } else {
        const double level = high == low ? low : 0.0;
        setHome(Qt::Vertical, {level - 1.0, level + 1.0});
    }
    setAxisLabel(QwtAxis::YLeft, tr("Signal"), scene().unit);
    replot();
}

PlotTable WaveformPlot::table() const {
    const QString unit = scene().unit.isEmpty() ? QString() : QStringLiteral(" (%1)").arg(scene().unit);
    PlotTable table{
        .headers = {QStringLiteral("time_s"), QStringLiteral("min") + unit, QStringLiteral("max") + unit}};
    for (const EnvelopePoint& point : pointsIn(traces().envelope, view(Qt::Horizontal))) {
        table.rows.push_back({point.time, point.low, point.high});
    }
    return table;
}

bool WaveformPlot::isEmpty() const {
    return traces().envelope.empty();
}

QString WaveformPlot::readOut(QPointF point) const {
    const int decimals =
        std::max(3, 3 - static_cast<int>(std::ceil(std::log10(view(Qt::Horizontal).width()))));
    return tr("%1 s   %2 %3")
        .arg(fixedText(point.x(), decimals), shortText(point.y(), 3), scene().unit)
        .trimmed();
}

void WaveformPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    const QwtInterval span = view(Qt::Horizontal);
    const double step = traces().envelopeStep;
    if (scene().storedRateHz && step * *scene().storedRateHz < 1.5 &&
        step / span.width() * canvas.rect.width() > 2.0) {
        drawSamples(canvas, pointsIn(traces().envelope, {span.minValue() - step, span.maxValue() + step}),
                    step);
        drawGaps(canvas);
        return;
    }
    // Strips are fixed in time, not on the screen, so that the shape does not shimmer as it scrolls.
    const double stripSeconds = std::max(span.width() / canvas.pixels(canvas.rect.width()), step);
    const auto points = pointsIn(traces().envelope, {span.minValue() - step, span.maxValue()});
    QList<QRectF> strips;
    std::optional<EnvelopePoint> before;
    for (auto point = points.begin(); point != points.end();) {
        const double start = std::floor((point->time + step / 2) / stripSeconds) * stripSeconds;
        EnvelopePoint strip = *point;
        // Reaching the point before makes a slow signal a line and not a row of dots.
        if (before && point->time - before->time < 1.5 * step) {
            strip.low = std::min(strip.low, before->high);
            strip.high = std::max(strip.high, before->low);
        }
        do {
            strip.low = std::min(strip.low, point->low);
            strip.high = std::max(strip.high, point->high);
            before = *point++;
        } while (point != points.end() && point->time + step / 2 < start + stripSeconds);
        strips << QRectF(
            QPointF(canvas.x.transform(start), canvas.y.transform(strip.high) - 0.5),
            QPointF(canvas.x.transform(start + stripSeconds), canvas.y.transform(strip.low) + 0.5));
    }
    for (const QRectF& strip : std::as_const(strips)) {
        canvas.painter.fillRect(strip.adjusted(0, 0, stripOverlap, 0), theme().accent);
    }
    drawGaps(canvas);
}

} // namespace chatter
