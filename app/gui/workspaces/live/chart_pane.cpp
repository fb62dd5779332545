#include "app/gui/workspaces/live/chart_pane.h"

#include "app/gui/shared/parts/banner_text.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/live/cuts_menu.h"
#include "app/gui/workspaces/live/setup_choice.h"
#include "core/advise/learning_adviser.h"
#include "core/process/machine_load.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QLabel>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

constexpr double pixelsPerCell = 1.5;
/// The chart leaves the other cores to the source and the analysis.
constexpr unsigned chartThreads = 1;
/// The range as multiples of the present speed and depth: a little more than advice usually spans.
constexpr Interval speedsAround{0.45, 2.1};
constexpr double depthsAround = 5.0;
/// What is known to be safe lies lower than lobes do.
constexpr double learntDepthsAround = 2.5;

/// What the axes show without a setup.
constexpr Interval usualSpeedsRpm{0.0, 20000.0};
constexpr Interval usualDepths{0.0, 0.01};

} // namespace

ChartPane::ChartPane(const Workbench& bench)
    : liveRun_(bench.liveRun),
      plot_(new ChartPlot),
      note_(new QLabel),
      jobs_({Task::Chart, Task::Cuts}, chartThreads) {
    plot_->setObjectName(QStringLiteral("liveChart"));
    note_->setObjectName(QStringLiteral("setupNote"));
    note_->setTextFormat(Qt::PlainText);
    note_->setWordWrap(true);
    note_->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(4);
    auto* row = new QHBoxLayout;
    row->addWidget(new SetupChoice(bench), 1);
    row->addWidget(new CutsMenu(bench, [this] {
        return CutsMenu::Situation{
            cutsOfRun(), Observation{.speedRpm = measuredRpm_ ? measuredRpm_ : givenRpm_, .depth = depth_},
            advised_, simulated_};
    }));
    column->addLayout(row);
    column->addWidget(note_);
    column->addWidget(plot_, 1);

    connect(plot_, &Plot::viewChanged, this, &ChartPane::solve);
    // Here the point is where the machine is, not the user's to move.
    connect(plot_, &ChartPlot::pointMoved, this, &ChartPane::showPoint);
    const auto showUnit = [this](bool inches) {
        plot_->setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
    };
    connect(&bench.inches, &QAction::toggled, this, showUnit);
    showUnit(bench.inches.isChecked());
    connect(&liveRun_, &LiveRun::setupChanged, this, &ChartPane::showSetup);
    followJobs();
    followLearning();
    followEngine();
    showSetup();
}

void ChartPane::followJobs() {
    connect(&jobs_, &StabilityJobs::chartSolved, this,
            [this](const SolvedChart& solved) { plot_->setChart(solved.chart, solved.boundary); });
    connect(&jobs_, &StabilityJobs::cutsJudged, this, &ChartPane::drawStretches);
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task, const Message& cause) {
        if (liveRun_.setup()) {
            plot_->setHint(inWords(cause));
            plot_->setChart(nullptr, {});
        }
    });
}

void ChartPane::followLearning() {
    connect(&learning_, &LearningJobs::chartSolved, this,
            [this](const SolvedChart& solved) { plot_->setChart(solved.chart, solved.boundary); });
    connect(&learning_, &LearningJobs::changed, this, [this] {
        if (const Learnt* learnt = learning_.learnt()) {
            drawStretches(learnt->cuts);
        } else if (!learning_.failure().empty()) {
            plot_->setHint(inWords(learning_.failure()));
            plot_->setChart(nullptr, {});
        }
    });
}

void ChartPane::followEngine() {
    const Engine* engine = &liveRun_.engine();
    const auto takeSettings = [this] {
        const std::optional<double> typed = liveRun_.settings().guidance.depth;
        if (const int changes = liveRun_.settings().guidance.toolChanges;
            std::exchange(toolChanges_, changes) != changes) {
            log_ = {};
            whole_.clear();
            showStretches();
        }
        setDepth(typed ? typed : sourceDepth_);
        if (const auto& told = liveRun_.settings().guidance.told; std::exchange(told_, told) != told) {
            showStretches();
        }
    };
    connect(&liveRun_, &LiveRun::settingsChanged, this, takeSettings);
    connect(&liveRun_, &LiveRun::starting, this, [this, takeSettings] {
        log_ = {};
        whole_.clear();
        advisedByBelief_ = false;
        givenRpm_ = liveRun_.settings().conditions.speedRpm;
        measuredRpm_ = sourceDepth_ = std::nullopt;
        centre_.reset();
        takeSettings();
        showStretches();
    });
    connect(engine, &Engine::opened, this, [this, takeSettings](const OpenedSource& source) {
        sourceDepth_ = source.info.depth;
        simulated_ = source.info.simulated;
        takeSettings();
    });
    connect(engine, &Engine::readingsMade, this, [this](const std::vector<Reading>& readings) {
        const std::vector<Observation> before = log_.stretches();
        for (const Reading& reading : readings) {
            log_.add(reading, givenRpm_, depth_);
        }
        if (log_.stretches() != before) {
            showStretches();
        }
    });
    connect(engine, &Engine::frameReady, this, [this](const std::shared_ptr<const DisplayFrame>& frame) {
        givenRpm_ = frame->conditions.speedRpm;
        measuredRpm_ = frame->reading.speedRpm;
        showPoint();
    });
    connect(engine, &Engine::finished, this, [this](const RunResult& result) {
        if (result.ending == Ending::Completed) {
            measuredRpm_ = result.summary.speedRpm;
            takeWhole(result.summary);
            showPoint();
        }
    });
    connect(engine, &Engine::summaryChanged, this,
            [this](const AnalysisSummary& summary, const CutConditions& given) {
                givenRpm_ = given.speedRpm;
                takeWhole(summary);
                showPoint();
            });
}

void ChartPane::setAdvice(const std::optional<Advice>& advice) {
    const Message note = advice ? advice->setupNote : Message();
    note_->setText(inWords(note));
    note_->setVisible(!note.empty());
    advised_ = advice ? advisedCut(*advice, depth_) : Observation();
    if (advice && (!advice->chances.empty() || advice->safeWidth) && !std::exchange(advisedByBelief_, true)) {
        showStretches();
    }
}

void ChartPane::showEvent(QShowEvent*) {
    solve();
}

void ChartPane::hideEvent(QHideEvent*) {
    solve();
}

void ChartPane::showSetup() {
    traits_ = nullptr;
    learning_.stop();
    centre_.reset();
    plot_->setChart(nullptr, {});
    drawStretches({});
    plot_->setHint(liveRun_.setup() ? tr("Solving…")
                                    : tr("Choose the setup of this cut above to see its chart."));
    if (liveRun_.setup()) {
        jobs_.open(*liveRun_.setup());
        traits_ = jobs_.traits();
    }
    if (traits_ != nullptr) {
        plot_->setTraits(*traits_);
        plot_->setRange(traits_->speedsRpm, traits_->depths);
    } else {
        plot_->setRange(usualSpeedsRpm, usualDepths);
    }
    plot_->setLimits(traits_ != nullptr ? MachineEnvelope{advisableSpeedsRpm(*liveRun_.setup())}
                                        : MachineEnvelope());
    plot_->resetView();
    showPoint();
    showStretches();
    solve();
}

void ChartPane::setDepth(std::optional<double> depth) {
    const std::optional<double> before = std::exchange(depth_, depth);
    if (before != depth && (!before || !liveRun_.engine().running())) {
        log_.replaceDepth(before, depth);
        showStretches();
    }
    showPoint();
}

void ChartPane::showPoint() {
    const std::optional<double> speedRpm = measuredRpm_ ? measuredRpm_ : givenRpm_;
    const std::optional<OperatingPoint> point = traits_ != nullptr && speedRpm && depth_
                                                    ? std::optional(OperatingPoint{*speedRpm, *depth_})
                                                    : std::nullopt;
    if (point != plot_->point()) {
        plot_->setPoint(point);
    }
    const QString missing =
        depth_ ? tr("type the speed to see where you are") : tr("type the depth to see where you are");
    if (const QString subtitle = traits_ != nullptr && !point ? missing : QString(); subtitle != subtitle_) {
        subtitle_ = subtitle;
        plot_->setSubtitle(subtitle);
    }
    if (!point ||
        (centre_ && point->speedRpm > speedsAround.low * centre_->speedRpm &&
         point->speedRpm < speedsAround.high * centre_->speedRpm && point->depth == centre_->depth)) {
        return;
    }
    centre_ = point;
    const ModelTraits& traits = *traits_;
    const double deepest = traits.banded
                               ? std::max(traits.depths.high, 1.2 * point->depth)
                               : (learning_.active() ? learntDepthsAround : depthsAround) * point->depth;
    constexpr double pastLimit = 1.08;
    const double topRpm =
        pastLimit * std::max(point->speedRpm, topSpeedRpm(liveRun_.setup()->machine).value_or(INFINITY));
    plot_->setRange(
        {speedsAround.low * point->speedRpm, std::min(speedsAround.high * point->speedRpm, topRpm)},
        {0.0, deepest});
    solve();
}

void ChartPane::takeWhole(const AnalysisSummary& summary) {
    whole_.clear();
    if (const std::optional<Advice>& advice = summary.advice; advice && advice->presentRpm) {
        whole_.push_back(Observation{.outcome = Outcome::Chatter,
                                     .judge = Judge::Detector,
                                     .speedRpm = advice->presentRpm,
                                     .chatterHz = summary.chatterHz});
    }
    showStretches();
}

std::vector<Observation> ChartPane::cutsOfRun() const {
    const auto withDepth = [this](std::vector<Observation> cuts) {
        for (Observation& cut : cuts) {
            cut.depth = cut.depth ? cut.depth : depth_;
        }
        return cuts;
    };
    return overruled(log_.stretches().empty() ? withDepth(whole_) : log_.stretches(), withDepth(told_));
}

void ChartPane::showStretches() {
    std::vector<Observation> cuts = cutsOfRun();
    std::erase_if(cuts, [this](const Observation& cut) { return traits_ == nullptr || !cut.depth; });
    const bool learns =
        traits_ != nullptr && (advisedByBelief_ || restsOnBelief(*liveRun_.setup(), liveRun_.keptCuts()));
    const bool switched = learns != learning_.active();
    if (learns) {
        learning_.learn(*liveRun_.setup(), withLatest(liveRun_.keptCuts(), std::exchange(cuts, {})));
    } else {
        learning_.stop();
    }
    if (switched) {
        plot_->setChart(nullptr, {});
        solve();
    }
    if (cuts.empty() && !learns) {
        drawStretches({});
    }
    jobs_.setCuts(std::move(cuts));
}

void ChartPane::drawStretches(const std::vector<JudgedCut>& cuts) {
    plot_->setMeasuredCuts(simulated_ ? std::vector<JudgedCut>() : cuts);
    plot_->setSimulatedCuts(simulated_ ? cuts : std::vector<JudgedCut>());
}

void ChartPane::solve() {
    const ChartGrid grid = plot_->gridInView(pixelsPerCell);
    learning_.setView(isVisible() ? std::optional(grid) : std::nullopt);
    if (traits_ == nullptr || learning_.active() || !isVisible() ||
        (plot_->chart() && plot_->chart()->grid == grid)) {
        jobs_.clearView();
    } else {
        jobs_.setView(grid, Layer::Class);
    }
}

} // namespace chatter
