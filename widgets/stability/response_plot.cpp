#include "widgets/stability/response_plot.h"

#include "core/dynamics/response_curve.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>

namespace chatter {
namespace {

/// Evenly spread, and closer about each peak, however narrow that is.
std::vector<double> drawnFrequencies(std::span<const Mode> resonances) {
    constexpr int evenSteps = 300;
    constexpr int peakSteps = 8;
    constexpr double pastLastPeak = 1.4;
    const double topHz = pastLastPeak * std::ranges::max(resonances, {}, &Mode::frequencyHz).frequencyHz;
    std::vector<double> frequenciesHz;
    for (int step = 0; step <= evenSteps; ++step) {
        frequenciesHz.push_back(topHz * step / evenSteps);
    }
    for (const Mode& mode : resonances) {
        for (int step = -peakSteps; step <= peakSteps; ++step) {
            frequenciesHz.push_back(
                std::clamp(mode.frequencyHz * (1.0 + mode.dampingRatio * step / 3.0), 0.0, topHz));
        }
    }
    std::ranges::sort(frequenciesHz);
    return frequenciesHz;
}

} // namespace

ResponsePlot::ResponsePlot(QWidget* parent) : Plot(tr("Response"), parent) {
    setTickUnit(QwtAxis::XBottom, tr("Hz"));
}

void ResponsePlot::setCompact() {
    compact_ = true;
    setFixedHeight(9 * fontMetrics().height());
    setMinimumWidth(1);
    setContentsMargins({});
    setTitle(QString(u' '));
}

void ResponsePlot::setStructure(const Setup& setup, bool inches) {
    const SizedUnit unit = shownUnit("µm/N", inches);
    if (setup.modes == modes_ && setup.responses == responses_ && unit.name == unit_.name) {
        return;
    }
    modes_ = setup.modes;
    responses_ = setup.responses;
    unit_ = unit;
    curves_.clear();
    const std::vector<double> frequenciesHz = drawnFrequencies(resonancesOf(setup));
    const std::vector<ResponseCurve> measured(responses_.begin(), responses_.end());
    double highest = 0.0;
    for (const Direction direction : allDirections) {
        Curve curve{.direction = direction, .ofExample = std::ranges::any_of(modes_, [&](const Mode& mode) {
                                                return mode.direction == direction &&
                                                       mode.basis == Basis::Example;
                                            })};
        for (const double hz : frequenciesHz) {
            std::complex<double> sum = receptance(modes_, direction, {0.0, twoPi * hz});
            for (const ResponseCurve& each : measured) {
                sum += each.direction() == direction ? each.at(twoPi * hz) : 0.0;
            }
            curve.points << QPointF(hz, std::abs(sum) / unit.size);
        }
        if (const double top = curve.points.boundingRect().bottom(); top > 0.0) {
            highest = std::max(highest, top);
            curves_.push_back(std::move(curve));
        }
    }
    constexpr double headroom = 1.1;
    setAxisLabel(QwtAxis::YLeft, unit.name, {});
    setHome(Qt::Horizontal, {0.0, frequenciesHz.back()});
    setHome(Qt::Vertical, {0.0, headroom * highest});
    replot();
}

void ResponsePlot::setBrush(std::optional<Interval> rangeHz) {
    brush_ = rangeHz;
    canvas()->update();
}

void ResponsePlot::setMark(std::optional<double> hz) {
    markHz_ = hz;
    canvas()->update();
}

PlotTable ResponsePlot::table() const {
    PlotTable table{.headers = {QStringLiteral("frequency_hz")}};
    for (const Curve& curve : curves_) {
        table.headers << placeText({curve.direction}) + u'_' + unit_.inColumn;
        table.rows.resize(static_cast<std::size_t>(curve.points.size()));
        for (std::size_t row = 0; const QPointF& point : curve.points) {
            std::vector<double>& cells = table.rows[row++];
            cells.resize(std::max<std::size_t>(cells.size(), 1), point.x());
            cells.push_back(point.y());
        }
    }
    return table;
}

QString ResponsePlot::readOut(QPointF point) const {
    QString text = tr("%1 Hz").arg(fixedText(point.x()));
    for (const Curve& curve : curves_) {
        const QPointF nearest =
            std::ranges::min(curve.points, {}, [&](QPointF own) { return std::abs(own.x() - point.x()); });
        text += QStringLiteral("  %1 %2").arg(placeText({curve.direction}), shortText(nearest.y(), 3));
    }
    return text;
}

std::vector<LegendEntry> ResponsePlot::legendEntries() const {
    std::vector<LegendEntry> entries;
    for (const Curve& curve : curves_) {
        const QString name = placeText({curve.direction});
        entries.push_back({{Glyph::Line, seriesColour(indexOf(curve.direction))},
                           curve.ofExample ? tr("%1, example").arg(name) : name});
    }
    return entries;
}

void ResponsePlot::drawContent(const Canvas& canvas) const {
    const QRectF& rect = canvas.rect;
    drawGrid(canvas);
    if (brush_) {
        const QRectF band(QPointF(canvas.x.transform(brush_->low), rect.top()),
                          QPointF(canvas.x.transform(brush_->high), rect.bottom()));
        canvas.painter.fillRect(band.adjusted(0, 0, 1, 0) & rect, withAlpha(theme().accent, 60));
    }
    // The first on top, and thinner, so that a copy beneath it shows too.
    for (auto curve = curves_.rbegin(); curve != curves_.rend(); ++curve) {
        QPolygonF placed;
        for (const QPointF& point : curve->points) {
            placed << canvas.place(point);
        }
        const bool covered = curve + 1 != curves_.rend() && curve[1].points == curve->points;
        canvas.drawCurve(placed, QPen(seriesColour(indexOf(curve->direction)), covered ? 3.6 : 1.5,
                                      curve->ofExample ? Qt::DashLine : Qt::SolidLine));
    }
    if (markHz_ && !canvas.figure) {
        const double x = canvas.x.transform(*markHz_);
        canvas.drawCurve(QPolygonF({QPointF(x, rect.top()), QPointF(x, rect.bottom())}),
                         QPen(theme().text, 1));
    }
}

bool ResponsePlot::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (compact_ && type == QEvent::Wheel) {
        return false;
    }
    const bool mouse =
        type == QEvent::MouseButtonPress || type == QEvent::MouseMove || type == QEvent::MouseButtonRelease;
    if (compact_ || watched != canvas() || !mouse) {
        return Plot::eventFilter(watched, event);
    }
    const auto& click = static_cast<const QMouseEvent&>(*event);
    if (type == QEvent::MouseButtonPress && click.button() == Qt::LeftButton &&
        click.modifiers() == Qt::NoModifier) {
        pressedAt_ = click.position().x();
    }
    if (!pressedAt_) {
        return Plot::eventFilter(watched, event);
    }
    constexpr double leastDrag = 3.0;
    const auto [left, right] = std::minmax({*pressedAt_, click.position().x()});
    if (right - left >= leastDrag) {
        Q_EMIT brushed(Interval{std::max(0.0, std::round(valueAt({left, 0.0}).x())),
                                std::round(valueAt({right, 0.0}).x())});
    } else if (type == QEvent::MouseButtonRelease) {
        Q_EMIT brushed(std::nullopt);
    }
    if (type == QEvent::MouseButtonRelease) {
        pressedAt_.reset();
    }
    return true;
}

} // namespace chatter
