// What a chart shows for planning a cut: the uncertainty band, the machine's limits and the best cuts.
#include "widgets/look/theme.h"
#include "widgets/stability/chart_plot.h"

#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// Darkens the colours of any layer without hiding them.
constexpr QColor doubtColour(0x6a, 0x3d, 0x9a, 130);
constexpr std::array limitColours{QColor(0xff, 0x5c, 0xa8), QColor(0x3d, 0xe0, 0xc0)};
constexpr std::array proposalColours{QColor(0x7b, 0xf1, 0xa8), QColor(0xff, 0xd1, 0x66)};
constexpr int veilAlpha = 150;
constexpr double rankRadius = 8.0;

QColor speedLimitColour() {
    return theme().danger;
}

} // namespace

void ChartPlot::setUncertainty(const UncertaintyBand* band) {
    doubt_ = {};
    doubtOutline_.clear();
    if (band != nullptr && std::ranges::count(band->doubtful, 1) > 0) {
        if (inLines_) {
            Chart inside{.grid = band->grid};
            for (const std::uint8_t doubtful : band->doubtful) {
                inside.cells.push_back({doubtful != 0 ? Stability::Stable : Stability::Unstable});
            }
            doubtOutline_ = boundaryOf(inside);
        }
        doubtGrid_ = band->grid;
        const std::size_t rows = doubtGrid_.depths.count;
        doubt_ = QImage(static_cast<int>(doubtGrid_.speedsRpm.count), static_cast<int>(rows),
                        QImage::Format_ARGB32_Premultiplied);
        const QRgb shade = qPremultiply(doubtColour.rgba());
        for (std::size_t row = 0; row < rows; ++row) {
            auto* line = reinterpret_cast<QRgb*>(doubt_.scanLine(static_cast<int>(rows - 1 - row)));
            for (std::size_t column = 0; column < doubtGrid_.speedsRpm.count; ++column) {
                line[column] = band->doubtful[column * rows + row] != 0 ? shade : 0;
            }
        }
    }
    replot();
}

void ChartPlot::setLimits(MachineEnvelope envelope) {
    allowedRpm_ = envelope.speedsRpm;
    limits_ = {std::move(envelope.byPower), std::move(envelope.byTorque)};
    replot();
}

void ChartPlot::setBestCuts(std::vector<OperatingPoint> points) {
    best_ = std::move(points);
    canvas()->update();
}

void ChartPlot::setProposal(std::optional<OperatingPoint> best, std::optional<OperatingPoint> next) {
    proposal_ = {best, next};
    canvas()->update();
}

void ChartPlot::drawProposal(const Canvas& canvas) const {
    // The two often lie close together, so one is named below its mark and the other above.
    const double apart = 1.5 * canvas.painter.fontMetrics().height();
    const std::array names{tr("best"), tr("try next")};
    for (std::size_t index = 0; index < proposal_.size(); ++index) {
        if (const std::optional<OperatingPoint>& point = proposal_.at(index); point && inView(*point)) {
            const QColor colour = proposalColours.at(index);
            const QPointF at = place(canvas, *point);
            const bool below = index == 0 && at.y() + 1.5 * apart < canvas.rect.bottom();
            drawMark(canvas.painter, {Glyph::Diamond, colour}, at);
            canvas.drawTag(names.at(index), at + QPointF(0.0, below ? apart : -apart), colour, Qt::black);
        }
    }
}

void ChartPlot::addPlanningKeys(std::vector<LegendEntry>& entries) const {
    if (!doubt_.isNull()) {
        entries.push_back(
            {inLines_ ? Symbol{Glyph::Dashes, theme().mutedText} : Symbol{Glyph::Patch, doubtColour},
             tr("uncertain")});
    }
    const QwtInterval speeds = view(Qt::Horizontal);
    if (allowedRpm_.low > speeds.minValue() || allowedRpm_.high < speeds.maxValue()) {
        entries.push_back({{Glyph::Dashes, speedLimitColour()}, tr("speed limit")});
    }
    const std::array names{tr("power limit"), tr("torque limit")};
    for (std::size_t index = 0; index < limits_.size(); ++index) {
        if (std::ranges::any_of(limits_[index],
                                [this](const OperatingPoint& point) { return inView(point); })) {
            entries.push_back({{Glyph::Line, limitColours[index], true}, names[index]});
        }
    }
}

void ChartPlot::drawLimits(const Canvas& canvas) const {
    const QRectF& rect = canvas.rect;
    const QColor veil = withAlpha(theme().panel, inLines_ ? 0 : veilAlpha);
    const double left = std::clamp(canvas.x.transform(allowedRpm_.low), rect.left(), rect.right());
    const double right = std::clamp(canvas.x.transform(allowedRpm_.high), left, rect.right());

    // Both lines are given at the same speeds.
    QPolygonF ceiling;
    for (const std::vector<OperatingPoint>& line : limits_) {
        for (qsizetype index = 0; const OperatingPoint& point : line) {
            const QPointF at = place(canvas, point);
            if (index == ceiling.size()) {
                ceiling << QPointF(std::clamp(at.x(), left, right), rect.top());
            }
            ceiling[index].ry() = std::clamp(at.y(), ceiling[index].y(), rect.bottom());
            ++index;
        }
    }
    if (!ceiling.isEmpty()) {
        const QRectF span = ceiling.boundingRect();
        ceiling << QPointF(span.right(), rect.top()) << QPointF(span.left(), rect.top());
        canvas.painter.setRenderHint(QPainter::Antialiasing, false);
        canvas.painter.setPen(Qt::NoPen);
        canvas.painter.setBrush(veil);
        canvas.painter.drawPolygon(ceiling);
    }
    for (const auto& [edge, side] : {std::pair{left, rect.left()}, {right, rect.right()}}) {
        if (std::abs(edge - side) > 1.0) {
            canvas.painter.fillRect(
                QRectF(QPointF(edge, rect.top()), QPointF(side, rect.bottom())).normalized(), veil);
            canvas.drawCurve(QPolygonF({QPointF(edge, rect.top()), QPointF(edge, rect.bottom())}),
                             QPen(speedLimitColour(), 1.5, Qt::DashLine));
        }
    }
    for (std::size_t index = 0; index < limits_.size(); ++index) {
        drawBoundary(canvas, {limits_[index]}, QPen(Qt::black, 2.8));
        drawBoundary(canvas, {limits_[index]}, QPen(limitColours[index], 1.8));
    }
}

void ChartPlot::drawBestCuts(const Canvas& canvas) const {
    canvas.painter.setRenderHint(QPainter::Antialiasing);
    for (int rank = 1; const OperatingPoint& point : best_) {
        QRectF disc(0.0, 0.0, 2 * rankRadius, 2 * rankRadius);
        disc.moveCenter(place(canvas, point));
        if (inView(point)) {
            disc.moveRight(std::min(disc.right(), canvas.rect.right() - 1.0));
        }
        canvas.painter.setPen(Qt::white);
        canvas.painter.setBrush(theme().good);
        canvas.painter.drawEllipse(disc);
        canvas.painter.drawText(disc, Qt::AlignCenter, QString::number(rank++));
    }
}

} // namespace chatter
