#include "app/gui/shell/main_window.h"

#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/run_status.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shell/plot_export.h"
#include "app/gui/workspaces/live/machine_bar.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "app/gui/workspaces/stability/cuts_panel.h"
#include "app/gui/workspaces/tap/tap_workspace.h"
#include "core/base/version.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/theme.h"
#include "widgets/plot/plot.h"

#include <QActionGroup>
#include <QDropEvent>
#include <QLabel>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QTabWidget>
#include <QToolBar>
#include <QVBoxLayout>

namespace chatter {
namespace {

constexpr QSize usualSize(1440, 860);
constexpr QLatin1String geometryKey("window/geometry");
constexpr QLatin1String lightKey("window/light");
constexpr QLatin1String inchesKey("window/inches");

QString splitterKey(const QSplitter& splitter) {
    return QStringLiteral("splitters/") + splitter.objectName();
}

QString tabKey(const QTabWidget& tabs) {
    return QStringLiteral("tabs/") + tabs.objectName();
}

QString droppedFile(const QDropEvent& event) {
    return event.mimeData()->urls().value(0).toLocalFile();
}

} // namespace

MainWindow::MainWindow() {
    applyTheme(QSettings().value(lightKey).toBool() ? ThemeKind::Light : ThemeKind::Dark);
    setWindowIcon(QIcon(QStringLiteral(":/icons/chatterscope.svg")));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);

    pages_ = new QStackedWidget;
    notices_ = new NoticeBar;
    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins(8, 8, 8, 8);
    column->addWidget(pages_, 1);
    column->addWidget(notices_);

    auto* sources = new SourceMenu(liveRun_, [this](const QString& file) { openFile(file); }, this);
    setups_ = new SetupMenu(document_, *notices_, this);
    addFileMenu(*sources);
    addEditMenu();
    QMenu* run = menuBar()->addMenu(tr("&Run"));
    run->addAction(tr("&Start or stop"), Qt::Key_F5, &liveRun_, &LiveRun::startOrStop);
    addWorkspaces(*sources, *run, *addViewMenu());
    followReview(*sources, addHelpMenu());
    pages_->findChild<TapWorkspace*>()->showChart = [this] { showPage(Page::Stability); };
    watched_ = showRunIn(*statusBar(), liveRun_);
    reviewed_ = new QLabel;
    reviewed_->setObjectName(QStringLiteral("reviewed"));
    reviewed_->setIndent(watched_->indent());
    statusBar()->addWidget(reviewed_, 1);
    reviewed_->hide();

    connect(&liveRun_, &LiveRun::starting, notices_, &NoticeBar::dismiss);
    connect(&liveRun_, &LiveRun::starting, this, &MainWindow::showTitle);
    connect(&liveRun_, &LiveRun::noticed, notices_, &NoticeBar::tell);
    connect(&liveRun_, &LiveRun::sourceChosen, this, [this] { showPage(Page::Live); });
    connect(&liveRun_.engine(), &Engine::opened, this, &MainWindow::showTitle);
    connect(&document_, &SetupDocument::replaced, this, [this] { showPage(Page::Stability); });
    connect(&document_.history(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
    connect(&liveRun_.engine(), &Engine::warned, notices_, &NoticeBar::tell);
    connect(&liveRun_.engine(), &Engine::failed, this,
            [this](double, const Failure& failure) { showFailure(failure); });
    connect(notices_, &NoticeBar::answered, &liveRun_, &LiveRun::setRate);
    if (!restoreGeometry(QSettings().value(geometryKey).toByteArray())) {
        resize(usualSize.boundedTo(screen()->availableSize() * 0.94));
    }
    adoptPanes(*pages_);
}

MainWindow::~MainWindow() {
    // The workspaces use the live run and the document, which as members would go before them.
    delete centralWidget();
}

void MainWindow::showFitted() {
    const bool small = !QSettings().contains(geometryKey) && size() != usualSize;
    small ? showMaximized() : show();
}

void MainWindow::openFile(const QString& path, const CutConditions& given) {
    const bool reviewed =
        path.endsWith(u".chatter", Qt::CaseInsensitive) || pages_->currentWidget() == review_;
    if (!reviewed && given != CutConditions()) {
        liveRun_.setConditions(given);
    }
    if (path.endsWith(u".toml", Qt::CaseInsensitive)) {
        setups_->open(path);
    } else if (reviewed) {
        showPage(Page::Review);
        review_->files().open({path.toStdString()}, given);
    } else if (auto* tap = pages_->findChild<TapWorkspace*>();
               pages_->currentWidget() == tap || path.endsWith(u".frf", Qt::CaseInsensitive)) {
        showPage(Page::Tap);
        tap->open({path});
    } else {
        liveRun_.open(fileChoice(path));
    }
}

void MainWindow::showPage(Page page) {
    pages_->setCurrentIndex(static_cast<int>(page));
    pageActions_->actions().at(static_cast<int>(page))->setChecked(true);
    histories_.setActiveStack(page == Page::Review ? &review_->history() : &document_.history());
    showTitle();
}

void MainWindow::showTitle() {
    reviewed_->setText(review_->status());
    reviewed_->setVisible(pages_->currentWidget() == review_);
    watched_->setVisible(pages_->currentWidget() != review_);
    if (static_cast<Page>(pages_->currentIndex()) == Page::Live) {
        setWindowModified(false);
        setWindowTitle(liveRun_.source() ? liveRun_.source()->label : QString());
    } else if (pages_->currentWidget() == review_) {
        setWindowTitle(review_->title().isEmpty() ? QString() : review_->title() + QStringLiteral("[*]"));
        setWindowModified(review_->jobs().marksAtRisk());
    } else {
        setWindowTitle(document_.title() + QStringLiteral("[*]"));
        setWindowModified(document_.modified());
    }
}

void MainWindow::addFileMenu(const QMenu& sources) {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addActions(sources.actions());
    file->addSeparator();
    file->addActions(setups_->actions());
    file->addSeparator();
    QMenu* exports = file->addMenu(tr("&Export plot"));
    connect(exports, &QMenu::aboutToShow, this, [this, exports] {
        exports->clear();
        QList<Plot*> plots = pages_->currentWidget()->findChildren<Plot*>();
        // Those in view first, column by column.
        std::ranges::stable_sort(plots, {}, [this](const Plot* plot) {
            const QPoint corner = plot->mapTo(this, QPoint());
            return std::tuple(!plot->isVisible(), corner.x(), corner.y());
        });
        for (Plot* plot : plots) {
            if (plot->isEnabled()) {
                exports->addAction(plot->name() + u'…', plot, &Plot::exportRequested)
                    ->setEnabled(!plot->isEmpty());
            }
        }
    });
    file->addSeparator();
    file->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::addEditMenu() {
    QMenu* edit = menuBar()->addMenu(tr("&Edit"));
    histories_.addStack(&document_.history());
    histories_.setActiveStack(&document_.history());
    QAction* undo = histories_.createUndoAction(this, tr("&Undo"));
    QAction* redo = histories_.createRedoAction(this, tr("&Redo"));
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::Redo);
    edit->addActions({undo, redo});
}

void MainWindow::addUnits(QMenu& view) {
    auto* units = new QActionGroup(this);
    QAction* millimetres = units->addAction(tr("&Millimetres"));
    inches_ = units->addAction(tr("I&nches"));
    millimetres->setCheckable(true);
    inches_->setCheckable(true);
    (QSettings().value(inchesKey).toBool() ? inches_ : millimetres)->setChecked(true);
    connect(inches_, &QAction::toggled, this, [](bool on) { QSettings().setValue(inchesKey, on); });
    view.addActions(units->actions());
    view.addSeparator();
}

QMenu* MainWindow::addViewMenu() {
    QMenu* view = menuBar()->addMenu(tr("&View"));
    auto* themes = new QActionGroup(this);
    for (const bool light : {false, true}) {
        QAction* action = view->addAction(light ? tr("L&ight theme") : tr("&Dark theme"), this, [light] {
            QSettings().setValue(lightKey, light);
            applyTheme(light ? ThemeKind::Light : ThemeKind::Dark);
        });
        themes->addAction(action)->setCheckable(true);
        action->setChecked(light == QSettings().value(lightKey).toBool());
    }
    view->addSeparator();
    addUnits(*view);
    view->addAction(tr("&Reset zoom"), Qt::CTRL | Qt::Key_0, this, [this] {
        for (Plot* plot : pages_->currentWidget()->findChildren<Plot*>()) {
            plot->resetView();
        }
    });
    view->addAction(tr("&Full screen"), Qt::Key_F11, this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    view->addSeparator();
    return view;
}

QMenu& MainWindow::addHelpMenu() {
    QMenu* help = menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&Mouse and keys"), QKeySequence::HelpContents, this, [this] {
        QMessageBox::information(
            this, tr("Mouse and keys"),
            tr("In a plot:\n\nWheel, or + and −: zoom\nThe same with Ctrl: zoom up and down\n"
               "Drag, or arrow keys: pan\nDouble-click, or Home: reset\n"
               "Right-click, or the menu key: export\n\n"
               "In the stability chart a click, a drag or the arrow keys move the point; with Shift they "
               "pan.\n\n"
               "In Review, Shift with a drag or the arrow keys selects; with Ctrl as well they move the "
               "selection's start. Ctrl+A selects what is in view, and Esc nothing."));
    });
    help->addAction(tr("&About ChatterScope"), this, [this] {
        QMessageBox::about(this, tr("About ChatterScope"),
                           tr("<h3>ChatterScope %1</h3><p>A workbench for machining chatter.</p>"
                              "<p>This program links FFTW and is therefore distributed under the GNU General "
                              "Public License, with no warranty. It is based in part on the work of the Qwt "
                              "project (qwt.sf.net), and uses Qt %2.</p>")
                               .arg(QString::fromUtf8(version()), QString::fromLatin1(qVersion())));
    });
    return *help;
}

CalibrationDialog& MainWindow::createCalibration() {
    auto* dialog = new CalibrationDialog(this);
    dialog->setInches(inches_->isChecked());
    dialog->setSettings(liveRun_.settings());
    connect(inches_, &QAction::toggled, dialog, &CalibrationDialog::setInches);
    connect(&liveRun_, &LiveRun::settingsChanged, dialog,
            [this, dialog] { dialog->setSettings(liveRun_.settings()); });
    connect(dialog, &CalibrationDialog::used, this, [this](const std::string& method, const Tuning& tuning) {
        AnalysisSettings settings = liveRun_.settings();
        settings.profile[method] = tuning;
        liveRun_.setSettings(settings);
    });
    return *dialog;
}

void MainWindow::addWorkspaces(QMenu& sources, QMenu& run, QMenu& view) {
    auto* sideBar = new QToolBar(tr("Workspaces"));
    sideBar->setObjectName(QStringLiteral("sideBar"));
    sideBar->setMovable(false);
    sideBar->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    sideBar->setIconSize({28, 28});
    addToolBar(Qt::LeftToolBarArea, sideBar);
    pageActions_ = new QActionGroup(this);
    const Workbench bench{liveRun_, document_, *notices_,           sources,     *setups_,
                          run,      *inches_,  createCalibration(), *statusBar()};
    for (const Workspace& workspace : workspaces()) {
        const int page = pages_->addWidget(workspace.create(bench));
        QAction* action = sideBar->addAction(QIcon(workspace.icon), workspace.name, this,
                                             [this, page] { showPage(static_cast<Page>(page)); });
        action->setShortcut(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + page));
        pageActions_->addAction(action)->setCheckable(true);
        action->setChecked(page == 0);
        view.addAction(action);
    }
    run.addSeparator();
    run.addAction(tr("&Calibrate a detector…"), &bench.calibration, &CalibrationDialog::bringUp);
}

void MainWindow::followReview(SourceMenu& sources, QMenu& help) {
    review_ = pages_->findChild<ReviewWorkspace*>();
    histories_.addStack(&review_->history());
    menuBar()->insertMenu(help.menuAction(), &review_->menu());
    review_->chartCuts = [this](const std::vector<TestCut>& cuts, const QString& origin) {
        showPage(Page::Stability);
        pages_->currentWidget()->findChild<CutsPanel*>()->add(cuts, origin);
    };
    const ReviewJobs* jobs = &review_->jobs();
    for (const auto taken : {&ReviewJobs::opened, &ReviewJobs::saved}) {
        connect(jobs, taken, this,
                [jobs, &sources] { sources.remember(QString::fromStdString(jobs->source().file)); });
    }
    connect(&liveRun_, &LiveRun::recorded, &sources, &SourceMenu::remember);
    connect(&liveRun_, &LiveRun::recorded, this, [this](const QString& file) {
        notices_->offer(tr("Review the recordin&g"), [this, file] { openFile(file); });
    });
    connect(jobs, &ReviewJobs::ended, this, &MainWindow::showTitle);
    connect(jobs, &ReviewJobs::marksChanged, this, &MainWindow::showTitle);
    connect(review_, &ReviewWorkspace::built, this, [this] { adoptPanes(*review_); });
}

void MainWindow::showFailure(const Failure& failure) {
    if (failure.kind == Failure::Kind::RateNeeded) {
        notices_->ask(
            tr("%1 does not state its sample rate. Samples a second (Hz):").arg(liveRun_.source()->label),
            new NumberField(tr("Sample rate"), 1.0, maxRateHz, 2), tr("Open"));
    } else if (!liveRun_.detectorFailed()) {
        notices_->tell(QString::fromStdString(failure.message));
    }
}

void MainWindow::adoptPanes(const QWidget& page) {
    const QSettings settings;
    for (Plot* plot : page.findChildren<Plot*>()) {
        connect(plot, &Plot::exportRequested, this, [this, plot] { exportPlot(*plot, *notices_); });
    }
    for (QSplitter* splitter : page.findChildren<QSplitter*>()) {
        splitter->restoreState(settings.value(splitterKey(*splitter)).toByteArray());
    }
    for (QTabWidget* tabs : page.findChildren<QTabWidget*>()) {
        const int index = settings.value(tabKey(*tabs)).toInt();
        tabs->setCurrentIndex(tabs->isTabVisible(index) ? index : 0);
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!pages_->findChild<TapWorkspace*>()->mayDiscard() || !setups_->mayDiscard() ||
        !review_->files().mayDiscard() || !mayLeave(liveRun_.machine(), this)) {
        event->ignore();
        return;
    }
    QSettings settings;
    settings.setValue(geometryKey, saveGeometry());
    for (const QSplitter* splitter : pages_->findChildren<QSplitter*>()) {
        settings.setValue(splitterKey(*splitter), splitter->saveState());
    }
    for (const QTabWidget* tabs : pages_->findChildren<QTabWidget*>()) {
        settings.setValue(tabKey(*tabs), tabs->currentIndex());
    }
    QMainWindow::closeEvent(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    if (auto* tap = qobject_cast<TapWorkspace*>(pages_->currentWidget()); tap != nullptr && urls.size() > 1) {
        QStringList files;
        std::ranges::transform(urls, std::back_inserter(files), &QUrl::toLocalFile);
        tap->open(files);
    } else {
        openFile(droppedFile(*event));
    }
    event->acceptProposedAction();
}

} // namespace chatter
