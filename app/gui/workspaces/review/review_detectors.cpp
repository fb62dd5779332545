#include "app/gui/workspaces/review/review_detectors.h"

#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/shared/parts/banner_text.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/review/narrow_list.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "core/advise/speed_rule.h"
#include "core/process/machine_load.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/label_text.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>

#include <algorithm>

namespace chatter {
namespace {

constexpr int runLetters = 14;

PresentCut presentCut(const Session& session, double time) {
    const RecordedCuts cuts(session);
    const Observation recorded = cuts.at(time);
    PresentCut cut{recorded.speedRpm, recorded.feed, recorded.depth};
    if (const auto setup = cuts.setupAt(time); setup && cut.speedRpm && cut.depth) {
        cut.removalRate = removalRateAt(*setup, {*cut.speedRpm, *cut.depth}, cut.feed);
    }
    return cut;
}

} // namespace

QString resultText(const AnalysisSettings& settings, const AnalysisSummary& summary, bool inches) {
    const auto& methods = detectorMethods();
    const auto method = std::ranges::find(methods, settings.method, &DetectorMethod::name);
    return statusLine({.phase = LiveStatus::Phase::Ended,
                       .inches = inches,
                       .adviceKind = method == methods.end() ? AdviceKind::Speed : method->adviceKind,
                       .conditions = settings.conditions,
                       .result = {.summary = summary}});
}

ReviewDetectors::ReviewDetectors(ReviewJobs& jobs, const ReviewFiles& files, ReviewPlots& plots,
                                 DetectorTabs& tabs, const Workbench& bench, NoticeBar& notices)
    : QObject(&tabs),
      jobs_(jobs),
      files_(files),
      liveRun_(bench.liveRun),
      plots_(plots),
      tabs_(tabs),
      inches_(bench.inches),
      notices_(notices),
      runs_(narrowList(tr("Run shown"), runLetters)),
      speed_(new NumberField(tr("Speed for the next run"), minSpeedRpm, maxSpeedRpm, 1)),
      teeth_(new NumberField(tr("Teeth for the next run"), 1, maxTeeth, 0)),
      fitting_(JobRunner::Overtaken::Cancelled,
               [&notices](const Message& message) { notices.report(message); }),
      reading_(JobRunner::Overtaken::Cancelled,
               [&notices](const Message& message) { notices.report(message); }) {
    present();
    connect(&jobs, &ReviewJobs::opened, this, &ReviewDetectors::begin);
    connect(&jobs, &ReviewJobs::runsChanged, this, [this] {
        // The first of those that are new, if any are.
        const std::vector<DetectorRun>& runs = jobs_.facts().runs;
        const auto known = static_cast<std::size_t>(runs_->count());
        listRuns(runs.empty() ? 0 : runs[runs.size() > known ? known : 0].id);
    });
    connect(&tabs, &DetectorTabs::edited, this, &ReviewDetectors::edit);
    connect(&tabs, &QTabWidget::currentChanged, this, &ReviewDetectors::feedPanes);
    connect(&plots, &ReviewPlots::focusMoved, this, &ReviewDetectors::feedPanes);
    connect(&plots, &ReviewPlots::measured, this, [this] {
        const CutConditions& cut = plots_.signature().conditions;
        speed_->setPlaceholderText(cut.speedRpm ? fixedText(*cut.speedRpm) : QString());
        teeth_->setPlaceholderText(cut.teeth ? QString::number(*cut.teeth) : QString());
    });
    connect(&inches_, &QAction::toggled, this, &ReviewDetectors::showResults);
    connect(runs_, &QComboBox::activated, this, [this] { plots_.setRun(runs_->currentData().toLongLong()); });
}

void ReviewDetectors::addControls(QBoxLayout& row, QAction& run) {
    runs_->setToolTip(tr("The run whose indicator and episodes are shown"));
    runs_->setPlaceholderText(tr("No run"));
    row.addWidget(runs_);
    row.addStretch();
    for (const auto& [name, field] : {std::pair{tr("rpm"), speed_}, {tr("teeth"), teeth_}}) {
        field->setToolTip(tr("For the next run. Left empty, it is as recorded or measured, and shows in grey "
                             "for the stretch in view."));
        row.addWidget(new QLabel(name));
        row.addWidget(field);
        connect(field, &QLineEdit::returnPressed, &run, &QAction::trigger);
        connect(field, &NumberField::refused, &notices_, &NoticeBar::tell);
    }
}

void ReviewDetectors::begin() {
    std::vector<DetectorChoice> choices;
    settings_ = {};
    for (const DetectorRun& run : jobs_.facts().runs) {
        const std::string& method = run.settings.method;
        if (std::ranges::count(choices, method, &DetectorChoice::method) == 0 &&
            std::ranges::count(detectorMethods(), method, &DetectorMethod::name) > 0) {
            choices.push_back({method, run.settings.channels});
            settings_.profile.insert(run.settings.profile.begin(), run.settings.profile.end());
            settings_.limits = run.settings.limits;
        }
    }
    if (!choices.empty()) {
        setChoices(settings_, choices);
    }
    settings_.conditions.cutting = recordedInTheCut();
    // A recording has been analysed with what was given for it. A session opens with its own runs.
    speed_->setValue({});
    teeth_->setValue({});
    if (const CutConditions& given = files_.given();
        !jobs_.reviewed().imported && (given.speedRpm || given.teeth)) {
        speed_->setValue(given.speedRpm);
        teeth_->setValue(given.teeth);
        notices_.tell(
            tr("The session shows its stored result. Press Run again to judge it with the speed and "
               "teeth that you gave."));
    }
    fit_ = {};
    present();
    listRuns(jobs_.facts().runs.empty() ? 0 : jobs_.facts().runs.front().id);
}

bool ReviewDetectors::recordedInTheCut() const {
    const std::vector<SettingsChange>& changes = jobs_.facts().settings;
    return !changes.empty() && changes.front().settings.conditions.cutting;
}

void ReviewDetectors::edit(const AnalysisSettings& edited) {
    settings_ = edited;
    if (!edited.conditions.cutting && recordedInTheCut()) {
        settings_.conditions.cutting = true;
        notices_.tell(tr("This signal was stored as starting in the cut, which holds for all its runs."));
    }
    present();
}

void ReviewDetectors::present() {
    tabs_.present(settings_, fit_);
    if (const std::shared_ptr<Session>& session = jobs_.reviewed().session) {
        fitting_.run([this, stream = session->header().stream,
                      settings = settings_](const std::stop_token&) -> JobRunner::Delivery {
            return [this, fit = fitToSource(stream, settings)] {
                fit_ = fit;
                tabs_.present(settings_, fit_);
            };
        });
    }
}

void ReviewDetectors::runAgain() {
    // A field takes its text when it loses the focus, which a shortcut does not make it do.
    Q_EMIT speed_->editingFinished();
    Q_EMIT teeth_->editingFinished();
    if (speed_->property("invalid").toBool() || teeth_->property("invalid").toBool()) {
        return;
    }
    if (!fit_.of(settings_.method).problem.empty()) {
        tabs_.showForm(settings_.method);
        return;
    }
    AnalysisSettings settings = settings_;
    std::erase_if(settings.beside,
                  [this](const DetectorChoice& choice) { return !fit_.of(choice.method).problem.empty(); });
    // A recording has no limits of its own, and a session's give way only where they would leave no speed.
    const SpeedLimits both = intersection(settings_.limits, liveRun_.limits());
    const bool clash = both.maxRpm && both.minRpm > both.maxRpm;
    settings.limits = jobs_.reviewed().imported || clash ? liveRun_.limits() : both;
    settings.conditions.speedRpm = speed_->value();
    if (teeth_->value()) {
        settings.conditions.teeth = static_cast<int>(*teeth_->value());
    }
    jobs_.runAgain(settings);
}

void ReviewDetectors::listRuns(std::int64_t chosen) {
    runs_->clear();
    for (int again = 0; const DetectorRun& run : jobs_.facts().runs) {
        const QString method = QString::fromStdString(run.settings.method);
        runs_->addItem(run.original ? tr("%1, original").arg(method)
                                    : tr("%1, run %2").arg(method).arg(++again),
                       QVariant::fromValue<qlonglong>(run.id));
    }
    runs_->setCurrentIndex(runs_->findData(QVariant::fromValue<qlonglong>(chosen)));
    showResults();
    plots_.setRun(chosen);
}

void ReviewDetectors::showResults() {
    std::vector<std::pair<QString, QString>> captions;
    for (const DetectorRun& run : jobs_.facts().runs) {
        captions.emplace_back(runs_->itemText(static_cast<int>(captions.size())),
                              resultText(run.settings, run.summary, inches_.isChecked()));
    }
    plots_.setCaptions(std::move(captions));
}

void ReviewDetectors::feedPanes() {
    if (!jobs_.reviewed().session || tabs_.currentIndex() == 0) {
        return;
    }
    // Of each method the run that is shown, or else its latest.
    std::map<std::string, DetectorRun> runs;
    for (const DetectorRun& run : jobs_.facts().runs) {
        if (std::ranges::count(detectorMethods(), run.settings.method, &DetectorMethod::name) > 0 &&
            (!runs.contains(run.settings.method) || plots_.run() == nullptr ||
             runs[run.settings.method].id != plots_.run()->id)) {
            runs[run.settings.method] = run;
        }
    }
    reading_.run([this, runs, range = plots_.focusFrames(), span = plots_.focus(),
                  session = jobs_.reviewed().session](const std::stop_token& stop) -> JobRunner::Delivery {
        std::map<std::string, std::vector<Reading>> readings;
        for (const auto& [method, run] : runs) {
            // The default detector has no pane.
            if (method != detectorMethods().front().name) {
                readings[method] = readingsWithSpectra(*session, run, range, stop);
            }
        }
        const PresentCut cut =
            readings.empty() ? PresentCut() : presentCut(*session, (span.start + span.end) / 2);
        return [this, runs, readings = std::move(readings), cut] {
            tabs_.clearReadings();
            for (const auto& [method, run] : runs) {
                tabs_.setStatus(method, resultText(run.settings, run.summary, inches_.isChecked()));
                if (const auto found = readings.find(method);
                    found != readings.end() && !found->second.empty()) {
                    tabs_.add(method, found->second, cut);
                }
            }
        };
    });
}

} // namespace chatter
