// How a Nyquist plot looks.
#include "core/base/round_numbers.h"
#include "core/base/units.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"
#include "widgets/stability/nyquist_plot.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Stands in for infinity in the linear view.
constexpr double farAway = 1e6;
/// In pixels along the curve.
constexpr double arrowSpacing = 90.0;
/// More would hide the curve.
constexpr int mostArrows = 10;
/// A part with more samples has so many laps that a bold pen would blot them, and be slow.
constexpr std::size_t mostBoldSamples = 2000;
/// In pixels, between two ticks.
constexpr double tickSpacing = 42.0;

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

/// Round frequencies within the range, the roundest first.
std::vector<double> tickFrequencies(Interval rangeHz) {
    constexpr double mostOfAStep = 200.0;
    const double width = rangeHz.high - rangeHz.low;
    std::vector<double> ticks;
    for (double step = width > 0.0 ? roundedDown(width, {1.0, 5.0}) : 0.0; step * mostOfAStep > width;
         step = roundedDown(0.9 * step, {1.0, 5.0})) {
        for (double count = std::ceil(rangeHz.low / step); count * step <= rangeHz.high; ++count) {
            ticks.push_back(count * step);
        }
    }
    return ticks;
}

} // namespace

void NyquistView::drawContent(const Canvas& canvas) const {
    drawRings(canvas);
    canvas.drawCurve(canvas.arc(1.0, 0.0, twoPi), QPen(theme().mutedText, 1, Qt::DotLine));
    drawRingLabels(canvas);
    drawLoci(canvas);
    drawTicks(canvas);
    drawMargins(canvas);
}

std::vector<double> NyquistView::rings(const Canvas& canvas) const {
    if (radius_ == Radius::Compressed) {
        return canvas.y.pDist() / canvas.y.sDist() > 70.0 ? std::vector{0.01, 0.1, 1.0, 10.0, 100.0}
                                                          : std::vector{0.1, 1.0, 10.0};
    }
    const double step =
        std::max(1.0, roundedUp(std::min(canvas.x.sDist(), canvas.y.sDist()) / 8.0, {1.0, 2.0, 5.0}));
    return {step, 2 * step, 3 * step, 4 * step};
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
        // Up and to the right, away from the margins and from where a cut's laps begin.
        const QPointF centre = canvas.place(QPointF(0.8, 0.6) * radius);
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

void NyquistView::drawPart(const Canvas& canvas, std::span<const Sample> part, const QPen& pen,
                           bool mirrored) const {
    // Lines and the dashed arcs at infinity take turns.
    const double lastOmega = loop_.loci.front().back().s.imag();
    QPolygonF curve;
    bool onArc = false;
    const auto finish = [&] {
        canvas.drawCurve(curve, onArc ? QPen(pen.color(), pen.widthF(), Qt::DashLine) : pen);
    };
    for (const Sample& sample : part) {
        QPointF value = shown(mirrored ? std::conj(sample.loop) : sample.loop);
        if (sample.detour) {
            const double outward = arcBand * sample.s.imag() / lastOmega;
            value *= (radius_ == Radius::Linear ? farAway : rim + outward) / std::hypot(value.x(), value.y());
        }
        if (sample.detour != onArc && !curve.isEmpty()) {
            if (sample.detour) {
                curve << canvas.place(value);
            }
            finish();
            curve = {curve.back()};
        }
        onArc = sample.detour;
        curve << canvas.place(value);
    }
    finish();
}

void NyquistView::drawLoci(const Canvas& canvas) const {
    for (const std::vector<Sample>& locus :
         showsRest_ ? std::span(loop_.loci) : std::span<const std::vector<Sample>>()) {
        drawPart(canvas, locus, QPen(blended(theme().accent, 0.24F), 1));
    }
    for (std::size_t locus = 0; locus < loop_.loci.size(); ++locus) {
        const std::span<const Sample> part = boldPart(locus);
        if (part.empty()) {
            continue;
        }
        // It is closed by its mirror image, which belongs to the negative frequencies.
        const auto onAxis = [](const Sample& end) { return end.loop.imag() == 0.0 && end.loop.real() < 0.0; };
        if (onAxis(part.front()) || onAxis(part.back())) {
            drawPart(canvas, part, QPen(theme().accent, 1.2, Qt::DashLine), true);
        }
        const bool deciding = locus == reading_.locus;
        drawPart(canvas, part,
                 QPen(deciding ? theme().accent : blended(theme().accent, 0.7F),
                      deciding && part.size() <= mostBoldSamples ? 2.4 : 1.2));
    }
    QPolygonF lap;
    for (const Sample& sample : boldPart(reading_.locus)) {
        lap << canvas.place(shown(sample.loop));
    }
    drawArrows(canvas, lap);
}

void NyquistView::drawTicks(const Canvas& canvas) const {
    const QFontMetricsF metrics(canvas.painter.font());
    const QPointF origin = canvas.place({});
    std::vector<QPointF> taken{origin, canvas.place({-1.0, 0.0}) + QPointF(-14, 0)};
    for (std::size_t step = 0; step < loop_.loci.size(); ++step) {
        const std::span<const Sample> part = boldPart((reading_.locus + step) % loop_.loci.size());
        for (const double hz : part.empty()
                                   ? std::vector<double>()
                                   : tickFrequencies({frequencyOf(part.front()), frequencyOf(part.back())})) {
            const auto next = std::ranges::lower_bound(part, twoPi * hz, {},
                                                       [](const Sample& sample) { return sample.s.imag(); });
            if (next == part.begin() || next == part.end() || next->detour || next[-1].detour) {
                continue;
            }
            const QLineF along(canvas.place(shown(next[-1].loop)), canvas.place(shown(next->loop)));
            const QPointF at =
                along.pointAt((twoPi * hz - next[-1].s.imag()) / (next->s.imag() - next[-1].s.imag()));
            if (!canvas.rect.contains(at) || along.length() == 0.0 ||
                std::ranges::any_of(
                    taken, [at](QPointF other) { return QLineF(at, other).length() < tickSpacing; })) {
                continue;
            }
            // A lap runs clockwise, so its left is its outside.
            const QPointF outward = QPointF(along.dy(), -along.dx()) / along.length();
            const QString text = taken.size() == 2 ? tr("%1 Hz").arg(shortText(hz)) : shortText(hz);
            QRectF box(QPointF(), metrics.size(0, text));
            box.moveCenter(
                at + QPointF(outward.x() * (7 + box.width() / 2), outward.y() * (5 + box.height() / 2)));
            if (!canvas.rect.contains(box)) {
                box.moveCenter(2 * at - box.center());
            }
            canvas.drawCurve(QPolygonF({at - 3 * outward, at + 5 * outward}), QPen(theme().text, 1.2));
            canvas.painter.setPen(theme().text);
            canvas.painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
            taken.push_back(at);
        }
    }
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
    } else if (reading_.crossing) {
        mark(QPolygonF({critical, canvas.place(shown(-std::abs(reading_.crossing->loop)))}), theme().second);
    }
    if (loop_.phaseCrossing) {
        mark(canvas.arc(1.0, pi, pi + std::arg(-loop_.phaseCrossing->loop)), theme().harmonic);
    }
    for (const Sample& other : reading_.beyond) {
        drawMark(canvas.painter, {Glyph::Dot, theme().second}, canvas.place(shown(other.loop)));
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
        canvas.painter.drawText(box, static_cast<int>(corner), text);
    };
    if (result_.gainMarginDb) {
        label(tr("Gain margin\n%1 dB").arg(amountText(*result_.gainMarginDb, 3)), theme().second,
              Qt::AlignLeft | Qt::AlignTop);
    }
    const QString count = reading_.encirclements > 0 ? tr("Encirclements of −1: %1\n(mirror image included)")
                                                     : tr("Encirclements of −1: %1");
    label(count.arg(reading_.encirclements), theme().text, Qt::AlignRight | Qt::AlignBottom);
    if (result_.phaseMarginDeg) {
        label(tr("Phase margin\n%1°").arg(amountText(*result_.phaseMarginDeg, 3)), theme().harmonic,
              Qt::AlignLeft | Qt::AlignBottom);
    }
}

} // namespace chatter
