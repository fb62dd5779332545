// Where things lie in a RatioPlot, and how they look.
#include "widgets/detect/ratio_plot.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QPainter>
#include <qwt_scale_engine.h>

#include <algorithm>

namespace chatter {
namespace {

// A pane is about twice as wide as high, and the room is drawn to fill it.
constexpr double widening = 1.9;

Symbol labelMark(bool chatter) {
    return chatter ? Symbol{Glyph::Triangle, theme().danger} : Symbol{Glyph::Circle, theme().good};
}

Symbol liveMark() {
    return {Glyph::Diamond, theme().accent};
}

QList<double> ticksUpTo(double reach, int most) {
    return QwtLinearScaleEngine().divideScale(0.0, reach, most, 0).ticks(QwtScaleDiv::MajorTick);
}

/// Beside `anchor`, on the side that `outwards` points to.
void drawBeside(QPainter& painter, const QString& text, QPointF anchor, QPointF outwards) {
    QRectF box(QPointF(), QFontMetricsF(painter.font()).size(0, text));
    box.moveCenter(anchor +
                   QPointF(outwards.x() * (box.width() / 2 + 5), outwards.y() * (box.height() / 2 + 2)));
    painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
}

} // namespace

QPointF RatioPlot::project(const Triple& ratios) const {
    if (plane_) {
        return {plane_->across < Speed ? ratios[plane_->across] : 0.0, ratios[plane_->up]};
    }
    const auto share = [&](std::size_t ratio) { return ratios[ratio] / reach_[ratio] - 0.5; };
    const double across = std::cos(turn_.yaw) * share(0) - std::sin(turn_.yaw) * share(1);
    const double away = std::sin(turn_.yaw) * share(0) + std::cos(turn_.yaw) * share(1);
    return {widening * across, std::cos(turn_.pitch) * share(2) + std::sin(turn_.pitch) * away};
}

std::optional<QPointF> RatioPlot::placeOf(const Point& point) const {
    Triple shown{};
    std::ranges::transform(point.ratios, reach_, shown.begin(), std::ranges::min);
    if (!plane_ || plane_->across < Speed) {
        return project(shown);
    }
    const std::optional<double> setting = valueOf(point, plane_->across);
    return setting ? std::optional(QPointF(*setting, shown[plane_->up])) : std::nullopt;
}

std::pair<Triple, Triple> RatioPlot::box() const {
    Triple far{};
    std::ranges::transform(rule_.limits, reach_, far.begin(), [](const RatioLimit& limit, double reach) {
        return limit.chatterAbove ? reach : 0.0;
    });
    return {rule_.thresholds(tuning_), far};
}

std::optional<QPointF> RatioPlot::handleOf(std::size_t ratio) const {
    if (plane_ && ratio != plane_->up && ratio != plane_->across) {
        return std::nullopt;
    }
    const auto [near, far] = box();
    Triple middle{};
    std::ranges::transform(near, far, middle.begin(), [](double from, double to) { return (from + to) / 2; });
    middle[ratio] = near[ratio];
    QPointF handle = project(middle);
    if (plane_ && plane_->across >= Speed) {
        handle.setX(view(Qt::Horizontal).maxValue() - 0.03 * view(Qt::Horizontal).width());
    }
    return handle;
}

/// The side of the box between two corners that holds `from` and lies across the axis `normal`.
QPolygonF RatioPlot::face(const Canvas& canvas, Triple from, const Triple& to, std::size_t normal) const {
    Triple other = to;
    QPolygonF corners;
    for (std::size_t corner = 0; corner < 4; ++corner) {
        corners << canvas.place(project(from));
        const std::size_t along = (normal + 1 + corner % 2) % from.size();
        std::swap(from[along], other[along]);
    }
    return corners;
}

void RatioPlot::drawScale(const Canvas& canvas, Triple edge, std::size_t ratio, QPointF outwards) const {
    const auto at = [&](double value) {
        edge[ratio] = value;
        return canvas.place(project(edge));
    };
    const QLineF line(at(0.0), at(reach_[ratio]));
    canvas.painter.setPen(theme().mutedText);
    canvas.painter.drawLine(line);
    const double height = QFontMetricsF(canvas.painter.font()).height();
    if (line.length() < 3 * height) {
        return;
    }
    // The floor's scales meet other scales at their ends, which therefore get no number.
    for (const double tick : ticksUpTo(reach_[ratio], line.length() < 7 * height ? 3 : 5)) {
        if (tick > 0.0 && (ratio == 2 || tick < 0.99 * reach_[ratio])) {
            drawBeside(canvas.painter, shortText(tick), at(tick), outwards);
        }
    }
    canvas.painter.setPen(theme().text);
    canvas.painter.save();
    canvas.painter.translate(line.center() +
                             QPointF(outwards.x() * 2.2 * height, outwards.y() * 1.3 * height));
    if (ratio == 2) {
        canvas.painter.rotate(-90.0);
    }
    drawBeside(canvas.painter, quantityName(ratio), {}, ratio == 2 ? QPointF(0.0, -1.0) : outwards);
    canvas.painter.restore();
}

void RatioPlot::drawRoom(const Canvas& canvas) const {
    // The floor's corner nearest the eye, and the ceiling's farthest from it.
    const Triple front{std::sin(turn_.yaw) > 0.0 ? 0.0 : reach_[0],
                       std::cos(turn_.yaw) > 0.0 ? 0.0 : reach_[1], 0.0};
    const Triple back{reach_[0] - front[0], reach_[1] - front[1], 0.0};
    const Triple top{front[0], front[1], reach_[2]};
    for (std::size_t normal = 0; normal < back.size(); ++normal) {
        canvas.painter.setPen(theme().border);
        canvas.painter.setBrush(withAlpha(theme().grid, normal == 2 ? 130 : 60));
        canvas.painter.drawPolygon(face(canvas, back, top, normal));
    }
    const Triple alongFirst{back[0], front[1], 0.0};
    const Triple alongSecond{front[0], back[1], 0.0};
    for (const std::size_t ratio : {0U, 1U}) {
        const QPointF end = canvas.place(project(ratio == 0 ? alongFirst : alongSecond));
        const QLineF edge = QLineF(canvas.place(project(front)), end).unitVector();
        // Square to the edge, and down.
        drawScale(canvas, front, ratio, QPointF(-edge.dy(), edge.dx()) * (edge.dx() < 0.0 ? -1.0 : 1.0));
    }
    drawScale(canvas, project(alongFirst).x() < project(alongSecond).x() ? alongFirst : alongSecond, 2,
              {-1.0, 0.0});
}

void RatioPlot::drawSolidBox(const Canvas& canvas) const {
    const auto [near, far] = box();
    for (std::size_t normal = 0; normal < near.size(); ++normal) {
        canvas.painter.setPen(withAlpha(theme().danger, 90));
        canvas.painter.setBrush(withAlpha(theme().danger, 14));
        canvas.painter.drawPolygon(face(canvas, far, near, normal));
        canvas.painter.setPen(QPen(theme().danger, 1.3));
        canvas.painter.setBrush(withAlpha(theme().danger, drag_ && drag_->ratio == normal ? 90 : 34));
        canvas.painter.drawPolygon(face(canvas, near, far, normal));
    }
}

void RatioPlot::drawFlatBox(const Canvas& canvas) const {
    const auto [near, far] = box();
    QPointF corner = canvas.place(project(near));
    QPointF opposite = canvas.place(project(far));
    const bool pair = plane_->across < Speed;
    if (!pair) {
        corner.setX(canvas.rect.left());
        opposite.setX(canvas.rect.right());
    }
    canvas.painter.fillRect(QRectF(corner, opposite).normalized() & canvas.rect,
                            withAlpha(theme().danger, 50));
    const QPen faint(withAlpha(theme().danger, 150), 1, Qt::DashLine);
    canvas.drawCurve(
        QPolygonF({QPointF(canvas.rect.left(), corner.y()), QPointF(canvas.rect.right(), corner.y())}),
        faint);
    QPolygonF edge({{opposite.x(), corner.y()}, corner});
    if (pair) {
        canvas.drawCurve(
            QPolygonF({QPointF(corner.x(), canvas.rect.top()), QPointF(corner.x(), canvas.rect.bottom())}),
            faint);
        edge << QPointF(corner.x(), opposite.y());
    }
    canvas.drawCurve(edge, QPen(theme().danger, 1.6));
}

void RatioPlot::drawPoints(const Canvas& canvas) const {
    // In space, a stem down to the floor shows how far away a point is.
    const auto drawPoint = [&](const Point& point, const Symbol& mark) {
        const std::optional<QPointF> place = placeOf(point);
        if (place && !plane_) {
            const Point foot{.ratios = {point.ratios[0], point.ratios[1], 0.0}};
            canvas.painter.setPen(withAlpha(mark.colour, 120));
            canvas.painter.drawLine(canvas.place(*place), canvas.place(placeOf(foot).value_or(*place)));
        }
        if (place) {
            drawMark(canvas.painter, mark, canvas.place(*place));
        }
        return place;
    };
    for (const Point& point : known_) {
        drawPoint(point, labelMark(point.chatter));
    }
    std::optional<QPointF> before;
    for (std::size_t index = 0; index < trail_.size(); ++index) {
        const QColor faded =
            withAlpha(theme().accent, static_cast<int>(40 + 160 * (index + 1) / trail_.size()));
        const std::optional<QPointF> place = placeOf(trail_[index]);
        if (place) {
            canvas.painter.setPen(faded);
            canvas.painter.drawLine(canvas.place(before.value_or(*place)), canvas.place(*place));
            drawMark(canvas.painter, {Glyph::Dot, faded}, canvas.place(*place));
        }
        before = place;
    }
    if (const std::optional<QPointF> now = cutting_ ? drawPoint(trail_.back(), liveMark()) : std::nullopt) {
        drawMark(canvas.painter, {Glyph::Ring, theme().accent}, canvas.place(*now));
    }
}

void RatioPlot::drawContent(const Canvas& canvas) const {
    if (plane_) {
        drawGrid(canvas);
        drawFlatBox(canvas);
    } else {
        canvas.painter.setRenderHint(QPainter::Antialiasing);
        drawRoom(canvas);
        drawSolidBox(canvas);
    }
    drawPoints(canvas);

    QStringList limits;
    canvas.painter.setPen(QPen(theme().danger, 1.6));
    canvas.painter.setBrush(theme().panel);
    for (std::size_t ratio = 0; ratio < reach_.size(); ++ratio) {
        limits << limitText(ratio);
        if (const std::optional<QPointF> handle = handleOf(ratio)) {
            canvas.painter.drawRect(QRectF(canvas.place(*handle) - QPointF(3.5, 3.5), QSizeF(7, 7)));
        }
    }
    if (!plane_) {
        canvas.painter.setPen(theme().text);
        canvas.painter.drawText(canvas.rect.adjusted(0, 4, -2, 0), Qt::AlignRight | Qt::AlignTop,
                                limits.join(u'\n'));
    }
}

std::vector<LegendEntry> RatioPlot::legendEntries() const {
    std::vector<LegendEntry> entries{{{Glyph::Patch, withAlpha(theme().danger, 90)}, tr("Chatter zone")},
                                     {liveMark(), tr("Now")}};
    if (!known_.empty()) {
        entries.push_back({labelMark(false), tr("Stable cut")});
        entries.push_back({labelMark(true), tr("Chatter cut")});
    }
    return entries;
}

} // namespace chatter
