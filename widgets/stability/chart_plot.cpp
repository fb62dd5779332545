// What a chart holds and how it answers the user. How it looks is in chart_drawing.cpp.
#include "widgets/stability/chart_plot.h"

#include "core/base/units.h"
#include "widgets/look/label_text.h"

#include <QMouseEvent>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// How many times the first range the user can zoom out to.
constexpr double widestView = 5.0;
/// An arrow key moves the point by this share of the view; with Ctrl by a tenth of that.
constexpr double stepPerKey = 0.01;
/// The cursor names a cut within this many pixels.
constexpr double cutReach = 8.0;

std::optional<std::size_t> nearestIndex(const GridAxis& axis, double value) {
    const double index = axis.step() > 0.0 ? std::round((value - axis.first) / axis.step()) : 0.0;
    return index >= 0.0 && index < static_cast<double>(axis.count)
               ? std::optional(static_cast<std::size_t>(index))
               : std::nullopt;
}

/// With no more digits than a step of this size can tell, so that it reads and retypes well.
double tidied(double value, double step) {
    const double unit = std::pow(10.0, std::floor(std::log10(step)));
    return std::max(unit, std::round(value / unit) * unit);
}

} // namespace

ChartPlot::ChartPlot(const QString& name) : Plot(name), depthName_(tr("Depth of cut")) {
    setAxes(Axes::Joint);
    setAxisLabel(QwtAxis::XBottom, tr("Speed"), tr("rpm"));
    showAxes();
}

void ChartPlot::setTraits(const ModelTraits& traits) {
    depthName_ = traits.depthIsWidth ? tr("Width of cut") : tr("Depth of cut");
    banded_ = traits.banded;
    deepest_ = traits.deepest;
    showAxes();
}

void ChartPlot::setRange(const Interval& speedsRpm, const Interval& depths) {
    speedsRpm_ = speedsRpm;
    depths_ = depths;
    showAxes();
}

std::optional<Interval> ChartPlot::zoomed(Qt::Orientation axis) const {
    const double scale = axis == Qt::Vertical ? depthScale() : 1.0;
    return isZoomed(axis)
               ? std::optional(Interval{view(axis).minValue() * scale, view(axis).maxValue() * scale})
               : std::nullopt;
}

void ChartPlot::zoomTo(Qt::Orientation axis, std::optional<Interval> range) {
    const double scale = axis == Qt::Vertical ? depthScale() : 1.0;
    placeView(axis,
              range ? std::optional(QwtInterval(range->low / scale, range->high / scale)) : std::nullopt);
}

void ChartPlot::setDepthUnit(DepthUnit unit) {
    const std::optional<Interval> depths = zoomed(Qt::Vertical);
    if (std::exchange(unit_, unit) != unit) {
        paintCells();
        showAxes();
        zoomTo(Qt::Vertical, depths);
    }
}

void ChartPlot::showAxes() {
    setAxisLabel(QwtAxis::YLeft, depthName_, depthUnitName());
    const double deep =
        deepest_ > 0.0 ? std::min(deepest_, widestView * depths_.high) : widestView * depths_.high;
    setHome(Qt::Horizontal, {speedsRpm_.low, speedsRpm_.high});
    setHome(Qt::Vertical, {depths_.low / depthScale(), depths_.high / depthScale()});
    setReach(Qt::Horizontal, {speedsRpm_.low / widestView, speedsRpm_.high * widestView});
    setReach(Qt::Vertical, {0.0, deep / depthScale()});
    replot();
}

void ChartPlot::setChart(std::shared_ptr<const Chart> chart, Boundary boundary) {
    chart_ = std::move(chart);
    boundary_ = std::move(boundary);
    paintCells();
    replot();
}

void ChartPlot::setOverlays(std::vector<NamedBoundary> overlays) {
    overlays_ = std::move(overlays);
    replot();
}

void ChartPlot::setMeasuredCuts(std::vector<JudgedCut> cuts) {
    measured_ = std::move(cuts);
    replot();
}

void ChartPlot::setSimulatedCuts(std::vector<JudgedCut> cuts) {
    simulated_ = std::move(cuts);
    replot();
}

void ChartPlot::setPoint(std::optional<OperatingPoint> point) {
    point_ = point;
    canvas()->update();
}

void ChartPlot::setNote(const QString& note) {
    note_ = note;
    canvas()->update();
}

void ChartPlot::setWarning(const QString& warning) {
    warning_ = warning;
    canvas()->update();
}

void ChartPlot::setBusy(bool busy) {
    if (std::exchange(busy_, busy) != busy) {
        canvas()->update();
    }
}

double ChartPlot::depthScale() const {
    return unit_ == DepthUnit::Inch ? inch : millimetre;
}

QString ChartPlot::depthUnitName() const {
    return unit_ == DepthUnit::Inch ? tr("in") : tr("mm");
}

ChartGrid ChartPlot::gridInView(double coarseness) const {
    const auto axis = [&](Qt::Orientation direction, int pixels, double scale) {
        const double count = std::clamp(pixels * devicePixelRatioF() / coarseness, 2.0, 1.0 * longestSide);
        return GridAxis{view(direction).minValue() * scale, view(direction).maxValue() * scale,
                        static_cast<std::size_t>(count)};
    };
    return {axis(Qt::Horizontal, canvas()->width(), 1.0),
            axis(Qt::Vertical, canvas()->height(), depthScale())};
}

QPointF ChartPlot::positionOf(const OperatingPoint& point) const {
    return {transform(QwtAxis::XBottom, point.speedRpm),
            transform(QwtAxis::YLeft, point.depth / depthScale())};
}

bool ChartPlot::isEmpty() const {
    return chart_ == nullptr;
}

PlotTable ChartPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("rpm"), QStringLiteral("depth_mm"), QStringLiteral("stable")}};
    if (!chart_) {
        return table;
    }
    const bool valued = chart_->layer != Layer::Class;
    if (valued) {
        table.headers << QString::fromUtf8(layerInfo(chart_->layer).name);
    }
    for (std::size_t column = 0; column < chart_->grid.speedsRpm.count; ++column) {
        for (std::size_t row = 0; row < chart_->grid.depths.count; ++row) {
            const Cell& cell = chart_->at(column, row);
            const double stable = cell.stability == Stability::Stable ? 1.0 : 0.0;
            table.rows.push_back({chart_->grid.speedsRpm.at(column), chart_->grid.depths.at(row) / millimetre,
                                  cell.stability == Stability::Undecided ? std::nan("") : stable});
            if (valued) {
                table.rows.back().push_back(cell.value);
            }
        }
    }
    return table;
}

QString ChartPlot::className(Stability stability) const {
    switch (stability) {
    case Stability::Stable:
        return tr("stable");
    case Stability::Unstable:
        return banded_ ? tr("finitely unstable") : tr("chatter");
    case Stability::InfinitelyUnstable:
        return tr("infinitely unstable");
    case Stability::Undecided:
        break;
    }
    return tr("undecided");
}

const Cell* ChartPlot::cellAt(QPointF point) const {
    const auto column = chart_ ? nearestIndex(chart_->grid.speedsRpm, point.x()) : std::nullopt;
    const auto row = chart_ ? nearestIndex(chart_->grid.depths, point.y() * depthScale()) : std::nullopt;
    return column && row ? &chart_->at(*column, *row) : nullptr;
}

const JudgedCut* ChartPlot::cutAt(QPointF point) const {
    const QPointF cursor = positionOf({point.x(), point.y() * depthScale()});
    double nearest = cutReach;
    const JudgedCut* found = nullptr;
    for (const auto* cuts : {&simulated_, &measured_}) {
        for (const JudgedCut& judged : *cuts) {
            if (const double distance = QLineF(cursor, positionOf(pointOf(judged.cut))).length();
                distance <= nearest) {
                nearest = distance;
                found = &judged;
            }
        }
    }
    return found;
}

bool ChartPlot::inView(const OperatingPoint& point) const {
    return view(Qt::Horizontal).contains(point.speedRpm) &&
           view(Qt::Vertical).contains(point.depth / depthScale());
}

SizedUnit ChartPlot::layerUnit() const {
    const std::string_view metric = layerInfo(chart_->layer).unit;
    const SizedUnit unit = shownUnit(metric, unit_ == DepthUnit::Inch);
    return {unit.name, unit.size / shownUnit(metric, false).size};
}

QString ChartPlot::readOut(QPointF point) const {
    QString text = tr("%1 rpm   %2 %3").arg(fixedText(point.x()), shortText(point.y(), 3), depthUnitName());
    if (const Cell* found = cellAt(point)) {
        const Cell& cell = *found;
        if (chart_->layer == Layer::Chance) {
            return text + tr("   %1 % likely to be stable").arg(fixedText(std::floor(cell.value))) +
                   cutReadOut(point);
        }
        text += QStringLiteral("   ") + className(cell.stability);
        if (cell.stability == Stability::Undecided) {
            text += tr("\nChoose the point for the reason");
        } else if (chart_->layer != Layer::Class && !std::isnan(cell.value)) {
            const LayerInfo& layer = layerInfo(chart_->layer);
            text += QStringLiteral("\n%1 %2 %3")
                        .arg(QString::fromUtf8(layer.label), amountText(cell.value / layerUnit().size, 4),
                             layerUnit().name);
        }
    }
    return text + cutReadOut(point);
}

void ChartPlot::choose(QPointF position) {
    const QPointF value = valueAt(position);
    const auto within = [&](Qt::Orientation axis, double wanted, int pixels) {
        const QwtInterval shown = view(axis);
        return tidied(std::clamp(wanted, shown.minValue(), shown.maxValue()), shown.width() / pixels / 2);
    };
    const OperatingPoint chosen{within(Qt::Horizontal, value.x(), canvas()->width()),
                                within(Qt::Vertical, value.y(), canvas()->height()) * depthScale()};
    if (chosen != point_) {
        setPoint(chosen);
        Q_EMIT pointMoved(chosen);
    }
}

bool ChartPlot::eventFilter(QObject* watched, QEvent* event) {
    if (watched != canvas() ||
        (event->type() != QEvent::MouseButtonPress && event->type() != QEvent::MouseMove)) {
        return Plot::eventFilter(watched, event);
    }
    const auto& mouse = static_cast<const QMouseEvent&>(*event);
    if (isEmpty() || mouse.buttons() != Qt::LeftButton || mouse.modifiers().testFlag(Qt::ShiftModifier)) {
        return Plot::eventFilter(watched, event);
    }
    if (event->type() == QEvent::MouseButtonPress) {
        pressedOnCut_.reset();
        const JudgedCut* cut = cutAt(valueAt(mouse.position()));
        const auto found = std::ranges::find(measured_, cut, [](const JudgedCut& each) { return &each; });
        if (found != measured_.end()) {
            pressedOnCut_ = mouse.position();
            Q_EMIT cutClicked(static_cast<std::size_t>(found - measured_.begin()));
        }
    }
    // A hand wavers in a click.
    if (!pressedOnCut_ || QLineF(*pressedOnCut_, mouse.position()).length() > cutReach) {
        pressedOnCut_.reset();
        choose(mouse.position());
    }
    // The read-out follows, as if no button were down.
    QMouseEvent hover(QEvent::MouseMove, mouse.position(), mouse.globalPosition(), Qt::NoButton, Qt::NoButton,
                      {});
    return Plot::eventFilter(watched, &hover);
}

void ChartPlot::keyPressEvent(QKeyEvent* event) {
    const auto towards = [&](Qt::Key less, Qt::Key more) {
        return (event->key() == more ? 1.0 : 0.0) - (event->key() == less ? 1.0 : 0.0);
    };
    const QPointF step(towards(Qt::Key_Left, Qt::Key_Right) * canvas()->width(),
                       towards(Qt::Key_Up, Qt::Key_Down) * canvas()->height());
    if (step.isNull() || isEmpty() || event->modifiers().testFlag(Qt::ShiftModifier)) {
        return Plot::keyPressEvent(event);
    }
    const double share = event->modifiers().testFlag(Qt::ControlModifier) ? stepPerKey / 10 : stepPerKey;
    choose(point_ ? positionOf(*point_) + share * step : QRectF(canvas()->rect()).center());
}

} // namespace chatter
