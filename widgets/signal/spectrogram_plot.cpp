#include "widgets/signal/spectrogram_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

constexpr double colourDepthDb = 60.0;
constexpr int ringSlots = static_cast<int>(Traces::keptSeconds * Spectrogram::columnsPerSecond) + 1;

int slotOf(const SpectrumColumn& column) {
    return static_cast<int>(column.number % ringSlots);
}

} // namespace

SpectrogramPlot::SpectrogramPlot(const Scene& scene) : ScenePlot(tr("Spectrogram"), scene) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    setAxisLabel(QwtAxis::YLeft, tr("Frequency"), tr("Hz"));
    SpectrogramPlot::refresh();
}

void SpectrogramPlot::refresh() {
    followTime();
    refreshLevels();
}

void SpectrogramPlot::refreshLevels() {
    setSubtitle(scene().channel);
    followFrequency(Qt::Vertical);
    setColourBar(levels(colourDepthDb));
    setAxisLabel(QwtAxis::YRight, tr("Level"), levelUnit());
    replot();
}

PlotTable SpectrogramPlot::table() const {
    return levelTable(view(Qt::Horizontal), view(Qt::Vertical));
}

bool SpectrogramPlot::isEmpty() const {
    return traces().columns.empty();
}

QString SpectrogramPlot::readOut(QPointF point) const {
    QString text = tr("%1 s   %2 Hz").arg(fixedText(point.x(), 2), fixedText(point.y()));
    const auto found = std::ranges::lower_bound(traces().columns, point.x(), {}, &SpectrumColumn::time);
    if (found != traces().columns.end() && (*found)->time - point.x() <= (*found)->step) {
        const double reachHz = view(Qt::Vertical).width() / canvas()->height();
        text +=
            tr("   %1 dB")
                .arg(fixedText(decibels((*found)->peakBetween(point.y() - reachHz, point.y() + reachHz))));
    }
    return text;
}

void SpectrogramPlot::paintColumn(const SpectrumColumn& column, int slot) const {
    std::vector<float> peaks(static_cast<std::size_t>(ring_.image.height()));
    poolPeaks(column, ring_.band, peaks);
    auto* pixels = reinterpret_cast<QRgb*>(ring_.image.bits());
    for (std::size_t row = peaks.size(); const float peak : peaks) {
        pixels[--row * ringSlots + static_cast<std::size_t>(slot)] =
            levelColour(levelShare(peak, ring_.levels));
    }
}

void SpectrogramPlot::drawContent(const Canvas& canvas) const {
    const int rows = canvas.pixels(canvas.rect.height());
    if (ring_.image.height() != rows || ring_.band != view(Qt::Vertical) ||
        ring_.levels != levels(colourDepthDb)) {
        ring_ = {
            QImage(ringSlots, rows, QImage::Format_RGB32), {}, view(Qt::Vertical), levels(colourDepthDb)};
        ring_.painted.resize(ringSlots);
    }
    canvas.painter.fillRect(canvas.rect, QColor(levelColour(0.0)));

    const SpectrumColumns& columns = traces().columns;
    const double step = columns.back()->step;
    const QwtInterval span = view(Qt::Horizontal);
    auto column = std::ranges::lower_bound(columns, span.minValue() - step, {}, &SpectrumColumn::time);
    const auto end = std::ranges::upper_bound(columns, span.maxValue() + step, {}, &SpectrumColumn::time);
    while (column != end) {
        // One stretch of neighbouring slots: it ends at a gap, or where the ring wraps.
        const SpectrumColumn& first = **column;
        int count = 0;
        for (;
             column != end && (*column)->number == first.number + count && slotOf(first) + count < ringSlots;
             ++column, ++count) {
            auto& painted = ring_.painted[static_cast<std::size_t>(slotOf(**column))];
            if (painted.lock() != *column) {
                paintColumn(**column, slotOf(**column));
                painted = *column;
            }
        }
        const double left = std::floor(canvas.x.transform(first.time - step / 2));
        const double right = std::ceil(canvas.x.transform(first.time + (count - 0.5) * step));
        canvas.painter.drawImage(QRectF(left, canvas.rect.top(), right - left, canvas.rect.height()),
                                 ring_.image, QRectF(slotOf(first), 0, count, rows));
    }
    drawGaps(canvas);
    if (const auto tone = scene().chatterHz; tone && ring_.band.contains(*tone)) {
        // At the old end of the line, where it hides nothing new.
        canvas.drawTag(tr("%1 Hz").arg(fixedText(*tone)), {canvas.rect.left(), canvas.y.transform(*tone)},
                       theme().danger, Qt::white);
    }
}

} // namespace chatter
