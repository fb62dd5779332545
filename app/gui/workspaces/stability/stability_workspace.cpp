#include "app/gui/workspaces/stability/stability_workspace.h"

#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/best_cuts_panel.h"
#include "app/gui/workspaces/stability/cuts_panel.h"
#include "app/gui/workspaces/stability/detail_tabs.h"
#include "app/gui/workspaces/stability/improve_panel.h"
#include "app/gui/workspaces/stability/point_bar.h"
#include "app/gui/workspaces/stability/result_strip.h"
#include "app/gui/workspaces/stability/sensitivity_panel.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/engagement.h"
#include "core/wording/stability.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/setup_form.h"
#include "widgets/form/slider_scale.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QTabWidget>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

/// Widens `range` to take in `value`, with room for its mark.
void include(Interval& range, double value) {
    constexpr double room = 0.1;
    range = {std::min(range.low, value * (1.0 - room)), std::max(range.high, value * (1.0 + room))};
}

/// Nothing for a finished chart of the only solver there is.
QString noteOn(const SolvedChart& solved, const ModelTraits& chosen, bool onlySolver) {
    const auto name = [](Solver solver) { return QString::fromUtf8(solverInfo(solver).label); };
    if (solved.standIn && onlySolver) {
        return QObject::tr("Preview at constant speed · the swing follows…");
    }
    if (solved.standIn) {
        return QObject::tr("Zero-order preview · %1 follows…").arg(name(chosen.solver).toLower());
    }
    QStringList parts;
    if (!onlySolver || solved.solver != Solver::Exact) {
        parts << name(solved.solver);
    }
    if (solved.coarse) {
        parts << (solved.preview ? QObject::tr("Coarse, refining…")
                                 : QObject::tr("Coarse: finer would take too long"));
    }
    return parts.join(QStringLiteral(" · "));
}

} // namespace

StabilityWorkspace::StabilityWorkspace(const Workbench& bench)
    : Workspace(bench),
      jobs_(new StabilityJobs),
      chart_(new ChartPlot),
      form_(new SetupForm),
      bar_(new PointBar),
      strip_(new ResultStrip),
      sensitivity_(new SensitivityPanel(*jobs_, *chart_)),
      cuts_(new CutsPanel(*jobs_, *chart_, bench.setupMenu)),
      best_(new BestCutsPanel(*jobs_, *chart_, bench.document)) {
    jobs_->setParent(this);
    auto* results = new QWidget;
    auto* column = new QVBoxLayout(results);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addWidget(bar_);
    column->addWidget(strip_);
    column->addWidget(
        splitter("stabilityPlots", Qt::Horizontal,
                 {{chart_, 58}, {createDetailTabs(*jobs_, bench.document, bench.inches, best_), 42}}),
        1);
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(splitter("stability", Qt::Horizontal, {{createSidePanel(), 22}, {results, 78}}));

    connect(&bench.document, &SetupDocument::replaced, this, &Workspace::showRequested);
    connect(&bench.requests, &WorkspaceRequests::chartWanted, this, &Workspace::showRequested);
    connect(&bench.requests, &WorkspaceRequests::cutsForChart, this,
            [this](const std::vector<Observation>& cuts, const QString& origin) {
                Q_EMIT showRequested();
                cuts_->add(cuts, origin);
            });
}

Workspace::Claim StabilityWorkspace::claim(const QString& file, bool /*inView*/) const {
    return file.endsWith(u".toml", Qt::CaseInsensitive) ? Claim::Own : Claim::None;
}

void StabilityWorkspace::open(const QStringList& files, const CutConditions& given) {
    giveToLiveRun(given);
    bench_.setupMenu.open(files.first());
}

bool StabilityWorkspace::mayClose() {
    return bench_.setupMenu.mayDiscard();
}

QWidget* StabilityWorkspace::createSidePanel() {
    auto* compare = new QWidget;
    auto* column = new QVBoxLayout(compare);
    column->setContentsMargins(10, 10, 10, 10);
    column->setSpacing(2 * gutter);
    column->addWidget(sensitivity_);
    column->addWidget(cuts_);
    column->addStretch();
    auto* tabs = new QTabWidget;
    tabs->setObjectName(QStringLiteral("stabilitySide"));
    tabs->addTab(form_, tr("Se&tup"));
    tabs->addTab(compare, tr("&Compare"));
    tabs->addTab(createImprovePanel(bench_.document, *chart_, *form_, bench_.inches), tr("&Improve"));
    return tabs;
}

void StabilityWorkspace::showEvent(QShowEvent*) {
    if (!std::exchange(begun_, true)) {
        followUser();
        followJobs();
        followPlanning();
        openSetup();
        // Or else the setup's name has the keys, and the first one pressed overwrites it.
        chart_->setFocus();
    }
}

void StabilityWorkspace::followUser() {
    connect(&bench_.document, &SetupDocument::replaced, this, &StabilityWorkspace::openSetup);
    connect(&bench_.document, &SetupDocument::edited, this, &StabilityWorkspace::followSetup);
    connect(&bench_.inches, &QAction::toggled, this, &StabilityWorkspace::showUnits);
    connect(form_, &SetupForm::edited, &bench_.document, &SetupDocument::edit);
    connect(chart_, &Plot::viewChanged, this, &StabilityWorkspace::requestChart, Qt::QueuedConnection);
    connect(chart_, &ChartPlot::pointMoved, this, &StabilityWorkspace::choose);
    connect(cuts_, &CutsPanel::loaded, this, &StabilityWorkspace::showRange);
    connect(best_, &BestCutsPanel::chosen, this, &StabilityWorkspace::choose);
    connect(bar_, &PointBar::solverChosen, this, &StabilityWorkspace::followSolver);
    connect(bar_, &PointBar::layerChosen, this, &StabilityWorkspace::requestChart);
    connect(bar_, &PointBar::pointTyped, this, &StabilityWorkspace::choose);
    connect(bar_, &PointBar::runRequested, this, &StabilityWorkspace::runInLive);
    connect(bar_, &PointBar::refused, this, [this](const QString& cause) {
        bench_.notices.withdraw(std::exchange(refusal_, cause));
        if (!cause.isEmpty()) {
            bench_.notices.tell(cause);
        }
    });
}

void StabilityWorkspace::followJobs() {
    connect(jobs_, &StabilityJobs::chartSolved, this, [this](const SolvedChart& solved) {
        chart_->setNote(noteOn(solved, *jobs_->traits(), solversFor(bench_.document.setup()).size() == 1));
        chart_->setChart(solved.chart, solved.boundary);
    });
    connect(jobs_, &StabilityJobs::pointSolved, this, [this](const SolvedPoint& solved) {
        strip_->setAssumption(assumesStraightTeeth(bench_.document.setup()) ? say::straightTeethAssumed()
                                                                            : Message());
        strip_->setResult(solved.result, *jobs_->traits());
        if (jobs_->busy(Task::Point)) {
            strip_->expire();
        }
    });
    connect(jobs_, &StabilityJobs::adviceFound, this,
            [this](const PointAdvice& advice) { strip_->setSentence(advice.sentence); });
    connect(jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Point) {
            strip_->expire();
        } else if (task == Task::Chart && !chart_->note().endsWith(u'…')) {
            chart_->setNote(tr("Updating…"));
        }
    });
    connect(jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Preview || task == Task::Chart) {
            chart_->setHint(inWords(message));
            chart_->setChart(nullptr, {});
        } else if (task == Task::Point) {
            strip_->setMessage(
                jobs_->traits() ? message
                                : tr("Type a speed and a depth to simulate this cut in Live.").toStdString());
        } else if (task == Task::Advice) {
            strip_->setSentence(message);
        }
    });
    connect(jobs_, &StabilityJobs::progressed, this, [this] { chart_->setBusy(jobs_->busy()); });
}

void StabilityWorkspace::followPlanning() {
    connect(jobs_, &StabilityJobs::limitsFound, this, [this](const MachineEnvelope& envelope) {
        chart_->setLimits(envelope.speedsRpm, envelope.byPower, envelope.byTorque);
    });
    connect(jobs_, &StabilityJobs::uncertaintySolved, this,
            [this](const UncertaintyBand& band) { chart_->setUncertainty(&band); });
    connect(jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Uncertainty) {
            chart_->setUncertainty(nullptr);
            bench_.notices.withdraw(std::exchange(bandFailure_, {}));
        }
    });
    connect(jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Uncertainty && jobs_->traits()) {
            bandFailure_ = tr("There is no uncertainty band. %1").arg(inWords(message));
            bench_.notices.tell(bandFailure_);
        }
    });
}

void StabilityWorkspace::openSetup() {
    chart_->setHint(tr("Computing…"));
    chart_->setChart(nullptr, {});
    strip_->setMessage({});
    chart_->setLimits(MachineEnvelope().speedsRpm, {}, {});
    jobs_->open(bench_.document.setup());
    bar_->setSolvers(solversFor(bench_.document.setup()));
    jobs_->setSolver(bar_->solver());
    const ModelTraits* traits = jobs_->traits();
    bar_->setTraits(traits);
    showUnits();
    showRange();
    const auto middle = [](const Interval& range) {
        return roundToDigits((range.low + range.high) / 2.0, 2);
    };
    choose(traits ? OperatingPoint{middle(traits->speedsRpm), middle(traits->depths)} : OperatingPoint());
}

void StabilityWorkspace::followSetup() {
    const Setup& setup = bench_.document.setup();
    jobs_->edit(setup);
    form_->follow(setup);
    bar_->setSolvers(solversFor(setup));
    followSolver();
}

void StabilityWorkspace::followSolver() {
    jobs_->setSolver(bar_->solver());
    sensitivity_->follow(bench_.document.setup(), bench_.inches.isChecked());
    bar_->setTraits(jobs_->traits());
    if (const ModelTraits* traits = jobs_->traits()) {
        chart_->setTraits(*traits);
    }
    requestChart();
}

void StabilityWorkspace::showUnits() {
    const bool inches = bench_.inches.isChecked();
    form_->open(bench_.document.setup(), inches);
    sensitivity_->follow(bench_.document.setup(), inches);
    bar_->setInches(inches);
    best_->setInches(inches);
    strip_->setInches(inches);
    chart_->setDepthUnit(inches ? DepthUnit::Inch : DepthUnit::Millimetre);
}

void StabilityWorkspace::showRange() {
    if (const ModelTraits* traits = jobs_->traits()) {
        Interval speedsRpm = traits->speedsRpm;
        Interval depths = traits->depths;
        for (const Observation& cut : cuts_->cuts()) {
            include(speedsRpm, pointOf(cut).speedRpm);
            include(depths, pointOf(cut).depth);
        }
        chart_->setTraits(*traits);
        chart_->setRange(speedsRpm, depths);
        chart_->resetView();
        requestChart();
    }
}

void StabilityWorkspace::requestChart() {
    if (jobs_->traits()) {
        // Sized by the whole plot: its canvas changes with the legend, and so with the results themselves.
        const QSize pixels = (chart_->size() * devicePixelRatioF())
                                 .boundedTo({ChartPlot::longestSide, ChartPlot::longestSide})
                                 .expandedTo({2, 2});
        ChartGrid grid = chart_->gridInView();
        grid.speedsRpm.count = static_cast<std::size_t>(pixels.width());
        grid.depths.count = static_cast<std::size_t>(pixels.height());
        jobs_->setView(grid, bar_->layer());
    }
}

void StabilityWorkspace::choose(const OperatingPoint& point) {
    point_ = point;
    const bool whole = point.speedRpm > 0.0 && point.depth > 0.0;
    bar_->setPoint(point);
    chart_->setPoint(whole ? std::optional(point) : std::nullopt);
    if (whole) {
        jobs_->setPoint(point);
    }
}

void StabilityWorkspace::runInLive() {
    bench_.liveRun.openSimulation(simulationChoice(bench_.document.setup(), point_.speedRpm, point_.depth));
}

} // namespace chatter
