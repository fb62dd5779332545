#include "widgets/signal/ribbon_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/state_look.h"
#include "widgets/look/theme.h"

#include <QPainter>
#include <qwt_scale_widget.h>

#include <algorithm>

namespace chatter {
namespace {

// In lines of text.
constexpr double frameLines = 3.9; // the heading and the time axis
constexpr double rowLines = 1.9;
constexpr double mostLines = 13.5; // beyond that the rows give way, so that the signal stays in view

} // namespace

RibbonPlot::RibbonPlot(const Scene& scene) : ScenePlot(tr("Detector states"), scene) {
    setTickUnit(QwtAxis::XBottom, tr("s"));
    // The axis shows nothing, and keeps the canvas in line with those above.
    setAxisLabel(QwtAxis::YLeft, QStringLiteral(" "), {});
    axisScaleDraw(QwtAxis::YLeft)->enableComponent(QwtScaleDraw::Labels, false);
    axisScaleDraw(QwtAxis::YLeft)->enableComponent(QwtScaleDraw::Ticks, false);
    setReach(Qt::Vertical, {0.0, 1.0});
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Maximum);
    RibbonPlot::refresh();
}

void RibbonPlot::setCaptions(std::vector<RibbonCaption> captions) {
    const bool resized = captions.size() != captions_.size();
    captions_ = std::move(captions);
    if (resized) {
        updateGeometry();
    }
    canvas()->update();
}

void RibbonPlot::refresh() {
    followTime();
    replot();
}

const std::deque<IndicatorPoint>& RibbonPlot::pointsOf(std::size_t row) const {
    static const std::deque<IndicatorPoint> none;
    if (row == 0) {
        return traces().indicator;
    }
    return row <= traces().beside.size() ? traces().beside[row - 1] : none;
}

PlotTable RibbonPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("time_s")}};
    std::vector<double> times;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < captions_.size(); ++row) {
        if (!pointsOf(row).empty()) {
            rows.push_back(row);
            table.headers << captions_[row].name + QStringLiteral(" chatter");
            std::ranges::transform(pointsOf(row), std::back_inserter(times), &IndicatorPoint::time);
        }
    }
    std::ranges::sort(times);
    times.erase(std::ranges::unique(times).begin(), times.end());
    std::erase_if(times, [this](double time) { return !view(Qt::Horizontal).contains(time); });
    for (const double time : times) {
        std::vector<double>& values = table.rows.emplace_back(1, time);
        for (const std::size_t row : rows) {
            const IndicatorPoint& point = pointAt(pointsOf(row), time);
            values.push_back(point.time <= time && point.state == CutState::Chatter ? 1.0 : 0.0);
        }
    }
    return table;
}

bool RibbonPlot::isEmpty() const {
    return captions_.empty() || traces().now <= 0.0;
}

QString RibbonPlot::readOut(QPointF point) const {
    const auto rows = static_cast<double>(captions_.size());
    const auto row = static_cast<std::size_t>(std::clamp((1.0 - point.y()) * rows, 0.0, rows - 1));
    if (pointsOf(row).empty()) {
        return captions_[row].name;
    }
    const IndicatorPoint& last = pointAt(pointsOf(row), point.x());
    return tr("%1   %2 s   %3 × limit   %4")
        .arg(captions_[row].name, fixedText(last.time, 2), fixedText(last.value, 2),
             stateLook(last.state, last.fault).word);
}

QSize RibbonPlot::sizeHint() const {
    const double lines = std::min(frameLines + rowLines * static_cast<double>(captions_.size()), mostLines);
    return {Plot::sizeHint().width(), qRound(lines * fontMetrics().height())};
}

QSize RibbonPlot::minimumSizeHint() const {
    return {Plot::minimumSizeHint().width(), 1};
}

void RibbonPlot::drawContent(const Canvas& canvas) const {
    const QFont plain = canvas.painter.font();
    QFont bold = plain;
    bold.setBold(true);
    const QFontMetrics metrics(plain);
    const double line = metrics.height();
    const auto rows = static_cast<double>(captions_.size());
    const auto edge = [&](std::size_t row) {
        return canvas.y.transform(1.0 - static_cast<double>(row) / rows);
    };
    for (std::size_t row = 0; row < captions_.size(); ++row) {
        constexpr double thinnest = 3.0;
        const double room = edge(row + 1) - edge(row);
        const bool cramped = room < line + thinnest;
        const double height = cramped ? room - 1 : std::min(room - line, line);
        const double top = edge(row + 1) - height;
        canvas.painter.fillRect(QRectF(canvas.rect.left(), top, canvas.rect.width(), height), theme().grid);
        drawRibbon(canvas, pointsOf(row), traces().now, top, height);

        const RibbonCaption& caption = captions_[row];
        if (cramped) {
            // The name alone, over the oldest part of its ribbon.
            const QRectF patch(canvas.rect.left(), top, metrics.horizontalAdvance(caption.name) + line / 2,
                               height);
            canvas.painter.fillRect(patch, theme().panel);
            canvas.painter.setPen(theme().text);
            canvas.painter.drawText(patch, Qt::AlignVCenter | Qt::TextDontClip, caption.name);
            continue;
        }
        QRectF text(canvas.rect.left(), top - line, canvas.rect.width(), line);
        canvas.painter.setPen(theme().text);
        canvas.painter.setFont(bold);
        canvas.painter.drawText(text, Qt::AlignVCenter, caption.name);
        text.adjust(QFontMetrics(bold).horizontalAdvance(caption.name) + line / 2, 0, 0, 0);
        canvas.painter.setFont(plain);
        canvas.painter.drawText(text, Qt::AlignVCenter,
                                metrics.elidedText(caption.says, Qt::ElideRight, qRound(text.width())));
    }
    drawGaps(canvas);
}

void drawRibbon(const Canvas& canvas, const std::deque<IndicatorPoint>& points, double now, double top,
                double height) {
    const double line = canvas.painter.fontMetrics().height();
    // A loss is known only when it ends, and the state before it must not be drawn across it.
    const auto startOf = [&](const auto& point) {
        return (point->fault == SignalFault::LostData && point != points.begin() ? point - 1 : point)->time;
    };
    for (auto first = points.begin(); first != points.end();) {
        const auto next = std::find_if(first, points.end(), [&](const IndicatorPoint& point) {
            return point.state != first->state || point.fault != first->fault;
        });
        const double end = next == points.end() ? now : startOf(next);
        const QRectF stretch = QRectF(QPointF(canvas.x.transform(startOf(first)), top),
                                      QPointF(canvas.x.transform(end), top + height)) &
                               canvas.rect;
        const StateLook look = stateLook(first->state, first->fault);
        canvas.painter.fillRect(stretch, look.fill());
        if (height > 0.8 * line &&
            stretch.width() > canvas.painter.fontMetrics().horizontalAdvance(look.word) + height) {
            canvas.painter.setPen(look.ink());
            canvas.painter.drawText(stretch, Qt::AlignCenter, look.word);
        }
        first = next;
    }
}

const IndicatorPoint& pointAt(const std::deque<IndicatorPoint>& points, double time) {
    const auto found = std::ranges::upper_bound(points, time, {}, &IndicatorPoint::time);
    return found == points.begin() ? *found : *(found - 1);
}

} // namespace chatter
