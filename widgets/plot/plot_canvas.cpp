// What every plot can draw on its canvas.
#include "widgets/plot/plot.h"

#include <QPaintEngine>
#include <QPainter>
#include <QPainterPath>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A point closer than this to the one before, in pixels, adds nothing to a curve.
constexpr double finestStep = 0.7;

/// The part of `line` within `rect` (Liang and Barsky).
std::optional<QLineF> clipped(const QLineF& line, const QRectF& rect) {
    double from = 0.0;
    double to = 1.0;
    for (const auto& [towards, room] :
         {std::pair{-line.dx(), line.x1() - rect.left()}, std::pair{line.dx(), rect.right() - line.x1()},
          std::pair{-line.dy(), line.y1() - rect.top()}, std::pair{line.dy(), rect.bottom() - line.y1()}}) {
        if (towards < 0.0) {
            from = std::max(from, room / towards);
        } else if (towards > 0.0) {
            to = std::min(to, room / towards);
        } else if (room < 0.0) {
            return std::nullopt;
        }
    }
    return from < to && std::isfinite(line.dx() + line.dy())
               ? std::optional(QLineF(line.pointAt(from), line.pointAt(to)))
               : std::nullopt;
}

} // namespace

int Canvas::pixels(double length) const {
    return std::max(1, qRound(length * painter.deviceTransform().m11()));
}

void Canvas::drawTag(const QString& text, QPointF centre, const QColor& fill, const QColor& ink) const {
    QRectF box(QPointF(), QFontMetricsF(painter.font()).size(0, text) + QSizeF(12, 4));
    box.moveCenter(centre);
    box.moveLeft(std::max(rect.left() + 2, std::min(box.left(), rect.right() - box.width() - 2)));
    box.moveTop(std::max(rect.top() + 2, std::min(box.top(), rect.bottom() - box.height() - 2)));
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(fill);
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(ink);
    painter.drawText(box, Qt::AlignCenter, text);
    painter.restore();
}

QPolygonF Canvas::arc(double radius, double from, double to) const {
    constexpr int steps = 180;
    QPolygonF curve;
    for (int step = 0; step <= steps; ++step) {
        const double angle = std::lerp(from, to, static_cast<double>(step) / steps);
        curve << place(radius * QPointF(std::cos(angle), std::sin(angle)));
    }
    return curve;
}

void Canvas::drawCurve(const QPolygonF& curve, const QPen& pen) const {
    const QRectF bounds = rect.adjusted(-4, -4, 4, 4);
    QList<QLineF> lines;
    for (qsizetype from = 0, to = 1; to < curve.size(); ++to) {
        if ((curve[to] - curve[from]).manhattanLength() < finestStep && to + 1 < curve.size()) {
            continue;
        }
        if (const std::optional<QLineF> line = clipped({curve[from], curve[to]}, bounds)) {
            lines << *line;
        }
        from = to;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    if (pen.style() == Qt::SolidLine && painter.paintEngine()->type() == QPaintEngine::Raster) {
        // Single lines skip the stroker, which takes many times longer.
        painter.setPen(pen);
        painter.drawLines(lines);
        return;
    }
    QPainterPath path;
    for (const QLineF& line : lines) {
        if (path.isEmpty() || (path.currentPosition() - line.p1()).manhattanLength() > finestStep / 10) {
            path.moveTo(line.p1());
        }
        path.lineTo(line.p2());
    }
    painter.strokePath(path, pen);
}

} // namespace chatter
