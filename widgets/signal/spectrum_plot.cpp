#include "widgets/signal/spectrum_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

namespace chatter {
namespace {

constexpr double depthDb = 70.0;
/// Room above the loudest line for the labels.
constexpr double headroomDb = 15.0;
/// Marks closer than this, in pixels, would only be a smear.
constexpr double closestMarks = 3.0;

} // namespace

SpectrumPlot::SpectrumPlot(const Scene& scene) : ScenePlot(tr("Spectrum"), scene) {
    setAxisLabel(QwtAxis::XBottom, tr("Frequency"), tr("Hz"));
    SpectrumPlot::refresh();
}

void SpectrumPlot::refresh() {
    spectrum_ = meanSpectrum(traces().columns, scene().moment);
    followFrequency(Qt::Horizontal);
    const QwtInterval range = levels(depthDb);
    setHome(Qt::Vertical, {range.minValue(), range.maxValue() + headroomDb});
    setReach(Qt::Vertical, levels(2 * depthDb));
    setAxisLabel(QwtAxis::YLeft, tr("Level"), levelUnit());
    setSubtitle(scene().ended && !isEmpty() ? tr("at %1 s").arg(fixedText(scene().moment, 1)) : QString());
    replot();
}

PlotTable SpectrumPlot::table() const {
    PlotTable table{
        .headers = {QStringLiteral("frequency_hz"), QStringLiteral("level (%1)").arg(levelUnit())}};
    for (std::size_t bin = 0; bin < spectrum_.amplitudes.size(); ++bin) {
        const double hz = static_cast<double>(bin) * spectrum_.binHz;
        if (view(Qt::Horizontal).contains(hz)) {
            table.rows.push_back({hz, decibels(spectrum_.amplitudes[bin])});
        }
    }
    return table;
}

bool SpectrumPlot::isEmpty() const {
    return spectrum_.amplitudes.empty();
}

QString SpectrumPlot::readOut(QPointF point) const {
    const double reachHz = view(Qt::Horizontal).width() / canvas()->width();
    const double level = decibels(spectrum_.peakBetween(point.x() - reachHz, point.x() + reachHz));
    QString text = tr("%1 Hz   %2 dB").arg(fixedText(point.x()), fixedText(level, 1));
    if (scene().speedRpm) {
        text += tr("   %1 × spindle").arg(fixedText(point.x() / spindleHz(*scene().speedRpm), 2));
    }
    return text;
}

void SpectrumPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    std::vector<float> peaks(static_cast<std::size_t>(std::max(1.0, canvas.rect.width())));
    poolPeaks(spectrum_, view(Qt::Horizontal), peaks);
    QPolygonF curve;
    QList<QRectF> fill;
    for (double x = canvas.rect.left(); const float peak : peaks) {
        const double y = std::min(canvas.y.transform(decibels(peak)), canvas.rect.bottom() + 1);
        curve << QPointF(x + 0.5, y);
        // Strips fill many times faster than one jagged polygon.
        fill << QRectF(x++, y, 1.0, canvas.rect.bottom() + 1 - y);
    }
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(withAlpha(theme().accent, 55));
    canvas.painter.drawRects(fill);
    drawHarmonics(canvas);
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    canvas.painter.setPen(QPen(theme().accent, 0));
    canvas.painter.drawPolyline(curve);
    drawTone(canvas);
}

void SpectrumPlot::drawHarmonics(const Canvas& canvas) const {
    if (!scene().speedRpm) {
        return;
    }
    const QwtInterval band = view(Qt::Horizontal);
    const double top = canvas.rect.top();
    QString key;
    const auto mark = [&](double hz, const QPen& pen, double from, double to, const QString& label) {
        if (hz / band.width() * canvas.rect.width() < closestMarks) {
            return;
        }
        canvas.painter.setPen(pen);
        for (double order = std::max(1.0, std::ceil(band.minValue() / hz)); order * hz <= band.maxValue();
             ++order) {
            const double x = canvas.x.transform(order * hz);
            canvas.painter.drawLine(QLineF(x, from, x, to));
        }
        key += label.arg(shortText(hz, 4));
    };
    const double spindle = spindleHz(*scene().speedRpm);
    const double bottom = canvas.rect.bottom();
    mark(spindle, QPen(theme().harmonic, 1), bottom - 6, bottom, tr("╷ spindle %1 Hz"));
    if (scene().teeth) {
        mark(spindle * *scene().teeth, QPen(withAlpha(theme().harmonic, 120), 1, Qt::DashLine), top, bottom,
             tr("  ┆ teeth %1 Hz"));
    }
    if (!key.isEmpty()) {
        canvas.drawTag(key.trimmed(), canvas.rect.topRight(), withAlpha(theme().panel, 225),
                       theme().harmonic);
    }
}

void SpectrumPlot::drawTone(const Canvas& canvas) const {
    const std::optional<double> tone = scene().chatterHz;
    if (!tone || !view(Qt::Horizontal).contains(*tone)) {
        return;
    }
    const double level = decibels(spectrum_.peakBetween(*tone - spectrum_.binHz, *tone + spectrum_.binHz));
    const QPointF peak(canvas.x.transform(*tone), canvas.y.transform(level));
    canvas.painter.setPen(QPen(theme().danger, 2));
    canvas.painter.setBrush(theme().danger);
    canvas.painter.drawLine(peak, QPointF(peak.x(), canvas.rect.bottom()));
    canvas.painter.drawEllipse(peak, 3, 3);
    // Beside the peak, where it does not cover the key along the top.
    const QString label = tr("chatter %1 Hz").arg(fixedText(*tone));
    const double aside = canvas.painter.fontMetrics().horizontalAdvance(label) / 2.0 + 14;
    const double side = peak.x() + 2 * aside > canvas.rect.right() ? -1.0 : 1.0;
    const double clear = canvas.rect.top() + 2.0 * fontMetrics().height();
    canvas.drawTag(label, {peak.x() + side * aside, std::max(peak.y(), clear)}, theme().danger, Qt::white);
}

} // namespace chatter
