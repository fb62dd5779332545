#include "widgets/review/overlay_plots.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

constexpr double overlayDepthDb = 70.0;
constexpr double stepDb = 5.0;

QPolygonF curveOf(const Signature& signature, OverlayPlot::Shows shows) {
    QPolygonF curve;
    if (shows == OverlayPlot::Shows::Levels) {
        for (const Signature::Level& level : signature.levels) {
            curve << QPointF(level.time, decibels(level.rms));
        }
        return curve;
    }
    for (const float amplitude : signature.spectrum.amplitudes) {
        curve << QPointF(static_cast<double>(curve.size()) * signature.spectrum.stepHz, decibels(amplitude));
    }
    return curve;
}

/// Not a number outside the curve.
double levelAt(const QPolygonF& curve, double x) {
    const auto found = std::ranges::lower_bound(curve, x, {}, &QPointF::x);
    return found == curve.end() ? NAN : found->y();
}

} // namespace

SpectrumColumn columnOf(const LineSpectrum& spectrum) {
    return {.binHz = spectrum.stepHz, .amplitudes = spectrum.amplitudes};
}

OverlayPlot::OverlayPlot(Shows shows)
    : Plot(shows == Shows::Spectra ? tr("Both spectra") : tr("Both levels")), shows_(shows) {
    setTickUnit(QwtAxis::XBottom, shows == Shows::Spectra ? tr("Hz") : tr("s"));
    setAxisLabel(QwtAxis::YLeft, shows == Shows::Spectra ? tr("Level") : tr("RMS"), tr("dB"));
}

void OverlayPlot::setComparison(const Comparison& comparison, double maxHz) {
    curves_ = {curveOf(comparison.own, shows_), curveOf(comparison.other, shows_)};
    const QRectF bounds = QPolygonF(curves_[0] + curves_[1]).boundingRect();
    const double top = (std::floor(bounds.bottom() / stepDb) + 1) * stepDb;
    setHome(Qt::Vertical, {std::max(top - overlayDepthDb, std::floor(bounds.top() / stepDb) * stepDb), top});
    setHome(Qt::Horizontal, {0.0, shows_ == Shows::Spectra ? maxHz : bounds.right()});
    setReach(Qt::Horizontal, {0.0, bounds.right()});
    replot();
}

PlotTable OverlayPlot::table() const {
    PlotTable table{
        .headers = {shows_ == Shows::Spectra ? QStringLiteral("frequency_hz") : QStringLiteral("time_s"),
                    QStringLiteral("this_db"), QStringLiteral("other_db")}};
    for (const QPointF& point : curves_[0]) {
        if (view(Qt::Horizontal).contains(point.x())) {
            table.rows.push_back({point.x(), point.y(), levelAt(curves_[1], point.x())});
        }
    }
    return table;
}

QString OverlayPlot::readOut(QPointF point) const {
    const auto level = [&](const QPolygonF& curve) {
        const double value = levelAt(curve, point.x());
        return std::isnan(value) ? QStringLiteral("–") : tr("%1 dB").arg(fixedText(value, 1));
    };
    return tr("%1   this %2   other %3")
        .arg((shows_ == Shows::Spectra ? tr("%1 Hz") : tr("%1 s")).arg(shortText(point.x(), 4)),
             level(curves_[0]), level(curves_[1]));
}

std::vector<LegendEntry> OverlayPlot::legendEntries() const {
    return {{{Glyph::Line, theme().accent}, tr("this")}, {{Glyph::Line, theme().second}, tr("other")}};
}

void OverlayPlot::drawContent(const Canvas& canvas) const {
    drawGrid(canvas);
    for (const auto& [curve, colour] :
         {std::pair{curves_[1], theme().second}, {curves_[0], theme().accent}}) {
        QPolygonF placed;
        for (const QPointF& point : curve) {
            placed << canvas.place(point);
        }
        canvas.drawCurve(placed, QPen(colour, shows_ == Shows::Spectra ? 1.0 : 2.0));
    }
}

} // namespace chatter
