#include "widgets/detect/ratio_plot.h"

#include "widgets/look/label_text.h"
#include "widgets/look/units.h"

#include <QMouseEvent>
#include <qwt_scale_engine.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::size_t trailLength = 25; // five seconds
constexpr double handlePixels = 9.0;
constexpr double turnPerPixel = 0.01;
constexpr double turnPerKey = 10.0 * degree;
constexpr double steepest = 80.0 * degree;

// Around a threshold, and beyond the farthest point.
constexpr double thresholdRoom = 1.5;
constexpr double pointRoom = 1.1;
// One wild window must not squeeze the box into a corner: in thresholds, how far the ranges follow the cut.
constexpr double farthestFollowed = 6.0;

QString ratioText(double value) {
    return shortText(value, 3);
}

} // namespace

RatioPlot::RatioPlot(const RatioRule& rule, Tuning tuning)
    : Plot(tr("Force ratios")), rule_(rule), tuning_(std::move(tuning)) {
    setPlane(std::nullopt);
}

void RatioPlot::setPlane(std::optional<Plane> plane) {
    plane_ = plane;
    drag_.reset();
    setAxes(plane ? Axes::Joint : Axes::Equal);
    setAccessibleDescription(plane ? QString() : tr("Drag, or press the arrow keys, to turn the view."));
    resetView();
    refresh();
}

void RatioPlot::setTuning(const Tuning& tuning) {
    if (!drag_ || !drag_->ratio) {
        tuning_ = tuning;
        refresh();
    }
}

void RatioPlot::setKnownCuts(const std::vector<KnownCut>& cuts) {
    known_.clear();
    for (const KnownCut& cut : cuts) {
        if (const std::optional<Triple> ratios = ratiosOf(cut.features)) {
            const Observation& seen = cut.observed;
            known_.push_back({QString::fromStdString(seen.name),
                              seen.outcome == Outcome::Chatter,
                              *ratios,
                              {seen.speedRpm, seen.feed, seen.depth}});
        }
    }
    refresh();
}

void RatioPlot::setInches(bool inches) {
    inches_ = inches;
    resetView();
    refresh();
}

void RatioPlot::add(std::span<const Reading> readings, const PresentCut& cut) {
    for (const Reading& reading : readings) {
        const std::optional<Triple> ratios = ratiosOf(reading.features);
        cutting_ = ratios.has_value();
        if (!ratios) {
            continue;
        }
        trail_.push_back(
            {{}, reading.state == CutState::Chatter, *ratios, {cut.speedRpm, cut.feed, cut.depth}});
        std::ranges::transform(highest_, *ratios, highest_.begin(), std::ranges::max);
        if (trail_.size() > trailLength) {
            trail_.pop_front();
        }
    }
    refresh();
}

void RatioPlot::clearTrail() {
    trail_.clear();
    highest_ = {};
    cutting_ = false;
    refresh();
}

void RatioPlot::fitReach() {
    const Triple thresholds = rule_.thresholds(tuning_);
    for (std::size_t ratio = 0; ratio < reach_.size(); ++ratio) {
        double farthest = std::min(highest_[ratio], farthestFollowed * thresholds[ratio]);
        for (const Point& point : known_) {
            farthest = std::max(farthest, point.ratios[ratio]);
        }
        double low = 0.0;
        double step = 0.0;
        reach_[ratio] = std::max(thresholdRoom * thresholds[ratio], pointRoom * farthest);
        QwtLinearScaleEngine().autoScale(5, low, reach_[ratio], step);
    }
}

QwtInterval RatioPlot::rangeOf(std::size_t quantity) const {
    if (quantity < Speed) {
        return {0.0, reach_[quantity]};
    }
    QwtInterval range;
    for (const Point* point : points()) {
        if (const std::optional<double> value = valueOf(*point, quantity)) {
            range |= QwtInterval(*value, *value);
        }
    }
    if (!range.isValid() || range.maxValue() <= 0.0) {
        return {0.0, 1.0};
    }
    const double room = 0.1 * std::max(range.width(), range.maxValue() / 2.0);
    return {std::max(0.0, range.minValue() - room), range.maxValue() + room};
}

void RatioPlot::refresh() {
    if (!drag_) {
        fitReach();
    }
    if (plane_) {
        for (const auto& [axis, quantity] :
             {std::pair{QwtAxis::XBottom, plane_->across}, std::pair{QwtAxis::YLeft, plane_->up}}) {
            setAxisLabel(axis, quantityName(quantity), unitOf(quantity));
            setHome(axis == QwtAxis::XBottom ? Qt::Horizontal : Qt::Vertical, rangeOf(quantity));
        }
        setHint(tr("No cut has a known %1 yet.").arg(quantityName(plane_->across).toLower()));
    } else {
        // The room as it is turned, and its scales.
        QPointF extent;
        for (const Triple& corner : {reach_, Triple{0.0, reach_[1], reach_[2]},
                                     Triple{reach_[0], 0.0, reach_[2]}, Triple{0.0, 0.0, reach_[2]}}) {
            extent = {std::max(extent.x(), project(corner).x()), std::max(extent.y(), project(corner).y())};
        }
        setHome(Qt::Horizontal, {-extent.x() - 0.45, extent.x() + 0.45});
        setHome(Qt::Vertical, {-extent.y() - 0.2, extent.y() + 0.06});
    }
    replot();
}

QString RatioPlot::quantityName(std::size_t quantity) const {
    if (quantity >= Speed) {
        return std::array{tr("Speed"), tr("Feed"), tr("Depth")}.at(quantity - Speed);
    }
    const RatioLimit& limit = rule_.limits.at(quantity);
    return QStringLiteral("%1 = %2").arg(QString::fromUtf8(limit.feature), QString::fromUtf8(limit.formula));
}

QString RatioPlot::unitOf(std::size_t quantity) const {
    return quantity < Speed ? QString()
                            : shownUnit(std::array{"rpm", "mm/min", "mm"}.at(quantity - Speed), inches_).name;
}

std::optional<double> RatioPlot::valueOf(const Point& point, std::size_t quantity) const {
    if (quantity < Speed) {
        return point.ratios[quantity];
    }
    const double length = inches_ ? inch : millimetre;
    const std::optional<double> value = point.settings.at(quantity - Speed);
    return value ? *value / std::array{1.0, length / secondsPerMinute, length}.at(quantity - Speed) : value;
}

std::vector<const RatioPlot::Point*> RatioPlot::points() const {
    std::vector<const Point*> all;
    const auto address = [](const Point& point) { return &point; };
    std::ranges::transform(known_, std::back_inserter(all), address);
    std::ranges::transform(trail_, std::back_inserter(all), address);
    return all;
}

bool RatioPlot::isEmpty() const {
    return plane_ && plane_->across >= Speed &&
           std::ranges::none_of(points(), [&](const Point* point) { return placeOf(*point).has_value(); });
}

PlotTable RatioPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("labelled"), QStringLiteral("chatter")}};
    for (const RatioLimit& limit : rule_.limits) {
        table.headers << QString::fromUtf8(limit.feature);
    }
    const bool setting = plane_ && plane_->across >= Speed;
    if (setting) {
        table.headers << QStringLiteral("%1 (%2)").arg(quantityName(plane_->across), unitOf(plane_->across));
    }
    for (const Point* point : points()) {
        if (const std::optional<QPointF> place = placeOf(*point)) {
            const auto [first, second, third] = point->ratios;
            table.rows.push_back(
                {point->name.isEmpty() ? 0.0 : 1.0, point->chatter ? 1.0 : 0.0, first, second, third});
            if (setting) {
                table.rows.back().push_back(place->x());
            }
        }
    }
    return table;
}

QPointF RatioPlot::pixelOf(QPointF value) const {
    return {transform(QwtAxis::XBottom, value.x()), transform(QwtAxis::YLeft, value.y())};
}

std::optional<QPointF> RatioPlot::handlePosition(std::size_t ratio) const {
    const std::optional<QPointF> handle = handleOf(ratio);
    return handle ? std::optional(pixelOf(*handle)) : std::nullopt;
}

const RatioPlot::Point* RatioPlot::pointNear(QPointF value) const {
    const Point* nearest = nullptr;
    double least = handlePixels;
    for (const Point* point : points()) {
        const std::optional<QPointF> place = placeOf(*point);
        if (const double distance = place ? QLineF(pixelOf(*place), pixelOf(value)).length() : least;
            distance < least) {
            least = distance;
            nearest = point;
        }
    }
    return drag_ ? nullptr : nearest;
}

std::optional<std::size_t> RatioPlot::thresholdAt(QPointF position) const {
    std::optional<std::size_t> nearest;
    double least = handlePixels;
    for (std::size_t ratio = 0; ratio < reach_.size() && !isEmpty(); ++ratio) {
        const std::optional<QPointF> handle = handlePosition(ratio);
        if (!handle) {
            continue;
        }
        // In a plane the whole line can be grabbed.
        const QPointF away = position - *handle;
        const double distance =
            plane_ ? std::abs(ratio == plane_->up ? away.y() : away.x()) : std::hypot(away.x(), away.y());
        if (distance < least) {
            least = distance;
            nearest = ratio;
        }
    }
    return nearest;
}

QString RatioPlot::limitText(std::size_t ratio) const {
    const RatioLimit& limit = rule_.limits.at(ratio);
    return QStringLiteral("%1 %2 %3")
        .arg(QString::fromUtf8(limit.feature), QChar(limit.chatterAbove ? u'>' : u'<'),
             ratioText(rule_.thresholds(tuning_).at(ratio)));
}

QString RatioPlot::readOut(QPointF point) const {
    if (const Point* near = pointNear(point)) {
        QStringList parts;
        for (std::size_t quantity = 0; quantity < QuantityCount; ++quantity) {
            if (quantity < Speed) {
                parts << QString::fromUtf8(rule_.limits[quantity].feature) + u' ' +
                             ratioText(near->ratios[quantity]);
            } else if (const std::optional<double> value = valueOf(*near, quantity)) {
                parts << shortText(*value, 5) + u' ' + unitOf(quantity);
            }
        }
        return QStringLiteral("%1: %2\n%3")
            .arg(near->name.isEmpty() ? tr("This cut") : near->name.simplified(),
                 near->chatter ? tr("chatter") : tr("stable"), parts.join(QStringLiteral(" · ")));
    }
    if (const std::optional<std::size_t> ratio = drag_ ? drag_->ratio : thresholdAt(pixelOf(point))) {
        return drag_ ? limitText(*ratio) : tr("%1 · drag to change").arg(limitText(*ratio));
    }
    if (!plane_) {
        return tr("Drag to turn");
    }
    return QStringLiteral("%1 %2 · %3")
        .arg(shortText(point.x(), plane_->across < Speed ? 3 : 5), unitOf(plane_->across),
             ratioText(point.y()))
        .simplified();
}

std::optional<QPointF> RatioPlot::cursorMark(QPointF point) const {
    const Point* near = pointNear(point);
    return near == nullptr ? std::nullopt : placeOf(*near);
}

void RatioPlot::turnBy(double yaw, double pitch) {
    turn_ = {turn_.yaw + yaw, std::clamp(turn_.pitch + pitch, 0.0, steepest)};
    refresh();
}

void RatioPlot::dragTo(QPointF position) {
    const QPointF moved = position - drag_->from;
    if (!drag_->ratio) {
        drag_->from = position;
        turnBy(turnPerPixel * moved.x(), turnPerPixel * moved.y());
        return;
    }
    const std::size_t ratio = *drag_->ratio;
    Triple end{};
    end[ratio] = reach_[ratio];
    const QPointF axis = pixelOf(project(end)) - pixelOf(project({}));
    // An axis that points at the eye gives no direction to drag in.
    const double length = std::hypot(axis.x(), axis.y());
    if (length < handlePixels || moved.isNull()) {
        return;
    }
    const double value =
        drag_->threshold + reach_[ratio] * QPointF::dotProduct(moved, axis) / (length * length);
    const TuningKey& key = rule_.limits[ratio].key;
    tuning_[std::string(key.name)] =
        QString::number(std::clamp(value, key.lowest, std::min(reach_[ratio], key.highest)), 'g', 3)
            .toDouble();
    refresh();
}

/// Whether the event belongs to a drag of this plot's own, and not to a pan.
bool RatioPlot::followDrag(const QMouseEvent& event) {
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        const std::optional<std::size_t> ratio = thresholdAt(event.position());
        if (ratio || !plane_) {
            drag_ = Drag{event.position(), ratio, rule_.thresholds(tuning_).at(ratio.value_or(0))};
        }
    } else if (!drag_) {
        canvas()->setCursor(thresholdAt(event.position()) ? Qt::SizeAllCursor : Qt::CrossCursor);
    } else if (event.type() == QEvent::MouseMove) {
        dragTo(event.position());
    } else if (event.button() == Qt::LeftButton) {
        const Drag ended = *drag_;
        drag_.reset();
        refresh();
        if (ended.ratio && rule_.thresholds(tuning_).at(*ended.ratio) != ended.threshold) {
            Q_EMIT tuningEdited(Tuning(tuning_));
        }
    }
    return drag_.has_value();
}

bool RatioPlot::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = watched == canvas() ? event->type() : QEvent::None;
    if (type == QEvent::MouseButtonDblClick) {
        turn_ = {};
        refresh();
    } else if (type == QEvent::MouseButtonPress || type == QEvent::MouseMove ||
               type == QEvent::MouseButtonRelease) {
        const auto& mouse = static_cast<const QMouseEvent&>(*event);
        if (followDrag(mouse)) {
            // The read-out follows, but the view must not pan.
            QMouseEvent hover(QEvent::MouseMove, mouse.position(), mouse.globalPosition(), Qt::NoButton, {},
                              {});
            return Plot::eventFilter(watched, &hover);
        }
    }
    return Plot::eventFilter(watched, event);
}

void RatioPlot::keyPressEvent(QKeyEvent* event) {
    switch (plane_ ? Qt::Key_unknown : event->key()) {
    case Qt::Key_Left:
        return turnBy(-turnPerKey, 0.0);
    case Qt::Key_Right:
        return turnBy(turnPerKey, 0.0);
    case Qt::Key_Up:
        return turnBy(0.0, -turnPerKey);
    case Qt::Key_Down:
        return turnBy(0.0, turnPerKey);
    case Qt::Key_Home:
        turn_ = {};
        refresh();
        [[fallthrough]];
    default:
        return Plot::keyPressEvent(event);
    }
}

} // namespace chatter
