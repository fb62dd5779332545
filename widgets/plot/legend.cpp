#include "widgets/plot/legend.h"

#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

// In pixels.
constexpr double markRoom = 19.0;
constexpr double gap = 9.0;

/// Rimmed, so that it shows on any colour.
void drawShape(QPainter& painter, const Symbol& mark) {
    const auto shape = [&] {
        if (mark.glyph == Glyph::Circle) {
            painter.drawEllipse(QPointF(), 4.2, 4.2);
        } else if (mark.glyph == Glyph::Diamond) {
            painter.drawPolygon(QPolygonF({{0, -5.2}, {5.2, 0}, {0, 5.2}, {-5.2, 0}}));
        } else {
            painter.drawPolygon(QPolygonF({{0, -5.8}, {5, 3.2}, {-5, 3.2}}));
        }
    };
    if (mark.hollow) {
        painter.scale(0.75, 0.75);
        painter.setPen(QPen(Qt::black, 4));
        painter.setBrush(Qt::black);
        shape();
        painter.setPen(QPen(mark.colour, 2));
    } else {
        painter.setPen(QPen(Qt::black, 1));
        painter.setBrush(mark.colour);
    }
    shape();
}

} // namespace

void drawMark(QPainter& painter, const Symbol& mark, QPointF centre) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(centre);
    painter.setBrush(Qt::NoBrush);
    switch (mark.glyph) {
    case Glyph::Patch:
        painter.setPen(theme().border);
        painter.setBrush(mark.colour);
        painter.drawRoundedRect(QRectF(-5.5, -5.5, 11, 11), 2, 2);
        break;
    case Glyph::Line:
        if (mark.hollow) {
            painter.fillRect(QRectF(-7.5, -2, 15, 4), Qt::black);
        }
        painter.fillRect(QRectF(-7, -1, 14, 2), mark.colour);
        break;
    case Glyph::Dashes:
        for (const double left : {-7.0, -1.5, 4.0}) {
            painter.fillRect(QRectF(left, -0.7, 3.5, 1.4), mark.colour);
        }
        break;
    case Glyph::Dot:
        painter.setPen(Qt::NoPen);
        painter.setBrush(mark.colour);
        painter.drawEllipse(QPointF(), 3, 3);
        break;
    case Glyph::Cross:
        painter.setPen(QPen(mark.colour, 1.3));
        painter.drawLines({QLineF(-2.5, -2.5, 2.5, 2.5), QLineF(-2.5, 2.5, 2.5, -2.5)});
        break;
    case Glyph::Ring:
        for (const QPen& pen : {QPen(Qt::black, 2.8), QPen(mark.colour, 1.3)}) {
            painter.setPen(pen);
            painter.drawEllipse(QPointF(), 7.5, 7.5);
        }
        break;
    default:
        drawShape(painter, mark);
    }
    painter.restore();
}

bool Legend::setEntries(std::vector<LegendEntry> entries) {
    if (entries == entries_) {
        return false;
    }
    entries_ = std::move(entries);
    update();
    return true;
}

std::vector<QRectF> Legend::flow(double width) const {
    const QFontMetricsF metrics(font());
    const double height = std::max(markRoom, std::ceil(metrics.height()));
    std::vector<QRectF> boxes;
    QPointF next;
    for (const LegendEntry& entry : entries_) {
        const double length = markRoom + 2 + std::ceil(metrics.horizontalAdvance(entry.text));
        if (next.x() > 0.0 && next.x() + length > width) {
            next = {0.0, next.y() + height};
        }
        boxes.emplace_back(next, QSizeF(length, height));
        next.rx() += length + gap;
    }
    return boxes;
}

QSize Legend::sizeHint() const {
    if (isEmpty()) {
        return {0, 0};
    }
    const QRectF last = flow(std::numeric_limits<double>::infinity()).back();
    return {qCeil(last.right()) + 1, qCeil(last.bottom())};
}

int Legend::heightForWidth(int width) const {
    return isEmpty() ? 0 : qCeil(flow(width).back().bottom());
}

void Legend::renderLegend(QPainter* painter, const QRectF& rect, bool /*fillBackground*/) const {
    const std::vector<QRectF> boxes = flow(rect.width());
    if (boxes.empty()) {
        return;
    }
    painter->save();
    painter->setFont(font());
    painter->setPen(theme().mutedText);
    painter->translate(rect.left(), rect.center().y() - boxes.back().bottom() / 2);
    for (std::size_t index = 0; index < boxes.size(); ++index) {
        const QRectF& box = boxes[index];
        // A ring goes around another mark, and is wider than a line of text.
        const double scale = entries_[index].mark.glyph == Glyph::Ring ? 0.75 : 1.0;
        painter->save();
        painter->translate(box.left() + markRoom / 2, box.center().y());
        painter->scale(scale, scale);
        drawMark(*painter, entries_[index].mark, {});
        painter->restore();
        painter->drawText(box.adjusted(markRoom + 2, 0, gap, 0), Qt::AlignVCenter | Qt::TextSingleLine,
                          entries_[index].text);
    }
    painter->restore();
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    renderLegend(&painter, rect(), false);
}

} // namespace chatter
