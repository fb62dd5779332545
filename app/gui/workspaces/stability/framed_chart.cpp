#include "app/gui/workspaces/stability/framed_chart.h"

#include "app/gui/shared/parts/form_parts.h"
#include "core/detect/detector.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/values.h"
#include "widgets/form/value_field.h"
#include "widgets/stability/chart_plot.h"

#include <QGuiApplication>
#include <QHBoxLayout>
#include <QLabel>

namespace chatter {
namespace {

/// Widens `range` to take in `value`, with room for its mark.
void takeIn(Interval& range, double value) {
    constexpr double room = 0.1;
    if (value < range.low) {
        range.low = roundedToDigits(value * (1.0 - room), 2);
    } else if (value > range.high) {
        range.high = roundedToDigits(value * (1.0 + room), 2);
    }
}

/// Whether a view of `shown` no longer suits. Smaller changes leave it still, so that they can be seen.
bool outgrown(const ChartFrame& shown, const ChartFrame& wanted) {
    const auto apart = [](double from, double to, Interval tolerated) {
        return to < tolerated.low * from || to > tolerated.high * from;
    };
    return apart(shown.speedsRpm.high, wanted.speedsRpm.high, {0.75, 1.25}) ||
           apart(shown.speedsRpm.low, wanted.speedsRpm.low, {0.7, 2.0}) ||
           apart(shown.depths.high, wanted.depths.high, {0.6, 1.25});
}

} // namespace

FramedChart::FramedChart(StabilityJobs& jobs, ChartPlot& chart)
    : jobs_(jobs), chart_(chart), depthUnit_(new QLabel) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(4);
    column->addWidget(&chart, 1);
    auto* row = new QHBoxLayout;
    row->setSpacing(3);
    column->addLayout(row);
    fields_ = {addField(tr("Lowest speed in view"), Qt::Horizontal, &Interval::low),
               addField(tr("Highest speed in view"), Qt::Horizontal, &Interval::high),
               addField(tr("Least depth in view"), Qt::Vertical, &Interval::low),
               addField(tr("Greatest depth in view"), Qt::Vertical, &Interval::high)};
    const std::array words{new QLabel(QStringLiteral("–")), new QLabel(tr("rpm")),
                           new QLabel(QStringLiteral("–")), depthUnit_};
    for (std::size_t index = 0; index < fields_.size(); ++index) {
        fields_.at(index)->setUnit(shownUnit("rpm", false));
        row->addWidget(fields_.at(index), index < 2 ? 6 : 5);
        words.at(index)->setProperty("caption", true);
        row->addWidget(words.at(index));
        row->addSpacing(index % 2 == 1 ? 6 : 0);
    }
    row->addStretch(1);
    QPushButton* fit = addButton(*row, tr("Fit"), [this] {
        revealed_.reset();
        takesNext_ = true;
        chart_.resetView();
        consider(newest_);
    });
    fit->setAccessibleName(tr("Fit the view to the lobes"));
    fit->setToolTip(fit->accessibleName());
    QPushButton* figure = addButton(*row, tr("Export…"), [this] { Q_EMIT chart_.exportRequested(); });
    figure->setAccessibleName(tr("Export the chart"));
    figure->setToolTip(tr("As a figure, or its boundary as a table"));
    setStyleSheet(QStringLiteral("QPushButton { padding: 3px 8px } QLineEdit { padding: 3px 3px }"));

    held_.setSingleShot(true);
    held_.setInterval(std::chrono::milliseconds(200));
    held_.callOnTimeout(this, [this] { consider(newest_); });
    connect(&jobs, &StabilityJobs::framed, this, &FramedChart::consider);
    connect(&chart, &Plot::viewChanged, this, &FramedChart::followView);
}

ValueField* FramedChart::addField(const QString& name, Qt::Orientation axis, double Interval::* end) {
    auto* field = new ValueField(name);
    field->setToolTip(name);
    const int digit = fontMetrics().horizontalAdvance(u'0');
    field->setMinimumWidth(4 * digit);
    field->setMaximumWidth(9 * digit);
    connect(field, &ValueField::entered, this,
            [=, this](const std::vector<double>& values) { take(*field, values, axis, end); });
    connect(field, &ValueField::problemChanged, this, &FramedChart::refused);
    return field;
}

Interval FramedChart::inView(Qt::Orientation axis) const {
    const GridAxis shown =
        axis == Qt::Horizontal ? chart_.gridInView().speedsRpm : chart_.gridInView().depths;
    return {shown.first, shown.last};
}

void FramedChart::take(ValueField& field, const std::vector<double>& values, Qt::Orientation axis,
                       double Interval::* end) {
    const double deepest = jobs_.traits() != nullptr ? jobs_.traits()->deepest : 1.0;
    const Interval allowed =
        axis == Qt::Horizontal ? Interval{minSpeedRpm, maxSpeedRpm} : Interval{0.0, deepest};
    const bool top = end == &Interval::high;
    if (values.size() != 1 || values.front() < allowed.low || values.front() > allowed.high ||
        values.front() == (top ? allowed.low : allowed.high)) {
        field.setProblem(
            tr("%1 must be one number between %2 and %3.")
                .arg(field.accessibleName(), field.textOf(allowed.low), field.textOf(allowed.high)));
        return;
    }
    // The ends are typed one after the other, so the other gives way.
    Interval range = inView(axis);
    range.*end = values.front();
    if (range.low >= range.high) {
        range =
            top ? Interval{axis == Qt::Horizontal ? std::max(allowed.low, range.high / 5.0) : 0.0, range.high}
                : Interval{range.low, std::min(allowed.high, 2.0 * range.low)};
    }
    chart_.zoomTo(axis, range);
    followView();
}

void FramedChart::restore(const ChartView& view) {
    frame_.reset();
    revealed_ = view.point;
    held_.stop();
    chart_.zoomTo(Qt::Horizontal, view.speedsRpm);
    chart_.zoomTo(Qt::Vertical, view.depths);
    followView();
}

void FramedChart::store(ChartView& view) const {
    view.speedsRpm = chart_.zoomed(Qt::Horizontal);
    view.depths = chart_.zoomed(Qt::Vertical);
}

void FramedChart::setInches(bool inches) {
    depthUnit_->setText(lengthUnit(inches).name);
    fields_[2]->setUnit(lengthUnit(inches));
    fields_[3]->setUnit(lengthUnit(inches));
    chart_.setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
    showFrame();
}

void FramedChart::followView() {
    for (std::size_t index = 0; index < fields_.size(); ++index) {
        const Interval range = inView(index < 2 ? Qt::Horizontal : Qt::Vertical);
        fields_.at(index)->followValues({index % 2 == 0 ? range.low : range.high});
    }
    const std::optional<Interval> speeds =
        chart_.isZoomed(Qt::Vertical) ? std::nullopt : chart_.zoomed(Qt::Horizontal);
    takesNext_ = jobs_.setFramedSpeeds(speeds) || takesNext_;
}

void FramedChart::consider(const ChartFrame& frame) {
    newest_ = frame;
    if (frame_ && QGuiApplication::mouseButtons() != Qt::NoButton) {
        // The view stands still under a drag.
        held_.start();
        return;
    }
    const bool asked = takesNext_;
    takesNext_ = takesNext_ && jobs_.busy(StabilityJobs::Task::Frame);
    if (!frame_ || asked || outgrown(*frame_, frame)) {
        revealed_ = frame_ && !asked ? std::nullopt : revealed_;
        frame_ = frame;
        showFrame();
    }
}

void FramedChart::showFrame() {
    if (!frame_) {
        return;
    }
    ChartFrame frame = *frame_;
    std::vector<OperatingPoint> held = marks_;
    if (revealed_) {
        held.push_back(*revealed_);
    }
    for (const OperatingPoint& point : held) {
        takeIn(frame.speedsRpm, point.speedRpm);
        takeIn(frame.depths, point.depth);
    }
    // A round number of the unit that is shown.
    frame.depths.high =
        roundedToDigits(frame.depths.high / fields_[3]->unit().size, 2) * fields_[3]->unit().size;
    chart_.setRange(frame.speedsRpm, frame.depths);
    Q_EMIT chart_.viewChanged();
}

void FramedChart::reveal(const OperatingPoint& point) {
    for (const auto& [axis, value] :
         {std::pair{Qt::Horizontal, point.speedRpm}, {Qt::Vertical, point.depth}}) {
        if (std::optional<Interval> range = chart_.zoomed(axis)) {
            takeIn(*range, value);
            chart_.zoomTo(axis, range);
        } else if (const Interval shown = inView(axis); !frame_ || value < shown.low || value > shown.high) {
            revealed_ = point;
            showFrame();
        }
    }
}

void FramedChart::setMarks(std::vector<OperatingPoint> marks) {
    marks_ = std::move(marks);
    showFrame();
}

} // namespace chatter
