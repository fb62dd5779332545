#include "widgets/stability/nyquist_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QMenu>
#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using Sample = NyquistPlot::Sample;

/// A gain r is drawn at 2 rᵖ / (1 + rᵖ). This p keeps four decades about 1 apart.
constexpr double compression = 0.45;
constexpr double rim = 2.0;
/// The arcs at infinity lie side by side in a band of this width outside the rim.
constexpr double arcBand = 0.16;
/// Stands in for infinity in the linear view.
constexpr double farAway = 1e6;
/// In pixels along the curve.
constexpr double arrowSpacing = 55.0;
/// More would hide the curve.
constexpr int mostArrows = 14;
/// More parts than this fill the disc.
constexpr std::size_t crowd = 40;
/// A part with more samples has so many laps that a bold pen would blot them, and be slow.
constexpr qsizetype mostBoldSamples = 2000;

double hertz(const Sample& sample) {
    return sample.s.imag() / twoPi;
}

QColor blended(const QColor& colour, float share) {
    const QColor& back = theme().panel;
    return QColor::fromRgbF(std::lerp(back.redF(), colour.redF(), share),
                            std::lerp(back.greenF(), colour.greenF(), share),
                            std::lerp(back.blueF(), colour.blueF(), share));
}

void drawArrow(QPainter& painter, const QLineF& along) {
    const QPointF ahead = (along.p2() - along.p1()) / along.length();
    const QPointF aside(-ahead.y(), ahead.x());
    painter.drawPolygon(QPolygonF({along.p1() + 4 * ahead, along.p1() - 3 * ahead + 2.8 * aside,
                                   along.p1() - 3 * ahead - 2.8 * aside}));
}

/// Evenly along the parts of `curve` that are in view.
void drawArrows(const Canvas& canvas, const QPolygonF& curve) {
    QList<QLineF> steps;
    double length = 0.0;
    for (qsizetype index = 1; index < curve.size(); ++index) {
        if (canvas.rect.contains(curve[index - 1]) && canvas.rect.contains(curve[index])) {
            steps << QLineF(curve[index - 1], curve[index]);
            length += steps.back().length();
        }
    }
    const double spacing = std::max(arrowSpacing, length / mostArrows);
    canvas.painter.setPen(Qt::NoPen);
    canvas.painter.setBrush(theme().text);
    for (double due = spacing / 2; const QLineF& step : steps) {
        if (step.length() > due) {
            drawArrow(canvas.painter, {step.pointAt(due / step.length()), step.pointAt(2.0)});
            due += spacing;
        }
        due = std::max(0.0, due - step.length());
    }
}

} // namespace

NyquistView::NyquistView(QWidget* parent) : Plot(tr("Nyquist plot"), parent) {
    setAxes(Axes::Equal);
    for (const Qt::Orientation axis : {Qt::Horizontal, Qt::Vertical}) {
        setHome(axis, {-rim - 1.3 * arcBand, rim + 1.3 * arcBand});
    }
    setRadius(radius_);
}

void NyquistView::setLoop(NyquistPlot loop, const PointResult& result) {
    loop_ = std::move(loop);
    result_ = result;
    showSubtitle();
    replot();
}

void NyquistView::setRadius(Radius radius) {
    radius_ = radius;
    const double reach = radius == Radius::Linear ? 1000.0 : 1.5 * rim;
    setReach(Qt::Horizontal, {-reach, reach});
    setReach(Qt::Vertical, {-reach, reach});
    showSubtitle();
    resetView();
}

void NyquistView::showSubtitle() {
    const QString scale = radius_ == Radius::Linear ? tr("linear") : tr("compressed");
    setSubtitle(loop_.loci.size() > 1 ? tr("%1 loci, %2").arg(loop_.loci.size()).arg(scale) : scale);
}

void NyquistView::addActions(QMenu& menu) {
    QAction* action = menu.addAction(tr("&Compress the radius"), this, [this](bool on) {
        setRadius(on ? Radius::Compressed : Radius::Linear);
    });
    action->setCheckable(true);
    action->setChecked(radius_ == Radius::Compressed);
}

QPointF NyquistView::shown(std::complex<double> loop) const {
    const double gain = std::sqrt(std::norm(loop));
    if (radius_ == Radius::Compressed && gain > 0.0) {
        loop *= rim / (1.0 + std::pow(gain, -compression)) / gain;
    }
    return {loop.real(), loop.imag()};
}

bool NyquistView::isEmpty() const {
    return loop_.loci.empty();
}

PlotTable NyquistView::table() const {
    PlotTable table{.headers = {QStringLiteral("frequency_hz"), QStringLiteral("real"),
                                QStringLiteral("imaginary"), QStringLiteral("detour")}};
    for (const std::vector<Sample>& locus : loop_.loci) {
        for (const Sample& sample : locus) {
            table.rows.push_back(
                {hertz(sample), sample.loop.real(), sample.loop.imag(), sample.detour ? 1.0 : 0.0});
        }
    }
    return table;
}

const Sample* NyquistView::nearest(QPointF point) const {
    const Sample* found = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const std::vector<Sample>& locus : loop_.loci) {
        for (const Sample& sample : locus) {
            const QPointF apart = shown(sample.loop) - point;
            if (const double distance = QPointF::dotProduct(apart, apart);
                distance < least && !sample.detour) {
                least = distance;
                found = &sample;
            }
        }
    }
    return found;
}

std::optional<QPointF> NyquistView::cursorMark(QPointF point) const {
    const Sample* sample = nearest(point);
    return sample != nullptr ? std::optional(shown(sample->loop)) : std::nullopt;
}

QString NyquistView::readOut(QPointF point) const {
    const Sample* sample = nearest(point);
    return sample == nullptr ? QString()
                             : tr("%1 Hz   gain %2   %3°")
                                   .arg(fixedText(hertz(*sample), 2), shortText(std::abs(sample->loop), 3),
                                        fixedText(std::arg(sample->loop) / degree));
}

void NyquistView::drawContent(const Canvas& canvas) const {
    drawRings(canvas);
    drawLoci(canvas);
    canvas.drawCurve(canvas.arc(1.0, 0.0, twoPi), QPen(theme().mutedText, 1));
    drawMargins(canvas);
    drawRingLabels(canvas);
}

std::vector<double> NyquistView::rings(const Canvas& canvas) const {
    if (radius_ == Radius::Compressed) {
        return canvas.y.pDist() / canvas.y.sDist() > 70.0 ? std::vector{0.01, 0.1, 1.0, 10.0, 100.0}
                                                          : std::vector{0.1, 1.0, 10.0};
    }
    const double step = std::max(2.0, std::pow(10.0, std::floor(std::log10(canvas.y.sDist() / 2.5))));
    return {1.0, step, 2 * step, 5 * step, 10 * step};
}

void NyquistView::drawRings(const Canvas& canvas) const {
    const QPointF origin = canvas.place({});
    canvas.drawCurve(
        QPolygonF({QPointF(canvas.rect.left(), origin.y()), QPointF(canvas.rect.right(), origin.y())}),
        QPen(theme().border, 1));
    canvas.drawCurve(
        QPolygonF({QPointF(origin.x(), canvas.rect.top()), QPointF(origin.x(), canvas.rect.bottom())}),
        QPen(theme().border, 1));
    for (const double gain : rings(canvas)) {
        canvas.drawCurve(canvas.arc(shown(gain).x(), 0.0, twoPi), QPen(theme().border, 1));
    }
}

void NyquistView::drawRingLabels(const Canvas& canvas) const {
    const auto label = [&](const QString& text, double radius) {
        // Down and to the right, away from the margins.
        const QPointF centre = canvas.place(QPointF(0.8, -0.6) * radius);
        if (canvas.rect.adjusted(8, 8, -8, -8).contains(centre)) {
            QRectF box(QPointF(),
                       QFontMetricsF(canvas.painter.font()).tightBoundingRect(text).size() + QSizeF(3, 4));
            box.moveCenter(centre);
            canvas.painter.fillRect(box, withAlpha(theme().panel, 210));
            canvas.painter.setPen(theme().mutedText);
            canvas.painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
        }
    };
    for (const double gain : rings(canvas)) {
        label(shortText(gain), shown(gain).x());
    }
    if (radius_ == Radius::Compressed) {
        label(QStringLiteral("∞"), rim + arcBand / 2);
    }
}

double NyquistView::decidingHz() const {
    if (loop_.gainCrossing) {
        return hertz(*loop_.gainCrossing);
    }
    return result_.chatterHz.value_or(loop_.phaseCrossing ? hertz(*loop_.phaseCrossing) : 0.0);
}

void NyquistView::drawLoci(const Canvas& canvas) const {
    // Of a matrix's eigenvalues, the one that passes closest to −1 stands out.
    const Sample* closest = nearest({-1.0, 0.0});
    const std::vector<Sample>* deciding = &loop_.loci.front();
    for (const std::vector<Sample>& locus : loop_.loci) {
        if (std::ranges::any_of(locus, [&](const Sample& sample) { return &sample == closest; })) {
            deciding = &locus;
        }
    }
    for (const std::vector<Sample>& locus : loop_.loci) {
        if (&locus != deciding) {
            QPolygonF curve;
            for (const Sample& sample : locus) {
                curve << canvas.place(shown(sample.loop));
            }
            canvas.drawCurve(curve, QPen(blended(theme().second, 0.7F), 1));
        }
    }
    drawLocus(canvas, *deciding);
}

void NyquistView::drawLocus(const Canvas& canvas, const std::vector<Sample>& locus) const {
    // Lines and arcs take turns, so that the arcs have odd places.
    std::vector<QPolygonF> parts(1);
    std::size_t decidingArc = 0;
    double nearestHz = std::numeric_limits<double>::infinity();
    const double deciding = decidingHz();
    for (const Sample& sample : locus) {
        QPointF value = shown(sample.loop);
        if (sample.detour) {
            const double outward = arcBand * hertz(sample) / hertz(locus.back());
            value *= (radius_ == Radius::Linear ? farAway : rim + outward) / std::hypot(value.x(), value.y());
        }
        const QPointF point = canvas.place(value);
        if (sample.detour && parts.size() % 2 == 1) {
            parts.back() << point;
            parts.emplace_back();
            if (std::abs(hertz(sample) - deciding) < nearestHz) {
                nearestHz = std::abs(hertz(sample) - deciding);
                decidingArc = parts.size() - 1;
            }
        } else if (!sample.detour && parts.size() % 2 == 0) {
            parts.push_back(QPolygonF({parts.back().back()}));
        }
        parts.back() << point;
    }

    // Each pole adds a lap. The one that decides stands out from the others, the more so the more there are.
    const float strength = parts.size() > crowd ? 0.3F : 0.5F;
    const QTransform mirror(1, 0, 0, -1, 0, 2 * canvas.y.transform(0.0));
    const auto draw = [&](std::size_t index, const QColor& colour, double width) {
        canvas.drawCurve(parts[index], QPen(colour, width, index % 2 == 1 ? Qt::DashLine : Qt::SolidLine));
    };
    for (const QPolygonF& part : parts) {
        canvas.drawCurve(mirror.map(part), QPen(blended(theme().accent, strength / 3), 1));
    }
    for (std::size_t index = 0; index < parts.size(); ++index) {
        draw(index, blended(theme().accent, strength), 1.0);
    }
    QPolygonF lap;
    for (std::size_t index = std::max<std::size_t>(decidingArc, 1) - 1;
         index < std::min(decidingArc + 2, parts.size()); ++index) {
        draw(index, theme().accent, parts[index].size() > mostBoldSamples ? 1.0 : 1.8);
        lap << parts[index];
    }
    drawArrows(canvas, lap);
}

void NyquistView::drawMargins(const Canvas& canvas) const {
    const QPointF critical = canvas.place({-1.0, 0.0});
    const auto mark = [&](const QPolygonF& span, const QColor& colour) {
        canvas.drawCurve(span, QPen(colour, 2.5));
        drawMark(canvas.painter, {Glyph::Dot, colour}, span.back());
    };
    if (result_.stability == Stability::InfinitelyUnstable) {
        mark(QPolygonF({critical, canvas.place({radius_ == Radius::Linear ? -farAway : -rim, 0.0})}),
             theme().second);
    } else if (loop_.gainCrossing) {
        mark(QPolygonF({critical, canvas.place(shown(-std::abs(loop_.gainCrossing->loop)))}), theme().second);
    }
    if (loop_.phaseCrossing) {
        mark(canvas.arc(1.0, pi, pi + std::arg(-loop_.phaseCrossing->loop)), theme().harmonic);
    }
    drawMark(canvas.painter, {Glyph::Dot, theme().danger}, critical);
    if (canvas.rect.contains(critical)) {
        const bool above = !loop_.phaseCrossing || loop_.phaseCrossing->loop.imag() < 0.0;
        canvas.drawTag(QStringLiteral("−1"), critical + QPointF(-14, above ? -14 : 14),
                       withAlpha(theme().panel, 170), theme().text);
    }
    const auto label = [&](const QString& text, const QColor& colour, Qt::Alignment corner) {
        canvas.painter.setPen(colour);
        const QRectF box = canvas.painter.boundingRect(canvas.rect, static_cast<int>(corner), text);
        canvas.painter.fillRect(box, withAlpha(theme().panel, 200));
        canvas.painter.drawText(box, text);
    };
    if (result_.gainMarginDb) {
        label(tr("Gain margin\n%1 dB").arg(amountText(*result_.gainMarginDb, 3)), theme().second,
              Qt::AlignLeft | Qt::AlignTop);
    }
    if (result_.phaseMarginDeg) {
        label(tr("Phase margin\n%1°").arg(amountText(*result_.phaseMarginDeg, 3)), theme().harmonic,
              Qt::AlignLeft | Qt::AlignBottom);
    }
}

} // namespace chatter
