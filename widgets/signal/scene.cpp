#include "widgets/signal/scene.h"

#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

constexpr double liveSeconds = 10.0;
constexpr double fewestSamples = 8.0;
constexpr double emptyRangeHz = 2000.0;

} // namespace

void ScenePlot::followTime() {
    const double now = traces().now;
    if (scene_.storedRateHz && now > 0.0) {
        setHome(Qt::Horizontal, {0.0, now});
        setReach(Qt::Horizontal, {0.0, now});
        setClosest(Qt::Horizontal, fewestSamples / *scene_.storedRateHz);
        return;
    }
    const bool whole = scene_.ended && now > 0.0;
    const double end = whole ? now : std::max(now, liveSeconds);
    const double oldest = std::max(0.0, end - Traces::keptSeconds);
    scrollHome(Qt::Horizontal, {whole ? oldest : end - liveSeconds, end});
    setReach(Qt::Horizontal, {oldest, end});
}

void ScenePlot::followFrequency(Qt::Orientation axis) {
    if (traces().columns.empty()) {
        setHome(axis, {0.0, emptyRangeHz});
        return;
    }
    const SpectrumColumn& column = *traces().columns.back();
    setHome(axis, {0.0, traces().scale.maxHz});
    setReach(axis, {0.0, column.binHz * static_cast<double>(column.amplitudes.size() - 1)});
}

QwtInterval ScenePlot::levels(double depthDb) const {
    return {traces().scale.topDb - depthDb, traces().scale.topDb};
}

QString ScenePlot::levelUnit() const {
    return scene_.unit.isEmpty() ? tr("dB") : tr("dB re 1 %1").arg(scene_.unit);
}

PlotTable ScenePlot::levelTable(const QwtInterval& span, const QwtInterval& band) const {
    PlotTable table{.headers = {QStringLiteral("time_s")}};
    for (const auto& column : traces().columns) {
        if (!span.contains(column->time)) {
            continue;
        }
        std::vector<double>& row = table.rows.emplace_back(1, column->time);
        for (std::size_t bin = 0; bin < column->amplitudes.size(); ++bin) {
            const double hz = static_cast<double>(bin) * column->binHz;
            if (!band.contains(hz)) {
                continue;
            }
            row.push_back(decibels(column->amplitudes[bin]));
            if (table.rows.size() == 1) {
                table.headers << QStringLiteral("%1 Hz (%2)").arg(QString::number(hz), levelUnit());
            }
        }
    }
    return table;
}

void ScenePlot::drawGaps(const Canvas& canvas) const {
    constexpr double thinnest = 2.0;
    for (const TimeSpan& span : traces().leftOut) {
        const QRectF zone = QRectF(QPointF(canvas.x.transform(span.start), canvas.rect.top()),
                                   QPointF(canvas.x.transform(span.end), canvas.rect.bottom())) &
                            canvas.rect;
        canvas.painter.fillRect(zone, leftOutGrey);
    }
    for (const TimeSpan& gap : traces().gaps) {
        const double left = canvas.x.transform(gap.start);
        const QRectF zone =
            QRectF(left, canvas.rect.top(), std::max(canvas.x.transform(gap.end) - left, thinnest),
                   canvas.rect.height()) &
            canvas.rect;
        if (!zone.isEmpty()) {
            canvas.painter.fillRect(zone, withAlpha(theme().caution, 90));
            canvas.painter.fillRect(zone, QBrush(theme().caution, Qt::BDiagPattern));
        }
    }
}

void poolPeaks(const SpectrumColumn& column, const QwtInterval& band, std::span<float> peaks) {
    const double partHz = band.width() / static_cast<double>(peaks.size());
    for (double lowHz = band.minValue(); float& peak : peaks) {
        peak = column.peakBetween(lowHz, lowHz + partHz);
        lowHz += partHz;
    }
}

double levelShare(double amplitude, const QwtInterval& levelsDb) {
    return std::clamp((decibels(amplitude) - levelsDb.minValue()) / levelsDb.width(), 0.0, 1.0);
}

} // namespace chatter
