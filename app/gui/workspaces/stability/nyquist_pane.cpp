#include "app/gui/workspaces/stability/nyquist_pane.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/workspaces/stability/answer.h"
#include "core/process/values.h"
#include "core/wording/stability.h"
#include "widgets/form/typed_values.h"
#include "widgets/form/value_field.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/multiplier_plot.h"
#include "widgets/stability/nyquist_plot.h"
#include "widgets/stability/response_plot.h"
#include "widgets/stability/roots_plot.h"

#include <QHBoxLayout>
#include <QRegularExpression>
#include <QSlider>
#include <QTabWidget>

namespace chatter {
namespace {

constexpr int depthSteps = 400;

} // namespace

NyquistPane::NyquistPane(const StabilityJobs& jobs)
    : jobs_(jobs),
      sentence_(plainLabel({})),
      nyquist_(new NyquistView),
      response_(new ResponsePlot),
      multipliers_(new MultiplierPlot),
      roots_(new RootsPlot),
      others_(new QTabWidget),
      split_(splitter("stabilityNyquist", Qt::Vertical, {{nyquist_, 66}, {others_, 34}})),
      depth_(new QSlider(Qt::Horizontal)),
      depthName_(new QLabel),
      range_(new ValueField(tr("Bold frequencies"))) {
    sentence_->setObjectName(QStringLiteral("nyquistSentence"));
    sentence_->setAlignment(Qt::AlignLeft | Qt::AlignTop);
    // The plot must not move as the words change under a drag.
    sentence_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    others_->setObjectName(QStringLiteral("nyquistOthers"));
    others_->setTabPosition(QTabWidget::South);
    others_->setStyleSheet(QStringLiteral("QTabBar::tab { padding: 2px 8px }"));
    others_->addTab(response_, tr("Response"));
    others_->addTab(multipliers_, tr("Multipliers"));
    others_->addTab(roots_, tr("Roots"));
    response_->setToolTip(
        tr("Drag across a range of frequencies to see it in bold. A click goes back to the deciding lap."));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(8, 6, 4, 2);
    column->setSpacing(4);
    column->addWidget(sentence_);
    column->addLayout(createControls());
    column->addWidget(split_, 1);

    expiry_.setSingleShot(true);
    expiry_.setInterval(outdatedPatience);
    expiry_.callOnTimeout(this, &NyquistPane::showMeanwhile);
    connect(response_, &ResponsePlot::brushed, this, &NyquistPane::brush);
    connect(nyquist_, &NyquistView::hovered, response_, &ResponsePlot::setMark);
    followJobs();
}

QLayout* NyquistPane::createControls() {
    depth_->setAccessibleName(tr("Depth of the Nyquist plot"));
    depth_->setRange(1, depthSteps);
    depth_->setSingleStep(depthSteps / 100);
    depth_->setPageStep(depthSteps / 10);
    connect(depth_, &QSlider::valueChanged, this, [this](int step) {
        const double unit = lengthUnit(inches_).size;
        Q_EMIT depthDragged(roundedToDigits(deepest_ * step / depthSteps / unit, 3) * unit);
    });
    range_->setUnit(shownUnit("Hz", false));
    range_->setFixedWidth(12 * fontMetrics().horizontalAdvance(u'0'));
    range_->setStyleSheet(QStringLiteral("padding: 1px 4px"));
    range_->setToolTip(tr("The frequencies that are bold, as low; high. Empty for the lap that decides."));
    connect(range_, &ValueField::entered, this, [this](const std::vector<double>& values) {
        if (values.empty()) {
            brush(std::nullopt);
        } else if (values.size() == 2 && values[0] >= 0.0 && values[0] < values[1]) {
            brush(Interval{values[0], values[1]});
        } else {
            range_->setProblem(tr("Give two frequencies, the lower first, such as 600; 900."));
        }
    });
    connect(range_, &ValueField::unreadable, this, [this] {
        static const QRegularExpression dash(QStringLiteral("-|–| to "));
        const std::vector<double> ends =
            typedValues(range_->text().replace(dash, QStringLiteral(";")), range_->unit()).values;
        if (ends.size() == 2 && ends[0] < ends[1]) {
            brush(Interval{ends[0], ends[1]});
        }
    });
    connect(range_, &ValueField::problemChanged, this,
            [this](const QString& cause) { cause.isEmpty() ? showReading() : sentence_->setText(cause); });
    auto* row = new QHBoxLayout;
    row->setContentsMargins(0, 0, 6, 0);
    row->addWidget(depthName_);
    row->addWidget(depth_, 1);
    row->addSpacing(6);
    row->addWidget(new QLabel(tr("Bold")));
    row->addWidget(range_);
    row->addWidget(new QLabel(tr("Hz")));
    return row;
}

void NyquistPane::followJobs() {
    using Task = StabilityJobs::Task;
    connect(&jobs_, &StabilityJobs::loopSolved, this, &NyquistPane::showLoop);
    connect(&jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Loop && !expiry_.isActive()) {
            expiry_.start();
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Loop) {
            // That there is no model, the chart has said already.
            clear(jobs_.traits() ? inWords(message) : tr("Nothing to show."));
        }
    });
}

void NyquistPane::resizeEvent(QResizeEvent* /*event*/) {
    // As long as any that the plot is read with.
    const QString longest = inWords(joined(
        joined(say::crossesAxisAt(12.3, 1234.0), say::beyondMinusOne(100.0)), say::toneAtThisDepth(1234.0)));
    const QMargins margins = layout()->contentsMargins();
    sentence_->setFixedHeight(
        fontMetrics()
            .boundingRect(0, 0, width() - margins.left() - margins.right(), 0, Qt::TextWordWrap, longest)
            .height());
    split_->setOrientation(width() > height() ? Qt::Horizontal : Qt::Vertical);
}

void NyquistPane::open() {
    brush(std::nullopt);
    clear(tr("Computing…"));
}

void NyquistPane::follow(const Setup& setup, bool inches) {
    solved_.reset();
    inches_ = inches;
    response_->setStructure(setup, inches);
    depthName_->setText(depthWord(jobs_.traits()));
}

void NyquistPane::setPoint(const OperatingPoint& point, double deepest) {
    point_ = point;
    if (!depth_->isSliderDown()) {
        deepest_ = std::max(deepest, point.depth);
        const QSignalBlocker quiet(depth_);
        depth_->setValue(deepest_ > 0.0 ? qRound(depthSteps * point.depth / deepest_) : 0);
    }
    if (behind_) {
        showMeanwhile();
    }
}

void NyquistPane::showLoop(const SolvedPoint& solved) {
    solved_ = solved;
    behind_ = false;
    nyquist_->setLoop(solved.loop, solved.result);
    roots_->setLoop(solved.loop);
    multipliers_->setMultipliers(solved.loop.multipliers);
    // Each solver has some of these.
    others_->setTabVisible(others_->indexOf(roots_), !roots_->isEmpty() && !solved.loop.roots.empty());
    others_->setTabVisible(others_->indexOf(multipliers_), !multipliers_->isEmpty());
    nyquist_->setHint(solved.result.burstGain ? tr("A varying speed has no Nyquist plot.")
                                              : inWords(solved.result.doubt));
    showReading();
    jobs_.busy(StabilityJobs::Task::Loop) ? expiry_.start() : expiry_.stop();
}

void NyquistPane::showMeanwhile() {
    if (!solved_ || solved_->point.speedRpm != point_.speedRpm || jobs_.traits() == nullptr ||
        jobs_.traits()->banded) {
        clear(tr("Computing…"));
        return;
    }
    NyquistPlot loop{.loci = solved_->loop.loci, .averaged = solved_->loop.averaged};
    for (std::vector<NyquistPlot::Sample>& locus : loop.loci) {
        for (NyquistPlot::Sample& sample : locus) {
            sample.loop *= point_.depth / solved_->point.depth;
        }
    }
    behind_ = true;
    nyquist_->setLoop(std::move(loop), {});
    multipliers_->setHint(tr("Computing…"));
    multipliers_->setMultipliers({});
    roots_->setLoop({});
    showReading();
}

void NyquistPane::clear(const QString& hint) {
    expiry_.stop();
    behind_ = false;
    multipliers_->setMultipliers({});
    nyquist_->setLoop({}, {});
    roots_->setLoop({});
    for (Plot* plot : std::initializer_list<Plot*>{nyquist_, roots_, multipliers_}) {
        plot->setHint(hint);
    }
    showReading();
}

void NyquistPane::showReading() {
    const QString words = inWords(nyquist_->reading().sentence);
    sentence_->setText(behind_ ? tr("Scaled from the last depth, while this one is solved. %1")
                                     .arg(words.section(QStringLiteral(". "), 0, 0))
                               : words);
    sentence_->setToolTip(Qt::convertFromPlainText(sentence_->text(), Qt::WhiteSpaceNormal));
    const Interval bold = nyquist_->boldHz();
    response_->setBrush(nyquist_->isEmpty() ? std::nullopt : std::optional(bold));
    range_->setPlaceholderText(
        nyquist_->isEmpty() ? QString() : range_->textOf({std::floor(bold.low), std::ceil(bold.high)}));
}

void NyquistPane::brush(std::optional<Interval> rangeHz) {
    range_->setValues(rangeHz ? std::vector{rangeHz->low, rangeHz->high} : std::vector<double>());
    nyquist_->setBrush(rangeHz);
    showReading();
}

} // namespace chatter
