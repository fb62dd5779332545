// A chart drawn in lines alone, with a word in each region in place of its colour.
#include "widgets/look/theme.h"
#include "widgets/stability/chart_plot.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// The middle of a box that lies wholly where `holds` does: of those, the nearest to their centre.
std::optional<QPointF> roomFor(QSizeF box, const QRectF& within, const std::function<bool(QPointF)>& holds) {
    constexpr int places = 40;
    constexpr int probes = 12;
    const auto fits = [&](QPointF middle) {
        for (int probe = 0; probe < 3 * (probes + 1); ++probe) {
            const int row = probe / (probes + 1);
            const QPointF at = middle + QPointF(box.width() * (1.0 * (probe % (probes + 1)) / probes - 0.5),
                                                box.height() * (row - 1) / 2.0);
            if (!within.contains(at) || !holds(at)) {
                return false;
            }
        }
        return true;
    };
    QPolygonF found;
    QPointF sum;
    for (int column = 1; column < places; ++column) {
        for (int row = 1; row < places; ++row) {
            if (const QPointF middle =
                    within.topLeft() + QPointF(within.width() * column, within.height() * row) / places;
                fits(middle)) {
                found << middle;
                sum += middle;
            }
        }
    }
    if (found.isEmpty()) {
        return std::nullopt;
    }
    const QPointF centre = sum / static_cast<double>(found.size());
    return std::ranges::min(found, {}, [centre](QPointF middle) { return QLineF(middle, centre).length(); });
}

} // namespace

void ChartPlot::setInLines(bool inLines) {
    inLines_ = inLines;
    replot();
}

void ChartPlot::drawInLines(const Canvas& canvas) const {
    drawGrid(canvas);
    drawBoundary(canvas, doubtOutline_, QPen(theme().mutedText, 0.7, Qt::DashLine));
    drawBoundary(canvas, boundary_, QPen(theme().text, 1.4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (!overlays_.empty()) {
        return; // a word would not tell whose side it names
    }
    for (const bool stable : {true, false}) {
        const QString other = banded_ ? tr("unstable") : className(Stability::Unstable);
        QString word = stable ? className(Stability::Stable) : other;
        if (chart_ && chart_->layer == Layer::Chance) {
            // A cut just past the line is still likely to be stable.
            word = stable ? tr("safe") : tr("not safe");
        }
        const QSizeF box = QFontMetricsF(canvas.painter.font()).size(0, word) + QSizeF(8, 0);
        const std::optional<QPointF> middle = roomFor(box, canvas.rect, [&](QPointF at) {
            const Cell* cell = cellAt({canvas.x.invTransform(at.x()), canvas.y.invTransform(at.y())});
            return cell != nullptr && cell->stability != Stability::Undecided &&
                   (cell->stability == Stability::Stable) == stable;
        });
        if (middle) {
            canvas.painter.setPen(theme().text);
            canvas.painter.drawText(QRectF(*middle - QPointF(box.width(), box.height()) / 2.0, box),
                                    Qt::AlignCenter, word);
        }
    }
}

} // namespace chatter
