#include "app/gui/workspaces/live/chart_pane.h"

#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/live/setup_choice.h"
#include "core/advise/judge_stretch.h"
#include "core/base/error.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QLabel>
#include <QVBoxLayout>

namespace chatter {
namespace {

/// Pixels to a cell, of the first chart and of the one that stays.
constexpr double roughCell = 6.0;
constexpr double fineCell = 1.5;
/// The chart leaves the other cores to the source and the analysis.
constexpr unsigned chartThreads = 1;
/// Longer than the gaps between the steps of a zoom or a resize.
constexpr std::chrono::milliseconds restTime(90);

/// The range as multiples of the present speed and depth: a little more than advice usually spans.
constexpr Interval speedsAround{0.45, 2.1};
constexpr double depthsAround = 5.0;

/// What the axes show without a setup.
constexpr Interval usualSpeedsRpm{0.0, 20000.0};
constexpr Interval usualDepths{0.0, 0.01};

} // namespace

ChartPane::ChartPane(const Workbench& bench)
    : liveRun_(bench.liveRun),
      plot_(new ChartPlot),
      note_(new QLabel),
      chartRunner_(JobRunner::Overtaken::Cancelled, [this](const QString& message) { fail(message); }),
      stretchRunner_(JobRunner::Overtaken::Cancelled, [this](const QString& message) { fail(message); }) {
    plot_->setObjectName(QStringLiteral("liveChart"));
    note_->setObjectName(QStringLiteral("setupNote"));
    note_->setTextFormat(Qt::PlainText);
    note_->setWordWrap(true);
    note_->hide();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(4);
    column->addWidget(new SetupChoice(bench));
    column->addWidget(note_);
    column->addWidget(plot_, 1);

    rest_.setSingleShot(true);
    rest_.setInterval(restTime);
    connect(&rest_, &QTimer::timeout, this, [this] { solveAt(roughCell); });
    connect(plot_, &Plot::viewChanged, this, &ChartPane::solve);
    // Here the point is where the machine is, not the user's to move.
    connect(plot_, &ChartPlot::pointMoved, this, &ChartPane::showPoint);
    const auto showUnit = [this](bool inches) {
        plot_->setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
    };
    connect(&bench.inches, &QAction::toggled, this, showUnit);
    showUnit(bench.inches.isChecked());
    connect(&liveRun_, &LiveRun::setupChanged, this, &ChartPane::showSetup);
    followEngine();
    showSetup();
}

void ChartPane::followEngine() {
    const Engine* engine = &liveRun_.engine();
    const auto takeSettings = [this] {
        const std::optional<double> typed = liveRun_.settings().guidance.depth;
        setDepth(typed ? typed : sourceDepth_);
    };
    connect(&liveRun_, &LiveRun::settingsChanged, this, takeSettings);
    connect(&liveRun_, &LiveRun::starting, this, [this, takeSettings] {
        log_ = {};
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
        const std::vector<Stretch> before = log_.stretches();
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
            showPoint();
        }
    });
    connect(engine, &Engine::summaryChanged, this,
            [this](const AnalysisSummary&, const CutConditions& given) {
                givenRpm_ = given.speedRpm;
                showPoint();
            });
}

void ChartPane::setNote(const std::string& note) {
    note_->setText(QString::fromStdString(note));
    note_->setVisible(!note.empty());
}

void ChartPane::showEvent(QShowEvent*) {
    solve();
}

void ChartPane::hideEvent(QHideEvent*) {
    solve();
}

void ChartPane::showSetup() {
    model_.reset();
    centre_.reset();
    plot_->setChart(nullptr, {});
    drawStretches({});
    plot_->setHint(tr("Choose the setup of this cut above to see its chart."));
    if (liveRun_.setup()) {
        try {
            model_ = makeModel(*liveRun_.setup());
            plot_->setHint(tr("Solving…"));
            plot_->setTraits(model_->traits());
            plot_->setRange(model_->traits().speedsRpm, model_->traits().depths);
            plot_->resetView();
        } catch (const Error& error) {
            fail(QString::fromUtf8(error.what()));
        }
    } else {
        plot_->setRange(usualSpeedsRpm, usualDepths);
        plot_->resetView();
    }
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
    const std::optional<OperatingPoint> point =
        model_ && speedRpm && depth_ ? std::optional(OperatingPoint{*speedRpm, *depth_}) : std::nullopt;
    if (point != plot_->point()) {
        plot_->setPoint(point);
    }
    const QString missing =
        depth_ ? tr("type the speed to see where you are") : tr("type the depth to see where you are");
    if (const QString subtitle = model_ && !point ? missing : QString(); subtitle != subtitle_) {
        subtitle_ = subtitle;
        plot_->setSubtitle(subtitle);
    }
    if (!point ||
        (centre_ && point->speedRpm > speedsAround.low * centre_->speedRpm &&
         point->speedRpm < speedsAround.high * centre_->speedRpm && point->depth == centre_->depth)) {
        return;
    }
    centre_ = point;
    const ModelTraits& traits = model_->traits();
    const double deepest =
        traits.banded ? std::max(traits.depths.high, 1.2 * point->depth) : depthsAround * point->depth;
    plot_->setRange({speedsAround.low * point->speedRpm, speedsAround.high * point->speedRpm},
                    {0.0, deepest});
    solve();
}

void ChartPane::showStretches() {
    if (!model_) {
        stretchRunner_.cancel();
        return;
    }
    stretchRunner_.run([this, model = model_, stretches = log_.stretches()](const std::stop_token& stop) {
        std::vector<JudgedCut> cuts;
        for (const Stretch& stretch : stretches) {
            if (stretch.depth && !stop.stop_requested()) {
                cuts.push_back(judgeStretch(*model, stretch, *stretch.depth));
            }
        }
        return [this, cuts] { drawStretches(cuts); };
    });
}

void ChartPane::drawStretches(const std::vector<JudgedCut>& cuts) {
    plot_->setMeasuredCuts(simulated_ ? std::vector<JudgedCut>() : cuts);
    plot_->setSimulatedCuts(simulated_ ? cuts : std::vector<JudgedCut>());
}

void ChartPane::solve() {
    chartRunner_.cancel();
    rest_.start();
}

void ChartPane::solveAt(double coarseness) {
    if (!model_ || !isVisible() || (plot_->chart() && plot_->chart()->grid == plot_->gridInView(fineCell))) {
        return;
    }
    chartRunner_.run([this, coarseness, model = model_, grid = plot_->gridInView(coarseness)](
                         const std::stop_token& stop) -> JobRunner::Delivery {
        std::optional<Chart> solved = solveChart(*model, grid, Layer::Class, stop, chartThreads);
        if (!solved) {
            return nullptr;
        }
        const auto chart = std::make_shared<const Chart>(std::move(*solved));
        return [this, coarseness, chart, boundary = boundaryOf(*chart)] {
            plot_->setChart(chart, boundary);
            if (coarseness > fineCell) {
                solveAt(fineCell);
            }
        };
    });
}

void ChartPane::fail(const QString& message) {
    plot_->setHint(message);
    plot_->setChart(nullptr, {});
}

} // namespace chatter
