#include "app/gui/workspaces/stability/stability_workspace.h"

#include "app/gui/shared/parts/pane_filler.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/answer.h"
#include "app/gui/workspaces/stability/best_cuts_panel.h"
#include "app/gui/workspaces/stability/chart_dialog.h"
#include "app/gui/workspaces/stability/cuts_panel.h"
#include "app/gui/workspaces/stability/detail_tabs.h"
#include "app/gui/workspaces/stability/framed_chart.h"
#include "app/gui/workspaces/stability/improve_panel.h"
#include "app/gui/workspaces/stability/learnt_panel.h"
#include "app/gui/workspaces/stability/learnt_width_pane.h"
#include "app/gui/workspaces/stability/nyquist_pane.h"
#include "app/gui/workspaces/stability/point_bar.h"
#include "app/gui/workspaces/stability/result_strip.h"
#include "app/gui/workspaces/stability/sensitivity_panel.h"
#include "app/gui/workspaces/stability/survey_panel.h"
#include "app/gui/workspaces/stability/width_pane.h"
#include "core/advise/learning_adviser.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/setup_form.h"
#include "widgets/form/value_field.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QScopedValueRollback>
#include <QTabWidget>
#include <QVBoxLayout>

namespace chatter {
namespace {

using Task = StabilityJobs::Task;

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

QStringList exampleNames() {
    QStringList names;
    for (const ExampleSetup& example : exampleSetups()) {
        names << QString::fromStdString(parseSetup(example.text, {}).name);
    }
    return names;
}

} // namespace

StabilityWorkspace::StabilityWorkspace(const Workbench& bench)
    : Workspace(bench),
      jobs_(new StabilityJobs),
      learning_(new LearningJobs),
      chart_(new ChartPlot),
      framed_(new FramedChart(*jobs_, *chart_)),
      form_(new SetupForm),
      bar_(new PointBar),
      strip_(new ResultStrip),
      answer_(new Answer(*jobs_, *learning_, bench.document, *strip_)),
      sensitivity_(new SensitivityPanel(*jobs_, *chart_)),
      cuts_(new CutsPanel(*jobs_, *learning_, *chart_, bench)),
      best_(new BestCutsPanel(*jobs_, *chart_, bench.document)),
      learnt_(new LearntPanel(*learning_, bench)),
      nyquist_(new NyquistPane(*jobs_)),
      side_(new QTabWidget) {
    jobs_->setParent(this);
    learning_->setParent(this);
    QWidget* width = eitherOf(createWidthPane(*jobs_, bench.document, bench.inches),
                              createLearntWidthPane(*learning_, bench.inches));
    QWidget* details = createDetailTabs(*jobs_, bench.document, bench.inches,
                                        asPane(eitherOf(best_, learnt_)), width, asPane(nyquist_));
    auto* results = new QWidget;
    auto* column = new QVBoxLayout(results);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addWidget(keptInView(bar_));
    column->addWidget(keptInView(strip_));
    column->addWidget(splitter("stabilityPlots", Qt::Horizontal, {{asPane(framed_), 58}, {details, 42}}), 1);

    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->addWidget(splitter("stability", Qt::Horizontal, {{createSidePanel(), 25}, {results, 75}}));

    connect(&bench.document, &SetupDocument::replaced, this, [this] {
        if (bench_.document.tool() == 0) {
            Q_EMIT showRequested();
        }
    });
    connect(&bench.requests, &WorkspaceRequests::chartWanted, this, [this] {
        Q_EMIT showRequested();
        side_->setCurrentWidget(form_);
    });
    connect(&bench.requests, &WorkspaceRequests::cutsForChart, this,
            [this](const std::vector<Observation>& cuts, const QString& origin) {
                Q_EMIT showRequested();
                side_->setCurrentWidget(cuts_);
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
    column->addWidget(createSurveyPanel(*jobs_, *chart_));
    column->addStretch();
    side_->setObjectName(QStringLiteral("stabilitySide"));
    side_->addTab(form_, tr("Se&tup"));
    side_->addTab(cuts_, tr("Test c&uts"));
    side_->addTab(compare, tr("&Compare"));
    side_->addTab(createImprovePanel(bench_.document, *chart_, *form_, bench_.inches), tr("&Improve"));
    return asPane(side_);
}

void StabilityWorkspace::showEvent(QShowEvent*) {
    if (!std::exchange(begun_, true)) {
        form_->setBorrowedNames(exampleNames());
        followUser();
        followChart();
        followPlanning();
        followLearning();
        openSetup();
        // Or else the setup's name has the keys, and the first one pressed overwrites it.
        chart_->setFocus();
    }
}

void StabilityWorkspace::followUser() {
    SetupDocument* document = &bench_.document;
    connect(document, &SetupDocument::replaced, this, &StabilityWorkspace::openSetup);
    connect(document, &SetupDocument::edited, this, &StabilityWorkspace::followSetup);
    connect(document, &SetupDocument::cutsEdited, this, &StabilityWorkspace::followCuts);
    connect(&bench_.inches, &QAction::toggled, this, [this] {
        finishTyping();
        showUnits();
    });
    connect(form_, &SetupForm::edited, document, qOverload<Setup, const QString&, int>(&SetupDocument::edit));
    connect(form_, &SetupForm::untakenChanged, this, &StabilityWorkspace::followUntaken);
    connect(chart_, &Plot::viewChanged, this, &StabilityWorkspace::requestChart, Qt::QueuedConnection);
    connect(chart_, &Plot::viewChanged, this, &StabilityWorkspace::storeView);
    connect(chart_, &ChartPlot::pointMoved, this, &StabilityWorkspace::choose);
    connect(framed_, &FramedChart::refused, this, &StabilityWorkspace::tellRefusal);
    connect(cuts_, &CutsPanel::chosen, this, &StabilityWorkspace::chooseAndReveal);
    connect(best_, &BestCutsPanel::chosen, this, &StabilityWorkspace::chooseAndReveal);
    connect(best_, &BestCutsPanel::marginChanged, this, [this] {
        answer_->follow(bench_.inches.isChecked(), best_->margin());
        storeView();
    });
    connect(nyquist_, &NyquistPane::depthDragged, this,
            [this](double depth) { choose({point_.speedRpm, depth}); });
    connect(strip_, &ResultStrip::bestChosen, this, [this] {
        chooseAndReveal(answer_->bestPoint().value_or(point_));
        pointIsChosen_ = false;
        storeView();
    });
    connect(bar_, &PointBar::solverChosen, this, &StabilityWorkspace::followSolver);
    connect(bar_, &PointBar::layerChosen, this, &StabilityWorkspace::requestChart);
    connect(bar_, &PointBar::pointTyped, this, &StabilityWorkspace::chooseAndReveal);
    connect(bar_, &PointBar::runRequested, this, &StabilityWorkspace::runInLive);
    connect(bar_, &PointBar::refused, this, &StabilityWorkspace::tellRefusal);
}

void StabilityWorkspace::followChart() {
    connect(jobs_, &StabilityJobs::chartSolved, this, [this](const SolvedChart& solved) {
        if (learning_->active()) {
            return;
        }
        chart_->setNote(noteOn(solved, *jobs_->traits(), solversFor(bench_.document.setup()).size() == 1));
        chart_->setChart(solved.chart, solved.boundary);
    });
    connect(jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Chart && !learning_->active() && !chart_->note().endsWith(u'…')) {
            chart_->setNote(tr("Updating…"));
        } else if (task == Task::Variants) {
            storeView();
        }
    });
    connect(jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Frame || task == Task::Preview || task == Task::Chart) {
            chart_->setHint(inWords(message));
            chart_->setChart(nullptr, {});
        }
    });
    connect(jobs_, &StabilityJobs::progressed, this,
            [this] { chart_->setBusy(jobs_->busy() && !learning_->active()); });
}

void StabilityWorkspace::followPlanning() {
    connect(jobs_, &StabilityJobs::framed, this, [this](const ChartFrame& frame) {
        // A point that the new frame has left behind is no longer near the best cut.
        const ChartGrid view = chart_->gridInView();
        if (!answer_->bestPoint() &&
            (point_.speedRpm < view.speedsRpm.first || point_.speedRpm > view.speedsRpm.last ||
             point_.depth > view.depths.last || !chart_->point())) {
            followBest(frame.promising);
        }
        requestChart();
    });
    connect(jobs_, &StabilityJobs::bestCutsFound, this, [this](const BestCutPlan& plan) {
        if (!plan.cuts.empty() && !learning_->active()) {
            followBest(plan.cuts.front().point);
        }
    });
    connect(jobs_, &StabilityJobs::limitsFound, chart_, &ChartPlot::setLimits);
    connect(jobs_, &StabilityJobs::uncertaintySolved, this, [this](const UncertaintyBand& band) {
        chart_->setUncertainty(learning_->active() ? nullptr : &band);
    });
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
    const QScopedValueRollback opening(opening_, true);
    const Setup& setup = bench_.document.setup();
    const ChartView view = bench_.document.view();
    chart_->setHint(tr("Computing…"));
    chart_->setChart(nullptr, {});
    chart_->setLimits({});
    learning_->stop();
    learning_->setView({});
    answer_->open();
    nyquist_->open();
    sensitivity_->clear();
    jobs_->setCuts({});
    jobs_->open(setup);
    form_->open(setup);
    bar_->restore(view);
    bar_->setSolvers(solversFor(setup));
    best_->setMargin(view.safetyMargin.value_or(defaultSafetyMargin));
    framed_->restore(view);
    showUnits();
    sensitivity_->restore(view);
    followCuts();
    pointIsChosen_ = view.point.has_value();
    showPoint(view.point.value_or(OperatingPoint()));
}

void StabilityWorkspace::followSetup() {
    const Setup& setup = bench_.document.setup();
    jobs_->edit(setup);
    form_->follow(setup);
    bar_->setSolvers(solversFor(setup));
    followSolver();
}

void StabilityWorkspace::followSolver() {
    const Setup& setup = bench_.document.setup();
    const bool inches = bench_.inches.isChecked();
    jobs_->setSolver(bar_->solver());
    sensitivity_->follow(setup, inches);
    nyquist_->follow(setup, inches);
    answer_->follow(inches, best_->margin());
    bar_->setTraits(jobs_->traits(), restsOnBelief(setup, bench_.document.cuts()));
    bar_->setCuttingSpeedAtOneRpm(cuttingSpeedAt(setup, 1.0));
    if (const ModelTraits* traits = jobs_->traits()) {
        chart_->setTraits(*traits);
    }
    requestChart();
}

void StabilityWorkspace::followCuts() {
    std::vector<OperatingPoint> marks;
    std::ranges::transform(bench_.document.cuts(), std::back_inserter(marks), pointOf);
    framed_->setMarks(std::move(marks));
    jobs_->setCuts(bench_.document.cuts());
    followSolver();
}

void StabilityWorkspace::followUntaken() {
    if (const QString problem = form_->untakenProblem(); problem != bench_.document.untaken() || opening_) {
        bench_.document.setUntaken(problem);
        chart_->setWarning(problem.isEmpty() ? QString() : tr("This chart is not for what the form shows"));
        answer_->follow(bench_.inches.isChecked(), best_->margin());
    }
}

void StabilityWorkspace::showUnits() {
    const bool inches = bench_.inches.isChecked();
    form_->setInches(inches);
    bar_->setInches(inches);
    best_->setInches(inches);
    framed_->setInches(inches);
    followSolver();
}

void StabilityWorkspace::requestChart() {
    storeView();
    if (bar_->layer() == Layer::Chance) {
        learning_->learn(bench_.document.setup(), bench_.document.cuts(),
                         lengthUnit(bench_.inches.isChecked()).size);
    } else {
        learning_->stop();
    }
    if (jobs_->traits() && framed_->isFramed()) {
        // Sized by the whole plot: its canvas changes with the legend, and so with the results themselves.
        const QSize pixels = (chart_->size() * devicePixelRatioF())
                                 .boundedTo({ChartPlot::longestSide, ChartPlot::longestSide})
                                 .expandedTo({2, 2});
        ChartGrid grid = chart_->gridInView();
        grid.speedsRpm.count = static_cast<std::size_t>(pixels.width());
        grid.depths.count = static_cast<std::size_t>(pixels.height());
        learning_->setView(grid);
        if (learning_->active()) {
            // The model's own chart is not shown, but the machine's limits and the tabs need its range.
            grid.speedsRpm.count = std::min<std::size_t>(grid.speedsRpm.count, 200);
            grid.depths.count = 2;
        }
        jobs_->setView(grid, learning_->active() ? Layer::Class : bar_->layer());
        nyquist_->setPoint(point_, grid.depths.last);
    }
}

void StabilityWorkspace::storeView() {
    if (opening_) {
        return;
    }
    ChartView view;
    framed_->store(view);
    bar_->store(view);
    sensitivity_->store(view);
    view.point = pointIsChosen_ ? chart_->point() : std::nullopt;
    if (std::abs(best_->margin() - defaultSafetyMargin) > percent / 2.0) {
        view.safetyMargin = best_->margin();
    }
    bench_.document.setView(view);
}

void StabilityWorkspace::choose(const OperatingPoint& point) {
    pointIsChosen_ = true;
    showPoint(point);
    storeView();
}

void StabilityWorkspace::chooseAndReveal(const OperatingPoint& point) {
    choose(point);
    if (chart_->point()) {
        framed_->reveal(point);
    }
}

void StabilityWorkspace::followBest(const OperatingPoint& point) {
    if (pointIsChosen_) {
        // Only one of its two numbers has been typed.
        if (!chart_->point()) {
            chooseAndReveal({point_.speedRpm > 0.0 ? point_.speedRpm : point.speedRpm,
                             point_.depth > 0.0 ? point_.depth : point.depth});
        }
        return;
    }
    showPoint(point);
    if (!chart_->isZoomed(Qt::Horizontal) && !chart_->isZoomed(Qt::Vertical)) {
        framed_->reveal(point);
    }
}

void StabilityWorkspace::showPoint(const OperatingPoint& point) {
    point_ = point;
    const bool whole = point.speedRpm > 0.0 && point.depth > 0.0;
    bar_->setPoint(point);
    chart_->setPoint(whole ? std::optional(point) : std::nullopt);
    form_->setDepth(point.depth);
    nyquist_->setPoint(point, chart_->gridInView().depths.last);
    if (whole) {
        jobs_->setPoint(point);
        learning_->setPoint(point);
    }
}

void StabilityWorkspace::tellRefusal(const QString& cause) {
    bench_.notices.withdraw(std::exchange(refusal_, cause));
    if (!cause.isEmpty()) {
        bench_.notices.tell(cause);
    }
}

void StabilityWorkspace::exportFigure(Plot& plot) {
    if (&plot != chart_) {
        Workspace::exportFigure(plot);
    } else if (const ModelTraits* traits = jobs_->traits(); traits != nullptr && framed_->isFramed()) {
        ChartRequest request;
        request.setup = bench_.document.setup();
        request.solver = bar_->solver();
        request.solver.harmonics =
            traits->solver == Solver::MultiFrequency ? request.solver.harmonics : std::nullopt;
        request.grid = chart_->gridInView();
        request.layer = bar_->layer();
        request.cuts = bench_.document.cuts();
        exportChart(std::move(request), chart_->overlays(), bench_.inches.isChecked(), bench_.notices, this);
    }
}

void StabilityWorkspace::runInLive() {
    bench_.liveRun.openSimulation(simulationChoice(bench_.document.setup(), point_.speedRpm, point_.depth));
}

} // namespace chatter
