#include "app/gui/workspaces/live/live_workspace.h"

#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/live/chart_pane.h"
#include "app/gui/workspaces/live/control_bar.h"
#include "app/gui/workspaces/live/live_detectors.h"
#include "app/gui/workspaces/live/machine_bar.h"
#include "app/gui/workspaces/live/program_line.h"
#include "app/gui/workspaces/live/recording_controls.h"
#include "app/gui/workspaces/live/tool_bar.h"
#include "core/setup_file/examples.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/signal/indicator_plot.h"
#include "widgets/signal/ribbon_plot.h"
#include "widgets/signal/spectrogram_plot.h"
#include "widgets/signal/spectrum_plot.h"
#include "widgets/signal/waterfall_plot.h"
#include "widgets/signal/waveform_plot.h"

#include <QMenu>
#include <QSettings>
#include <QStatusBar>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Phase = LiveStatus::Phase;

constexpr QLatin1String soundKey("live/sound");
/// Chatter takes a moment to die away; offering the next speed meanwhile would invite a second click.
constexpr double settleSeconds = 2.0;
/// In a lower workspace, in lines of text, spectrum and chart would each be a sliver: the chart gets a tab.
constexpr int roomyLines = 36;

QWidget* createHolder() {
    auto* holder = new QWidget;
    (new QVBoxLayout(holder))->setContentsMargins({});
    return holder;
}

} // namespace

LiveWorkspace::LiveWorkspace(const Workbench& bench)
    : Workspace(bench),
      liveRun_(bench.liveRun),
      inches_(bench.inches),
      banner_(new Banner),
      program_(new ProgramLine(bench)),
      misfit_(plainLabel({}, "remark")),
      chart_(new ChartPane(bench)) {
    auto* recording = new RecordingControls(bench);
    bench.statusBar.addPermanentWidget(recording);
    addActions(bench.runMenu);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addWidget(new ControlBar(bench, recording->recordAction(), *sound_));
    tools_ = new ToolBar(bench, this);
    column->addWidget(tools_);
    column->addWidget(banner_);
    column->addWidget(program_);
    misfit_->setObjectName(QStringLiteral("misfit"));
    column->addWidget(misfit_);
    machine_ = new MachineBar(bench);
    column->addWidget(machine_);
    column->addWidget(createPlots(bench), 1);
    connect(banner_, &Banner::actionTriggered, this, [this] {
        if (status_.phase == Phase::Idle) {
            tools_->canSimulate() ? tools_->simulate() : liveRun_.openDemo();
        } else if (status_.unsuited) {
            tabs_->showForm(liveRun_.settings().method);
        } else if (status_.asksIfCutting()) {
            CutConditions conditions = liveRun_.settings().conditions;
            conditions.cutting = true;
            liveRun_.setConditions(conditions);
        } else if (status_.advisesSpeedByHand()) {
            Observation tried = advisedCut(status_.shownAdvice().value(), liveRun_.settings().guidance.depth);
            tried.outcome = Outcome::Chatter;
            liveRun_.tell(tried);
        } else {
            apply();
        }
    });
    connect(banner_, &Banner::otherActionTriggered, this,
            [&examples = bench.setupMenu] { examples.openExample(practiceExample); });
    connect(banner_, &Banner::speedChosen, this, &LiveWorkspace::changeSpeed);
    connect(&inches_, &QAction::toggled, this, &LiveWorkspace::showStatus);
    connect(&liveRun_, &LiveRun::settingsChanged, this, &LiveWorkspace::showStatus);
    connect(&liveRun_, &LiveRun::sourceChosen, this, &Workspace::showRequested);
    connect(&bench.requests, &WorkspaceRequests::liveWanted, this, &Workspace::showRequested);
    connect(&bench.shop, &ShopLink::useChanged, this, &LiveWorkspace::showStatus);
    connect(&liveRun_, &LiveRun::sourceOffered, this, [this] {
        status_ = {.sensor = liveRun_.source()->label};
        scene_ = {};
        showScene();
        showStatus();
    });
    connect(&liveRun_, &LiveRun::starting, this, &Workspace::titleChanged);
    connect(&liveRun_.engine(), &Engine::opened, this, &Workspace::titleChanged);
    followEngine();
    followMachine();
    withdrawLosses(bench.notices);
    status_.sensor = liveRun_.source() ? liveRun_.source()->label : QString();
    setHints(tr("Open a recording or a sensor, or try the simulated cut."));
    showStatus();
}

QString LiveWorkspace::title() const {
    return liveRun_.source() ? liveRun_.source()->label : QString();
}

Workspace::Claim LiveWorkspace::claim(const QString& /*file*/, bool /*inView*/) const {
    return Claim::Fallback;
}

void LiveWorkspace::open(const QStringList& files, const CutConditions& given) {
    giveToLiveRun(given);
    liveRun_.open(fileChoice(files.first()));
}

bool LiveWorkspace::mayClose() {
    return mayLeave(liveRun_.machine(), window());
}

QWidget* LiveWorkspace::createPlots(const Workbench& bench) {
    auto* spectrogram = new SpectrogramPlot(scene_);
    auto* waveform = new WaveformPlot(scene_);
    indicator_ = new IndicatorPlot(scene_);
    auto* ribbons = new RibbonPlot(scene_);
    auto* spectrum = new SpectrumPlot(scene_);
    auto* waterfall = new WaterfallPlot(scene_);
    plots_ = {spectrogram, waveform, indicator_, ribbons, spectrum, waterfall};
    Plot::linkX({spectrogram, waveform, indicator_, ribbons});
    Plot::linkX({spectrum, waterfall}, Plot::Align::No);
    underSpectrum_ = createHolder();
    underSpectrum_->layout()->addWidget(chart_);
    chartTab_ = createHolder();
    QWidget* overview = splitter("liveRight", Qt::Vertical, {{spectrum, 45}, {underSpectrum_, 55}});
    tabs_ = new DetectorTabs(bench.inches, bench.calibration, overview, [this] {
        const QwtInterval view = indicator_->view(Qt::Horizontal);
        return TimeSpan{view.minValue(), view.maxValue()};
    });
    tabs_->setObjectName(QStringLiteral("liveDetectors"));
    tabs_->setTabVisible(tabs_->insertTab(1, chartTab_, tr("Chart")), false);
    tabs_->insertTab(2, waterfall, waterfall->name());
    auto* overTime = new QWidget;
    auto* column = new QVBoxLayout(overTime);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addWidget(
        splitter("liveTime", Qt::Vertical, {{spectrogram, 48}, {waveform, 24}, {indicator_, 28}}), 1);
    column->addWidget(ribbons);
    detectors_ = new LiveDetectors(liveRun_, *tabs_, *ribbons);
    return splitter("live", Qt::Horizontal, {{overTime, 57}, {tabs_, 43}});
}

void LiveWorkspace::resizeEvent(QResizeEvent*) {
    const bool low = height() < roomyLines * fontMetrics().height();
    if (QWidget* holder = low ? chartTab_ : underSpectrum_; chart_->parentWidget() != holder) {
        holder->layout()->addWidget(chart_);
        underSpectrum_->setVisible(!low);
        if (tabs_->currentWidget() == chartTab_) {
            tabs_->setCurrentIndex(0);
        }
        tabs_->setTabVisible(tabs_->indexOf(chartTab_), low);
    }
}

void LiveWorkspace::addActions(QMenu& menu) {
    apply_ = menu.addAction(tr("&Apply the advice"), Qt::CTRL | Qt::Key_Return, this, &LiveWorkspace::apply);
    QIcon bell(QStringLiteral(":/icons/sound_off.svg"));
    bell.addFile(QStringLiteral(":/icons/sound_on.svg"), {}, QIcon::Normal, QIcon::On);
    sound_ = menu.addAction(bell, tr("Audible a&larm"));
    sound_->setShortcut(Qt::CTRL | Qt::Key_M);
    sound_->setCheckable(true);
    sound_->setChecked(QSettings().value(soundKey).toBool());
    connect(sound_, &QAction::toggled, this, [this](bool on) {
        QSettings().setValue(soundKey, on);
        showStatus();
    });
}

void LiveWorkspace::followEngine() {
    const Engine* engine = &liveRun_.engine();
    connect(&liveRun_, &LiveRun::starting, this, &LiveWorkspace::begin);
    connect(engine, &Engine::opened, this, [this](const OpenedSource& source) {
        status_ = {
            .phase = Phase::Running, .simulated = source.info.simulated, .hasMachine = source.hasMachine};
        channels_ = source.info.stream.channels;
        showStatus();
    });
    connect(engine, &Engine::adviceChanged, this,
            [this](double, const std::optional<Advice>& advice) { status_.advice = advice; });
    connect(engine, &Engine::frameReady, this,
            [this](const std::shared_ptr<const DisplayFrame>& frame) { showFrame(*frame); });
    connect(engine, &Engine::failed, this, [this](double, const Failure& failure) {
        status_.failure = failure;
        status_.unsuited = !liveRun_.fit().of(liveRun_.settings().method).problem.empty();
    });
    connect(engine, &Engine::finished, this, [this](const RunResult& result) {
        status_.phase = Phase::Ended;
        status_.result = result;
        setHints(tr("Nothing to show. Press Start, or choose another source."));
        showSummary();
        if (status_.unsuited) {
            tabs_->showForm(liveRun_.settings().method);
        }
    });
    connect(engine, &Engine::summaryChanged, this,
            [this](const AnalysisSummary& summary, const CutConditions& conditions) {
                status_.result.summary = summary;
                status_.conditions = conditions;
                showSummary();
            });
}

void LiveWorkspace::followMachine() {
    const Engine* engine = &liveRun_.engine();
    connect(&liveRun_.machine(), &MachineLink::changed, this, &LiveWorkspace::showStatus);
    connect(engine, &Engine::watchingChanged, this,
            [this](double, bool watching) { status_.waiting = !watching; });
    connect(engine, &Engine::controlActed, this, [this](const ControlEvent& event) {
        if (event.kind != ControlEvent::Kind::Sent && event.kind != ControlEvent::Kind::ReadBack) {
            status_.changingToRpm.reset();
            status_.changingToFeed.reset();
        }
    });
}

void LiveWorkspace::withdrawLosses(NoticeBar& notices) {
    const Engine* engine = &liveRun_.engine();
    connect(engine, &Engine::warned, this, [this, &notices](const Message& warning) {
        if (const QString message = inWords(warning);
            english(warning).starts_with("No signal:") && message != loss_) {
            notices.withdraw(std::exchange(loss_, message));
        }
    });
    connect(engine, &Engine::readingsMade, this, [this, &notices](const std::vector<Reading>& readings) {
        const SignalFault fault = readings.back().fault;
        if (!loss_.isEmpty() && fault != SignalFault::NoSignal && fault != SignalFault::LostData) {
            notices.withdraw(std::exchange(loss_, {}));
        }
    });
}

void LiveWorkspace::begin() {
    status_ = {.phase = Phase::Opening};
    typedAtStart_ = liveRun_.settings().conditions;
    scene_ = {};
    setHints(tr("Waiting for signal…"));
    for (ScenePlot* plot : plots_) {
        plot->resetView();
    }
    showScene();
    showStatus();
}

void LiveWorkspace::showFrame(const DisplayFrame& frame) {
    scene_.traces.append(frame.fresh);
    const Channel& channel = channels_[scene_.traces.channel];
    scene_.channel = QString::fromStdString(channel.name);
    scene_.unit = QString::fromStdString(channel.unit);
    scene_.moment = scene_.traces.now;
    scene_.speedRpm = frame.reading.speedRpm ? frame.reading.speedRpm : frame.conditions.speedRpm;
    scene_.teeth = frame.conditions.teeth;
    scene_.chatterHz = frame.reading.chatterHz;
    status_.reading = frame.reading;
    status_.conditions = frame.conditions;
    if (scene_.traces.now > appliedAt_ + settleSeconds) {
        status_.changingToRpm.reset();
        status_.changingToFeed.reset();
    }
    showScene();
    showStatus();
}

void LiveWorkspace::showSummary() {
    const AnalysisSummary& summary = status_.result.summary;
    scene_.ended = true;
    scene_.teeth = status_.conditions.teeth;
    if (status_.result.ending == Ending::Completed) {
        const Highlight highlight = highlightOf(scene_.traces, summary.episodes);
        scene_.moment = highlight.time;
        scene_.chatterHz = highlight.chatterHz;
        scene_.speedRpm = summary.speedRpm ? summary.speedRpm : status_.conditions.speedRpm;
    }
    showScene();
    showStatus();
}

void LiveWorkspace::showStatus() {
    status_.inches = inches_.isChecked();
    status_.adviceKind = detectorMethod(liveRun_.settings().method).adviceKind;
    status_.wantsSpeed = liveRun_.settings().method == detectorMethods().front().name;
    status_.retyped = liveRun_.source() && !liveRun_.source()->file.isEmpty() &&
                      liveRun_.settings().conditions != typedAtStart_;
    status_.geared = liveRun_.setup() && !liveRun_.setup()->machine.speedsRpm.empty();
    status_.feedOverride = liveRun_.machineState().feedOverride;
    const MachineLink& link = liveRun_.machine();
    const QString obstacle = link.obstacle();
    status_.barred = !obstacle.isEmpty();
    status_.armed = link.armed();
    machine_->setObstacle(status_.advisesOverride() ? obstacle : QString());
    banner_->setContent(bannerContent(status_));
    program_->showStatus(status_);
    showText(*misfit_, misfitLine(status_));
    indicator_->setSubtitle(QString::fromStdString(liveRun_.settings().method));
    detectors_->showStatus(status_);
    chart_->setAdvice(status_.shownAdvice());
    apply_->setEnabled(status_.applicableRpm() || status_.applicableFeed());
    const bool chatters = status_.phase == Phase::Running && status_.reading.state == CutState::Chatter;
    // Whoever relies on control must hear that it has gone, whatever the switch says.
    alarm_.setRinging(link.disarmedByLoss() ||
                      (sound_->isChecked() && (chatters || (link.lost() && !link.acknowledged()))));
}

void LiveWorkspace::showScene() {
    for (ScenePlot* plot : plots_) {
        plot->refresh();
    }
}

void LiveWorkspace::setHints(const QString& hint) {
    for (ScenePlot* plot : plots_) {
        plot->setHint(hint);
    }
}

void LiveWorkspace::apply() {
    if (const std::optional<double> speedRpm = status_.applicableRpm()) {
        changeSpeed(*speedRpm);
    } else if (const std::optional<double> factor = status_.applicableFeed();
               factor && liveRun_.applyFeed(*factor)) {
        status_.changingToFeed = factor;
        appliedAt_ = scene_.traces.now;
        showStatus();
    }
}

void LiveWorkspace::changeSpeed(double speedRpm) {
    // A simulated tool is programmed anew, as a real one would be for another depth or gear.
    if (tools_->simulating() && !liveRun_.engine().recording()) {
        tools_->simulate(std::floor(speedRpm), status_.advice ? status_.advice->depth : std::nullopt);
        return;
    }
    if (!liveRun_.applySpeed(speedRpm)) {
        return;
    }
    status_.changingToRpm = speedRpm;
    appliedAt_ = scene_.traces.now;
    showStatus();
}

} // namespace chatter
