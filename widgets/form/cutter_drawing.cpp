#include "widgets/form/cutter_drawing.h"

#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"
#include "widgets/look/units.h"

#include <QPainter>
#include <QPainterPath>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr int drawingHeight = 118;

QPen thinPen(const QColor& colour, double width = 1.2) {
    QPen pen(colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin);
    pen.setCosmetic(true);
    return pen;
}

QColor stockColour() {
    return withAlpha(theme().second, 90);
}

/// In radii, with y up from the tip.
QPainterPath outlineOf(const Cutter& cutter, double length) {
    constexpr int cornerSteps = 10;
    const double corner = 2.0 * cutter.shape.cornerRadius / cutter.diameter.value_or(1.0);
    const double angle = cutter.shape.edgeAngle;
    QPolygonF right;
    for (int step = 0; step <= cornerSteps; ++step) {
        const double turned = angle * step / cornerSteps;
        right << QPointF(1.0 - corner + corner * std::sin(turned), corner * (1.0 - std::cos(turned)));
    }
    // A face mill's edge flares for the height of an insert.
    const double flare = std::min(0.3 * std::sin(angle), length / 2.0);
    right << right.back() + QPointF(flare / std::tan(angle), flare);
    right << QPointF(right.back().x(), std::max(length, right.back().y()));
    QPolygonF left = QTransform::fromScale(-1.0, 1.0).map(right);
    std::ranges::reverse(left);
    QPainterPath path;
    path.addPolygon(right + left);
    path.closeSubpath();
    return path;
}

/// The parts of the edges that face the viewer. All lengths are in radii.
void drawFlutes(QPainter& painter, const Cutter& cutter, double length) {
    constexpr int steps = 60;
    constexpr std::size_t mostDrawn = 24;
    const double radius = cutter.diameter.value_or(0.0) / 2.0;
    for (std::size_t edge = 0; edge < std::min(cutter.positions.size(), mostDrawn); ++edge) {
        const auto angleAt = [&](int step) {
            return pi / 5.0 + cutter.positions[edge] + cutter.twist(edge) * radius * length * step / steps;
        };
        for (int step = 0; step < steps; ++step) {
            if (std::cos(angleAt(step)) > 0.0) {
                painter.drawLine(QLineF(std::sin(angleAt(step)), length * step / steps,
                                        std::sin(angleAt(step + 1)), length * (step + 1) / steps));
            }
        }
    }
}

void drawArrowTo(QPainter& painter, QPointF from, QPointF tip) {
    const QPointF back = (from - tip) * 0.2 / QLineF(from, tip).length();
    const QPointF aside(-back.y() * 0.6, back.x() * 0.6);
    painter.drawLines({QLineF(from, tip), QLineF(tip, tip + back + aside), QLineF(tip, tip + back - aside)});
}

} // namespace

CutterDrawing::CutterDrawing(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Drawing of the cutter"));
    setFixedHeight(drawingHeight);
}

void CutterDrawing::setSetup(const Setup& setup, bool inches) {
    cutter_.reset();
    tool_ = setup.tool;
    if (engagementOf(setup).contact == ContactKind::Teeth) {
        const Cutter& cutter = cutter_.emplace(cutterOf(setup));
        const double width = cutter.sweptWidth.value_or(0.0);
        const double share = width / cutter.diameter.value_or(1.0);
        const QString way = cutter.direction == CutDirection::Up ? tr("conventional") : tr("climb");
        setAccessibleDescription(tr("%1 wide, %2 %, %3")
                                     .arg(lengthUnit(inches).text(width), fixedText(share / percent),
                                          share < 1.0 ? way : tr("a slot")));
    }
    update();
}

void CutterDrawing::setDepth(double depth) {
    depth_ = depth;
    update();
}

void CutterDrawing::paintEvent(QPaintEvent* /*event*/) {
    if (!cutter_) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    QFont small = font();
    small.setPointSizeF(0.88 * small.pointSizeF());
    painter.setFont(small);
    painter.setPen(theme().mutedText);
    painter.drawText(rect(), Qt::AlignHCenter | Qt::AlignBottom, accessibleDescription());
    const QRectF room = QRectF(rect()).adjusted(0, 2, 0, -painter.fontMetrics().height() - 3);
    const double half = room.width() / 2.0;
    drawFromSide(painter, room.adjusted(0, 0, -half - 4, 0), *cutter_);
    drawFromAbove(painter, room.adjusted(half + 4, 0, 0, 0), *cutter_);
}

void CutterDrawing::drawFromSide(QPainter& painter, const QRectF& box, const Cutter& cutter) const {
    // In radii. A length that the setup does not give is that of a usual end mill.
    constexpr double usualFlutes = 4.0;
    constexpr double floorAndHolder = 0.5;
    const double radius = cutter.diameter.value_or(0.0) / 2.0;
    const double depth = depth_ / radius;
    const double flutes = tool_.fluteLength
                              ? *tool_.fluteLength / radius
                              : std::min(usualFlutes, tool_.stickOut.value_or(INFINITY) / radius);
    const double length = tool_.stickOut ? *tool_.stickOut / radius : std::max(flutes + 1.0, depth);
    const double scale = std::min(box.height() / (length + 2.0 * floorAndHolder), box.width() / 4.4);
    const double reach = box.width() / scale / 2.0;
    painter.save();
    painter.setClipRect(box);
    painter.translate(box.center().x(), box.bottom() - floorAndHolder * scale);
    painter.scale(scale, -scale);
    // Seen along the feed, with the wall on the right.
    const double open = 1.0 - cutter.sweptWidth.value_or(0.0) / radius;
    painter.fillRect(QRectF(-reach, -floorAndHolder, 2.0 * reach, floorAndHolder), stockColour());
    painter.fillRect(QRectF(QPointF(open <= -1.0 ? -reach : open, 0.0), QPointF(reach, depth)),
                     stockColour());
    const QPainterPath outline = outlineOf(cutter, length);
    painter.fillPath(outline, theme().field);
    painter.setPen(thinPen(theme().mutedText));
    if (tool_.stickOut) {
        painter.setBrush(theme().border);
        painter.drawRect(QRectF(-1.7, length, 3.4, box.height() / scale));
    }
    painter.setClipPath(outline, Qt::IntersectClip);
    painter.fillRect(QRectF(QPointF(open, 0.0), QPointF(reach, depth)), withAlpha(theme().accent, 130));
    drawFlutes(painter, cutter, flutes);
    painter.setClipping(false);
    painter.strokePath(outline, thinPen(theme().text));
    painter.restore();
}

void CutterDrawing::drawFromAbove(QPainter& painter, const QRectF& box, const Cutter& cutter) {
    // In radii, with the feed to the right. A tooth at the angle φ stands at (sin φ, cos φ).
    constexpr double wall = 1.3;
    const double scale = std::min(box.height() / (2.0 * wall), box.width() / 3.4);
    const double reach = box.width() / scale / 2.0;
    const double open = 1.0 - 2.0 * cutter.sweptWidth.value_or(0.0) / cutter.diameter.value_or(1.0);
    const double side = cutter.direction == CutDirection::Up ? 1.0 : -1.0;
    const auto at = [](double angle, double radius = 1.0) {
        return radius * QPointF(std::sin(angle), std::cos(angle));
    };
    const auto arcOf = [&](Interval angles, double radius) {
        constexpr int steps = 48;
        QPolygonF arc;
        for (int step = 0; step <= steps; ++step) {
            arc << at(std::lerp(angles.low, angles.high, 1.0 * step / steps), radius);
        }
        return arc;
    };
    painter.save();
    painter.translate(box.center());
    painter.scale(scale, -scale);
    painter.fillRect(
        QRectF(QPointF(-reach, side * (open <= -1.0 ? -wall : open)), QPointF(reach, side * wall))
            .normalized(),
        stockColour());
    painter.fillRect(QRectF(-reach - 0.1, -1.0, reach + 0.1, 2.0), theme().panel);
    painter.setPen(thinPen(theme().text));
    painter.setBrush(theme().field);
    painter.drawEllipse(QPointF(), 1.0, 1.0);
    for (const double position : cutter.positions) {
        painter.drawLine(at(position + pi / 5.0, 0.72), at(position + pi / 5.0));
    }
    painter.setPen(thinPen(theme().accent, 3.5));
    painter.drawPolyline(arcOf(cutter.arc, 1.0));
    painter.setPen(thinPen(theme().mutedText));
    const QPolygonF turn = arcOf({-0.8 * pi, 0.5 * pi}, 0.42);
    painter.drawPolyline(turn);
    drawArrowTo(painter, turn.at(turn.size() - 6), turn.back());
    painter.setPen(thinPen(theme().text));
    drawArrowTo(painter, {1.12, 0.0}, {1.62, 0.0});
    painter.restore();
}

} // namespace chatter
