#include "app/gui/workspaces/review/review_workspace.h"

#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/run_status.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/review/compare_pane.h"
#include "app/gui/workspaces/review/review_commands.h"
#include "app/gui/workspaces/review/review_detectors.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/session_lists.h"
#include "app/report/result_text.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/look/label_text.h"

#include <QFileInfo>
#include <QMenu>
#include <QProgressBar>

namespace chatter {
namespace {

/// Selected from a time that another workspace asks for: enough for a spectrum, and to listen to.
constexpr double wantedSeconds = 5.0;

/// Of the run that is shown: what its signal fits, and the channels that it ignored.
QLabel* createRemarks(ReviewPlots& plots) {
    QLabel* label = plainLabel({}, "remark");
    label->setObjectName(QStringLiteral("reviewRemarks"));
    label->setMinimumWidth(1);
    label->hide();
    QObject::connect(&plots, &ReviewPlots::runChosen, label, [label, &plots] {
        QStringList remarks;
        if (const DetectorRun* run = plots.run()) {
            for (const std::string& line : remarkLines(run->summary)) {
                remarks << QString::fromStdString(line);
            }
        }
        showText(*label, remarks.join(itemSeparator));
    });
    return label;
}

} // namespace

ReviewWorkspace::ReviewWorkspace(const Workbench& bench)
    : Workspace(bench),
      menu_(new QMenu(tr("Revie&w"), this)),
      notices_(new NoticeBar),
      files_(new ReviewFiles(jobs_, bench.liveRun, *notices_, this)) {
    menu_->menuAction()->setVisible(false);
    connect(&jobs_, &ReviewJobs::opened, &history_, &QUndoStack::clear);
    for (const auto taken : {&ReviewJobs::opened, &ReviewJobs::saved}) {
        connect(&jobs_, taken, this,
                [this] { bench_.sourceMenu.remember(QString::fromStdString(jobs_.source().file)); });
    }
    connect(&jobs_, &ReviewJobs::ended, this, &Workspace::titleChanged);
    connect(&jobs_, &ReviewJobs::marksChanged, this, &Workspace::titleChanged);
    connect(&bench.requests, &WorkspaceRequests::reviewWanted, this, &ReviewWorkspace::openAt);
    connect(&jobs_, &ReviewJobs::ended, this, [this] { wanted_.reset(); });
    connect(&bench.liveRun, &LiveRun::recorded, this, [this](const QString& file) {
        bench_.notices.offer(tr("Review the recordin&g"), [this, file] { open({file}, {}); });
    });
}

ReviewWorkspace::~ReviewWorkspace() {
    // The panes use the jobs, which as a member would go before them.
    delete commands_;
    while (auto* pane = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly)) {
        delete pane;
    }
    if (!layout()) {
        delete notices_;
    }
}

QString ReviewWorkspace::title() const {
    return QString::fromStdString(jobs_.source().file.filename().string());
}

QString ReviewWorkspace::status() const {
    const std::shared_ptr<Session>& session = jobs_.reviewed().session;
    if (!session) {
        return tr("No file");
    }
    const StreamInfo& stream = session->header().stream;
    QStringList parts{streamText(stream),
                      tr("%1 s").arg(fixedText(static_cast<double>(session->frames()) / stream.rateHz, 1))};
    if (session->header().simulated) {
        parts << tr("simulated");
    }
    return parts.join(itemSeparator);
}

Workspace::Claim ReviewWorkspace::claim(const QString& file, bool inView) const {
    if (file.endsWith(u".chatter", Qt::CaseInsensitive)) {
        return Claim::Own;
    }
    return inView ? Claim::InView : Claim::None;
}

void ReviewWorkspace::open(const QStringList& files, const CutConditions& given) {
    Q_EMIT showRequested();
    files_->open({files.first().toStdString()}, given);
}

void ReviewWorkspace::openAt(const QString& file, double time) {
    Q_EMIT showRequested();
    if (!layout()) {
        build();
    }
    const std::filesystem::path path = QFileInfo(file).filesystemAbsoluteFilePath();
    // A session is opened anew, as it may have grown. An imported recording would lose its labels.
    if (jobs_.reviewed().imported && jobs_.source().file == path && !jobs_.busy()) {
        showFrom(time);
    } else if (files_->open({path})) {
        wanted_ = {path, time};
    }
}

void ReviewWorkspace::showFrom(double time) {
    const Session& session = *jobs_.reviewed().session;
    const double length = static_cast<double>(session.frames()) / session.header().stream.rateHz;
    if (time < length) {
        plots_->goTo({time, std::min(time + wantedSeconds, length)});
    } else {
        notices_->tell(tr("The recording ends at %1 s, so it does not hold the moment at %2 s.")
                           .arg(fixedText(length, 1), fixedText(time, 1)));
    }
}

bool ReviewWorkspace::mayClose() {
    return files_->mayDiscard();
}

void ReviewWorkspace::showEvent(QShowEvent*) {
    if (!layout()) {
        build();
    }
    menu_->menuAction()->setVisible(true);
    commands_->showEnabled();
    files_->openNewRecording();
}

void ReviewWorkspace::hideEvent(QHideEvent*) {
    menu_->menuAction()->setVisible(false);
    if (commands_ != nullptr) {
        commands_->showEnabled();
    }
}

void ReviewWorkspace::build() {
    auto* plots = new ReviewPlots(jobs_, *notices_, this);
    plots_ = plots;
    QWidget* summary =
        splitter("reviewRight", Qt::Vertical,
                 {{&plots->spectra(), 60}, {createSessionLists(jobs_, *plots, bench_.inches), 40}});
    auto* tabs =
        new DetectorTabs(bench_.inches, bench_.calibration, summary, [plots] { return plots->focus(); });
    tabs->setObjectName(QStringLiteral("reviewDetectors"));
    auto* compare = new ComparePane(jobs_, *plots, *files_);
    tabs->addTab(compare, tr("&Compare"));
    auto* detectors = new ReviewDetectors(jobs_, *files_, *plots, *tabs, bench_, *notices_);
    commands_ = new ReviewCommands(*this, bench_, *plots, *detectors, *compare, *notices_);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(gutter);
    column->addLayout(commands_->createFileRow());
    column->addWidget(createProgress());
    column->addWidget(notices_);
    column->addWidget(createRemarks(*plots));
    column->addWidget(&plots->overview());
    column->addWidget(splitter("review", Qt::Horizontal, {{plots, 60}, {tabs, 40}}), 1);
    column->addLayout(commands_->createSelectionRow());
    adoptPanes();
    // After the panes' own connections, which show the whole run.
    connect(&jobs_, &ReviewJobs::opened, plots, [this] {
        if (wanted_ && wanted_->first == jobs_.source().file) {
            showFrom(wanted_->second);
        }
    });
}

QWidget* ReviewWorkspace::createProgress() {
    constexpr int steps = 1000;
    auto* strip = new QWidget;
    auto* what = plainLabel({});
    what->setMinimumWidth(1);
    auto* bar = new QProgressBar;
    bar->setRange(0, steps);
    bar->setAccessibleName(tr("Progress"));
    auto* row = new QHBoxLayout(strip);
    row->setContentsMargins({});
    row->addWidget(what, 1);
    row->addWidget(bar, 2);
    addButton(*row, tr("Cancel"), [this] { jobs_.cancel(); })->setObjectName(QStringLiteral("reviewCancel"));
    strip->hide();
    connect(&jobs_, &ReviewJobs::started, strip, [what](const QString& task) { what->setText(task + u'…'); });
    // Shown at the first report, so that a short task does not make the plots jump.
    connect(&jobs_, &ReviewJobs::progressed, strip, [strip, bar](double part) {
        bar->setValue(qRound(part * steps));
        strip->show();
    });
    connect(&jobs_, &ReviewJobs::ended, strip, &QWidget::hide);
    return strip;
}

} // namespace chatter
