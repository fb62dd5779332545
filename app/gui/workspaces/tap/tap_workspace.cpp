#include "app/gui/workspaces/tap/tap_workspace.h"

#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/pane_filler.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/shared/state/spindle_memory.h"
#include "app/gui/workspaces/tap/hit_plots.h"
#include "app/gui/workspaces/tap/parts.h"
#include "app/gui/workspaces/tap/response_pane.h"
#include "app/gui/workspaces/tap/ring_panes.h"
#include "app/gui/workspaces/tap/tap_files.h"
#include "app/gui/workspaces/tap/tap_panes.h"
#include "app/gui/workspaces/tap/tap_questions.h"
#include "app/gui/workspaces/tap/tap_settings_form.h"
#include "core/base/error.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/process/structure_edit.h"
#include "core/wording/setup.h"
#include "devices/open_source.h"
#include "devices/sources/hammer_source.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/sentence_text.h"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QFileDialog>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabWidget>
#include <QTextDocument>
#include <QTimer>

namespace chatter {
namespace {

/// Live's source closes on its own thread, a moment after the run has finished.
constexpr std::chrono::milliseconds closingTime(300);
constexpr int statusMilliseconds = 8000;

TapInput::Opener unpaced(const QString& file) {
    return fileOpener(file, "?speed=0");
}

bool isTapFile(const QString& file) {
    return file.endsWith(QString::fromUtf8(tapFileEnding), Qt::CaseInsensitive);
}

TapPlace placeListedAt(int index) {
    return {static_cast<Direction>(index % 3), static_cast<Body>(index / 3)};
}

class PlacingEdit : public QUndoCommand {
public:
    PlacingEdit(TapJobs& jobs, TapJobs::Placing before)
        : QUndoCommand(QObject::tr("change the modes")), jobs_(jobs), other_(std::move(before)) {}

    void undo() override { other_ = jobs_.exchangePlacing(std::move(other_)); }
    void redo() override {
        // The first time, the change is under way already.
        if (std::exchange(done_, true)) {
            undo();
        }
    }

private:
    TapJobs& jobs_;
    TapJobs::Placing other_;
    bool done_ = false;
};

} // namespace

TapWorkspace::TapWorkspace(const Workbench& bench)
    : Workspace(bench),
      jobs_(new TapJobs),
      files_(new TapFiles(*jobs_, bench.notices)),
      messages_(plainLabel({}, "problem")),
      direction_(tapChoice(tr("Direction tapped"), {tr("x"), tr("y"), tr("z"), tr("Workpiece x"),
                                                    tr("Workpiece y"), tr("Workpiece z")})),
      what_(tapChoice(tr("What the setup takes"), {tr("Modes"), tr("Measured FRF"), tr("Kept average")})) {
    messages_->setAccessibleName(tr("Tap test messages"));
    what_->setToolTip(tr("What “Use for stability” puts into the setup"));
    direction_->setMinimumWidth(direction_->sizeHint().width() / 3);
    direction_->setToolTip(
        tr("The direction tapped, on the tool or on the workpiece. In milling x is the feed direction."));
    auto* whole = new QVBoxLayout(this);
    whole->setContentsMargins({});
    whole->setSpacing(gutter);
    whole->addLayout(createBar());
    whole->addWidget(messages_);
    whole->addWidget(createUnitQuestion(*jobs_));
    whole->addWidget(createPanes(), 1);
    // Last, so that it outlives the panes.
    jobs_->setParent(this);

    connect(jobs_, &TapJobs::changed, this, [this] {
        refusal_.clear();
        showState();
    });
    connect(jobs_, &TapJobs::placed, &history_,
            [this](const TapJobs::Placing& before) { history_.push(new PlacingEdit(*jobs_, before)); });
    connect(jobs_, &TapJobs::measuredAnew, &history_, &QUndoStack::clear);
    connect(jobs_, &TapJobs::exported, this,
            [this](const QString& message) { bench_.statusBar.showMessage(message, statusMilliseconds); });
    connect(jobs_, &TapJobs::ringGiven, this, &TapWorkspace::takeRing);
    connect(jobs_, &TapJobs::spindleRefined, this, &TapWorkspace::takeSpindle);
    connect(jobs_, &TapJobs::spindleNotRefined, this, [this](const Message& why) {
        bench_.notices.tell(tr("The tap is used, but does not refine the spindle: %1").arg(inWords(why)));
    });
    connect(direction_, &QComboBox::currentIndexChanged, this,
            [this](int index) { jobs_->setPlace(placeListedAt(index)); });
    connect(what_, &QComboBox::currentIndexChanged, this, &TapWorkspace::showState);
    connect(&bench.liveRun.engine(), &Engine::finished, this, [this] {
        if (awaitingSource_) {
            QTimer::singleShot(closingTime, this, &TapWorkspace::listen);
        }
    });
    for (const auto wanted : {&LiveRun::sourceChosen, &LiveRun::starting}) {
        connect(&bench.liveRun, wanted, this, [this] {
            awaitingSource_ = false;
            jobs_->stop();
        });
    }
    // The panes show the same test in other units.
    connect(&bench.inches, &QAction::toggled, jobs_, &TapJobs::changed);
    showState();
    files_->reopenLast();
}

QWidget* TapWorkspace::createPanes() {
    auto* hit = new HitPlots;
    auto* views = new QTabWidget;
    views->setObjectName(QStringLiteral("tapViews"));
    views->setStyleSheet(QStringLiteral("QTabWidget::pane { background: none; margin-top: 4px }"));
    views->addTab(createResponsePane(*jobs_, bench_.inches), tr("Response"));
    views->addTab(hit, tr("Hit"));
    auto* tabs = new QTabWidget;
    tabs->setObjectName(QStringLiteral("tapSide"));
    auto* blows = new QStackedWidget;
    blows->addWidget(
        createHitsPane(*jobs_, *files_, *hit, bench_.inches, [views, hit] { views->setCurrentWidget(hit); }));
    blows->addWidget(createStrikesPane(*jobs_, *files_));
    tabs->addTab(blows, {});
    tabs->addTab(new TapSettingsForm(*jobs_, bench_.inches), tr("Settings"));
    tabs->addTab(createKeptPane(*jobs_, *files_, bench_.inches), tr("Kept"));
    auto* side = new QWidget;
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins({});
    column->addWidget(tabs, 1);
    column->addWidget(files_);
    auto* results = new QStackedWidget;
    results->addWidget(splitter("tapResults", Qt::Vertical,
                                {{views, 76}, {asPane(createModesPane(*jobs_, bench_.inches)), 24}}));
    results->addWidget(createRingPane(*jobs_, bench_.document));
    follow(*jobs_, results, [=, this] {
        blows->setCurrentIndex(jobs_->ringing() ? 1 : 0);
        results->setCurrentIndex(blows->currentIndex());
        tabs->setTabText(0, jobs_->ringing() ? tr("Strikes") : tr("Hits"));
        tabs->setTabVisible(2, !jobs_->ringing());
    });
    // On a small screen the plots give way, rather than the window growing.
    results->setMinimumHeight(15 * fontMetrics().height());
    side->setMinimumHeight(results->minimumHeight());
    return splitter("tap", Qt::Horizontal, {{asPane(side), 25}, {results, 75}});
}

QLayout* TapWorkspace::createBar() {
    capture_ = tapButton({}, tr("Capture hits from the source"), [this] { captureOrStop(); });
    export_ = tapButton(tr("E&xport…"), tr("Export the FRF"), [this] { chooseExport(); });
    use_ = tapButton(tr("&Use for stability"), tr("Use for stability"), [this] { use(); });
    use_->setProperty("primary", true);
    noHammer_ = new QCheckBox(tr("&No hammer"));
    noHammer_->setAccessibleName(tr("No hammer"));
    noHammer_->setToolTip(tr("Strike the tool with anything while a microphone listens"));
    connect(noHammer_, &QCheckBox::clicked, this, &TapWorkspace::chooseMethod);
    open_ = tapButton({}, tr("Open recorded hits"), [this] {
        openHits(QFileDialog::getOpenFileNames(this, tr("Open recorded hits"), {}, recordingFilter()));
    });
    simulate_ = tapButton({}, tr("Simulate hits on the present setup"), [this] { simulate(); });
    import_ = tapButton(tr("&Import FRF…"), tr("Import an FRF"), [this] { chooseImport(); });
    auto* row = new QHBoxLayout;
    row->addWidget(noHammer_);
    for (QPushButton* button : {capture_, open_, simulate_, import_, export_}) {
        // In the narrowest window they give up their padding.
        button->setMinimumWidth(9 * fontMetrics().horizontalAdvance(u'0'));
        row->addWidget(button);
    }
    row->addStretch();
    row->addWidget(what_);
    row->addWidget(direction_);
    row->addWidget(use_);
    return row;
}

void TapWorkspace::openHits(const QStringList& files) {
    if (files.isEmpty()) {
        return;
    }
    if (isTapFile(files.front())) {
        files_->open(files.front());
        return;
    }
    TapInput input{.title = QFileInfo(files.front()).fileName(),
                   .replayable = true,
                   .file = files.front().toStdString()};
    if (files.size() > 1) {
        input.title = tr("%1 and %2 more").arg(input.title, QString::number(files.size() - 1));
    }
    std::ranges::transform(files, std::back_inserter(input.sources), unpaced);
    begin(std::move(input));
}

Workspace::Claim TapWorkspace::claim(const QString& file, bool inView) const {
    if (isTapFile(file)) {
        return Claim::Own;
    }
    if (inView) {
        return Claim::InView;
    }
    return file.endsWith(u".frf", Qt::CaseInsensitive) ? Claim::Usual : Claim::None;
}

void TapWorkspace::open(const QStringList& files, const CutConditions& given) {
    giveToLiveRun(given);
    Q_EMIT showRequested();
    openHits(files);
}

bool TapWorkspace::mayClose() {
    return files_->mayDiscardAll();
}

void TapWorkspace::saveState() {
    Workspace::saveState();
    files_->rememberOpen();
}

void TapWorkspace::begin(TapInput input) {
    if (jobs_->addsToTest(input) ? mayRefit(*jobs_, this) : files_->mayDiscardTest()) {
        jobs_->capture(std::move(input));
    }
    showState();
}

void TapWorkspace::chooseImport() {
    const QString file = QFileDialog::getOpenFileName(
        this, tr("Import an FRF"), {},
        tr("Frequency responses (*.uff *.unv *.frf *.txt *.csv *.xlsx *.gz);;All files (*)"));
    if (!file.isEmpty() && files_->mayDiscardTest()) {
        jobs_->importFrf(file.toStdString());
    }
}

void TapWorkspace::captureOrStop() {
    Engine& engine = bench_.liveRun.engine();
    if (std::exchange(awaitingSource_, false) || jobs_->capturing()) {
        jobs_->stop();
    } else if (!bench_.liveRun.source()) {
        refusal_ =
            jobs_->ringing()
                ? tr("Choose the microphone first: File, Open sensor or address (Ctrl+L).")
                : tr("Choose the hammer's and sensor's device first: File, Open sensor or address (Ctrl+L).");
    } else if (engine.recording()) {
        refusal_ = tr("Live is recording from the source. End that recording first.");
    } else {
        awaitingSource_ = true;
        if (engine.running()) {
            engine.stop();
        } else {
            listen();
        }
    }
    showState();
}

void TapWorkspace::listen() {
    const std::optional<SourceChoice>& source = bench_.liveRun.source();
    if (!std::exchange(awaitingSource_, false) || !source) {
        return;
    }
    if (source->file.isEmpty()) {
        begin({.title = source->label, .sources = {source->open}});
    } else {
        openHits({source->file});
    }
}

void TapWorkspace::simulate() {
    const TapPlace place = placeListedAt(direction_->currentIndex());
    Setup struck = bench_.document.setup();
    std::erase_if(struck.modes, [&](const Mode& mode) { return mode.body != place.body; });
    // Five hits, one double and one weak, and other ones each time.
    const std::string parameters = "faults=1&speed=0&seconds=7.6&seed=" + std::to_string(++simulations_) +
                                   (jobs_->ringing() ? "&ring=1" : "");
    const auto hammer = [setup = std::move(struck), direction = place.direction, parameters](
                            std::optional<double>) { return openHammer(setup, direction, parameters); };
    begin({.title = tr("Simulated hits in %1 on %2").arg(direction_->currentText(), bench_.document.title()),
           .sources = {hammer},
           .replayable = true});
}

void TapWorkspace::chooseExport() {
    QFileDialog dialog(this, tr("Export the FRF"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters({tr("Universal file (*.uff)"), tr("CSV table (*.csv)")});
    dialog.setDefaultSuffix(QStringLiteral("uff"));
    dialog.selectFile(jobs_->simulated() ? tr("simulated-frf") : tr("frf"));
    connect(&dialog, &QFileDialog::filterSelected, &dialog,
            [&](const QString& filter) { dialog.setDefaultSuffix(filter.section(u'.', -1).chopped(1)); });
    if (dialog.exec() == QDialog::Accepted) {
        jobs_->exportFrf(dialog.selectedFiles().constFirst().toStdString());
    }
}

void TapWorkspace::chooseMethod() {
    if (files_->mayDiscardTest()) {
        awaitingSource_ = false;
        jobs_->setRinging(!jobs_->ringing());
    }
    showState();
}

void TapWorkspace::use() {
    // The setup's form counts its own gestures up from 1.
    constexpr int firstGesture = 1'000'000'000;
    if (jobs_->ringing()) {
        jobs_->stop();
        jobs_->giveRingTo(bench_.document.setup());
        return;
    }
    gesture_ = std::max(gesture_, firstGesture) + 1;
    const auto use = static_cast<TapUse>(what_->currentIndex());
    try {
        bench_.document.edit(jobs_->giveTo(bench_.document.setup(), use),
                             tr("Use the tap test in %1").arg(direction_->currentText()), gesture_);
    } catch (const Error& error) {
        refusal_ = inWords(error.message());
        showState();
        return;
    }
    jobs_->stop();
    jobs_->refineSpindle(bench_.document.setup(), use);
    tellIfSimulated(jobs_->givesSimulated(use));
    offerToCopy();
    Q_EMIT bench_.requests.chartWanted();
}

void TapWorkspace::takeRing(const Setup& before, const Setup& after) {
    if (bench_.document.setup() != before) {
        jobs_->giveRingTo(bench_.document.setup());
        return;
    }
    bench_.document.edit(after, tr("Use the ring in %1").arg(direction_->currentText()));
    tellIfSimulated(jobs_->simulated());
    Q_EMIT bench_.requests.chartWanted();
}

void TapWorkspace::takeSpindle(const Setup& before, const Setup& after) {
    keepSpindle(after);
    // A setup that was changed meanwhile is offered the spindle as any other is.
    if (bench_.document.setup() == before) {
        bench_.document.edit(after, tr("refine the spindle"), gesture_);
    }
    bench_.notices.tell(
        tr("This tap has also refined the spindle, which is remembered for predicting other tools."));
}

void TapWorkspace::tellIfSimulated(bool simulated) {
    const QString caveat = tr("The setup was given the result of simulated hits, not of a machine.");
    if (simulated) {
        bench_.notices.tell(caveat);
    } else {
        bench_.notices.withdraw(caveat);
    }
}

void TapWorkspace::offerToCopy() {
    SetupDocument* document = &bench_.document;
    const std::optional<Direction> from = directionToCopy(document->setup());
    if (!from) {
        return;
    }
    const QString tapped = placeText({*from});
    const QString other = placeText({from == Direction::X ? Direction::Y : Direction::X});
    const QString told =
        tr("Only %1 is tapped, and the lobes rest on %2 too: %3. Tap %2 as well, or take it to be like %1.")
            .arg(tapped, other, basisText(document->setup()));
    bench_.notices.tell(told);
    bench_.notices.offer(tr("Copy %1 to %2").arg(tapped, other), [document] {
        if (const std::optional<Direction> still = directionToCopy(document->setup())) {
            document->edit(withDirectionCopied(document->setup(), *still), tr("copy the modes"));
        }
    });
    // It goes once the setup no longer lacks that direction, or lacks it in another way.
    auto* watch = new QObject(this);
    const auto withdraw = [this, document, watch, told, basis = basisText(document->setup())] {
        if (!directionToCopy(document->setup()) || basisText(document->setup()) != basis) {
            bench_.notices.withdraw(told);
            watch->deleteLater();
        }
    };
    connect(document, &SetupDocument::edited, watch, withdraw);
    connect(document, &SetupDocument::replaced, watch, withdraw);
}

void TapWorkspace::showState() {
    constexpr qsizetype mostLines = 3;
    QStringList lines;
    for (const Message& message : jobs_->messages()) {
        lines << (message == say::ringLacksStiffness() ? dimensionsRequest() : inWords(message));
    }
    if (!refusal_.isEmpty()) {
        lines.prepend(refusal_);
    }
    messages_->setText(lines.mid(0, mostLines).join(u'\n'));
    messages_->setToolTip(Qt::convertFromPlainText(lines.join(u'\n'), Qt::WhiteSpaceNormal));
    messages_->setVisible(!lines.isEmpty());
    const QSignalBlocker quiet(direction_);
    direction_->setCurrentIndex(static_cast<int>(jobs_->place().direction) +
                                3 * static_cast<int>(jobs_->place().body));
    capture_->setText(awaitingSource_ || jobs_->capturing() ? tr("Sto&p") : tr("Ca&pture"));
    export_->setEnabled(jobs_->ready());
    const bool ringing = jobs_->ringing();
    noHammer_->setChecked(ringing);
    open_->setText(ringing ? tr("&Open recording…") : tr("&Open hits…"));
    simulate_->setText(ringing ? tr("&Simulate strikes") : tr("&Simulate hits"));
    for (QWidget* ofHammer : std::initializer_list<QWidget*>{import_, export_, what_}) {
        ofHammer->setHidden(ringing);
    }
    use_->setEnabled(ringing ? jobs_->canGiveRing()
                             : jobs_->canGive(static_cast<TapUse>(what_->currentIndex())));
}

} // namespace chatter
