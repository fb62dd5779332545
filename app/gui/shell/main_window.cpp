#include "app/gui/shell/main_window.h"

#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/devices/import_dialog.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/run_status.h"
#include "app/gui/shared/parts/setup_menu.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shell/welcome_dialog.h"
#include "core/base/version.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/sentence_text.h"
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
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QVBoxLayout>

namespace chatter {
namespace {

constexpr QSize usualSize(1440, 860);
constexpr QLatin1String geometryKey("window/geometry");
constexpr QLatin1String workspaceKey("window/workspace");
constexpr QLatin1String lightKey("window/light");
constexpr QLatin1String inchesKey("window/inches");

QString droppedFile(const QDropEvent& event) {
    return event.mimeData()->urls().value(0).toLocalFile();
}

} // namespace

MainWindow::MainWindow(const std::vector<WorkspaceEntry>& table) {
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

    sources_ = new SourceMenu(liveRun_, [this](const QString& file) { openFile(file); }, this);
    setups_ = new SetupMenu(document_, *notices_, this);
    // Before any workspace listens, so that Live does not begin with a setup that nobody chose for its cut.
    setups_->reopenLast();
    shop_ = std::make_unique<ShopLink>(liveRun_, document_);
    connect(shop_.get(), &ShopLink::noticed, notices_, &NoticeBar::tell);
    addFileMenu(*sources_);
    addEditMenu();
    QMenu* run = menuBar()->addMenu(tr("&Run"));
    run->addAction(tr("&Start or stop"), Qt::Key_F5, &liveRun_, &LiveRun::startOrStop);
    QMenu* view = addViewMenu();
    const Workbench bench{liveRun_, document_, requests_,           *notices_,    *sources_, *setups_,
                          *run,     *inches_,  createCalibration(), *statusBar(), *shop_};
    addWorkspaces(table, bench, *view, addHelpMenu());
    run->addSeparator();
    run->addAction(tr("&Calibrate a detector…"), &bench.calibration, &CalibrationDialog::bringUp);

    watched_ = showRunIn(*statusBar(), liveRun_);
    status_ = new QLabel;
    status_->setObjectName(QStringLiteral("workspaceStatus"));
    status_->setIndent(watched_->indent());
    statusBar()->addWidget(status_, 1);
    status_->hide();

    connect(&liveRun_, &LiveRun::starting, notices_, &NoticeBar::dismiss);
    connect(&liveRun_, &LiveRun::noticed, notices_, &NoticeBar::tell);
    connect(&document_.history(), &QUndoStack::cleanChanged, this, &MainWindow::showTitle);
    connect(&liveRun_.engine(), &Engine::warned, notices_, &NoticeBar::report);
    connect(&liveRun_.engine(), &Engine::warned, this, &MainWindow::offerColumnsOfSource);
    connect(&liveRun_.engine(), &Engine::failed, this,
            [this](double, const Failure& failure) { showFailure(failure); });
    connect(notices_, &NoticeBar::answered, &liveRun_, &LiveRun::setRate);
    if (!restoreGeometry(QSettings().value(geometryKey).toByteArray())) {
        resize(usualSize.boundedTo(screen()->availableSize() * 0.94));
    }
    std::ranges::for_each(workspaces_, &Workspace::adoptPanes);
}

MainWindow::~MainWindow() {
    // The workspaces use the live run and the document, which as members would go before them.
    delete centralWidget();
}

void MainWindow::showFitted() {
    const bool small = !QSettings().contains(geometryKey) && size() != usualSize;
    small ? showMaximized() : show();
}

void MainWindow::welcome() {
    const WelcomeSteps steps{.hearCut = [this] { sources_->checkMicrophone(); },
                             .openRecording = [this] { sources_->chooseFile(); },
                             .findSpeeds = [this] { Q_EMIT requests_.toolsWanted(); },
                             .seeExample = [this] { liveRun_.openDemo(); },
                             .useInches = [this](bool inches) { useInches(inches); }};
    (new WelcomeDialog(steps, inches_->isChecked(), this))->open();
}

void MainWindow::welcomeNewUser() {
    useInches(QLocale().measurementSystem() == QLocale::ImperialUSSystem);
    welcome();
}

void MainWindow::useInches(bool inches) {
    (inches ? inches_ : inches_->actionGroup()->actions().constFirst())->setChecked(true);
}

void MainWindow::openFiles(const QStringList& files, const CutConditions& given) {
    const auto claim = [&](const Workspace* workspace) {
        return workspace->claim(files.first(), workspace == &workspaceInView());
    };
    if (Workspace* best = std::ranges::max(workspaces_, {}, claim); claim(best) != Workspace::Claim::None) {
        best->open(files, given);
    }
}

void MainWindow::showWorkspace(const QString& name) {
    const QList<QAction*> actions = pageActions_->actions();
    if (const auto found = std::ranges::find(actions, name, &QAction::text); found != actions.end()) {
        (*found)->trigger();
    }
}

void MainWindow::showLastWorkspace() {
    showWorkspace(QSettings().value(workspaceKey).toString());
}

Workspace& MainWindow::workspaceInView() const {
    return *workspaces_.at(static_cast<std::size_t>(pages_->currentIndex()));
}

void MainWindow::showPage(int page) {
    pages_->setCurrentIndex(page);
    pageActions_->actions().at(page)->setChecked(true);
    histories_.setActiveStack(&workspaceInView().history());
    shop_->setSetupInView(workspaceInView().showsSetup());
    showTitle();
}

void MainWindow::showTitle() {
    const Workspace& workspace = workspaceInView();
    status_->setText(workspace.status());
    status_->setVisible(!status_->text().isEmpty());
    watched_->setVisible(status_->text().isEmpty());

    const QString title = workspace.title();
    const std::optional<bool> modified = title.isEmpty() ? std::nullopt : workspace.modified();
    setWindowModified(false);
    setWindowTitle(modified ? title + QStringLiteral("[*]") : title);
    setWindowModified(modified.value_or(false));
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
        QList<Plot*> plots = workspaceInView().plots();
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
    setMessagesInInches(inches_->isChecked());
    connect(inches_, &QAction::toggled, this, [](bool on) {
        QSettings().setValue(inchesKey, on);
        setMessagesInInches(on);
    });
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
        for (Plot* plot : workspaceInView().plots()) {
            plot->resetView();
        }
    });
    view->addAction(tr("Fill the window with a &pane"), Qt::Key_F9, this,
                    [this] { workspaceInView().fillWithPane(); });
    view->addAction(tr("&Full screen"), Qt::Key_F11, this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    view->addSeparator();
    return view;
}

QMenu& MainWindow::addHelpMenu() {
    QMenu* help = menuBar()->addMenu(tr("&Help"));
    help->addAction(tr("&What do you want to do?"), this, &MainWindow::welcome);
    help->addAction(tr("&Mouse and keys"), QKeySequence::HelpContents, this, [this] {
        QMessageBox::information(
            this, tr("Mouse and keys"),
            tr("In a plot:\n\nWheel, or + and −: zoom\nThe same with Ctrl: zoom up and down\n"
               "Drag, or arrow keys: pan\nDouble-click, or Home: reset\n"
               "Right-click, or the menu key: export\nF9: fill the window with it, and Esc: go back\n\n"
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

void MainWindow::addWorkspaces(const std::vector<WorkspaceEntry>& table, const Workbench& bench, QMenu& view,
                               QMenu& help) {
    auto* sideBar = new QToolBar(tr("Workspaces"));
    sideBar->setObjectName(QStringLiteral("sideBar"));
    sideBar->setMovable(false);
    sideBar->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    sideBar->setIconSize({28, 28});
    addToolBar(Qt::LeftToolBarArea, sideBar);
    pageActions_ = new QActionGroup(this);
    for (const WorkspaceEntry& entry : table) {
        Workspace* workspace = workspaces_.emplace_back(entry.create(bench));
        const int page = pages_->addWidget(workspace);
        const auto show = [this, page] { showPage(page); };
        QAction* action = sideBar->addAction(QIcon(entry.icon), entry.name, this, show);
        action->setShortcut(Qt::CTRL | static_cast<Qt::Key>(Qt::Key_1 + page));
        pageActions_->addAction(action)->setCheckable(true);
        action->setChecked(page == 0);
        view.addAction(action);
        histories_.addStack(&workspace->history());
        if (QMenu* menu = workspace->menu()) {
            menuBar()->insertMenu(help.menuAction(), menu);
        }
        connect(workspace, &Workspace::showRequested, this, show);
        connect(workspace, &Workspace::titleChanged, this, &MainWindow::showTitle);
    }
}

void MainWindow::showFailure(const Failure& failure) {
    if (failure.kind == Failure::Kind::RateNeeded) {
        notices_->ask(tr("%1 does not state its sample rate, or the unit of its time. Samples a second (Hz):")
                          .arg(liveRun_.source()->label),
                      new NumberField(tr("Sample rate"), 1.0, maxRateHz, 2), tr("Open"));
    } else if (!liveRun_.detectorFailed()) {
        notices_->report(failure.message);
    }
    offerColumnsOfSource();
}

void MainWindow::offerColumnsOfSource() {
    if (const std::optional<SourceChoice>& source = liveRun_.source()) {
        offerColumns(*notices_, source->file,
                     [this, file = source->file] { liveRun_.open(fileChoice(file)); });
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    // The first is asked last: its question is about the machine, whose state changes meanwhile.
    if (!std::all_of(workspaces_.rbegin(), workspaces_.rend(), std::mem_fn(&Workspace::mayClose))) {
        event->ignore();
        return;
    }
    QSettings().setValue(geometryKey, saveGeometry());
    QSettings().setValue(workspaceKey, pageActions_->checkedAction()->text());
    std::ranges::for_each(workspaces_, &Workspace::saveState);
    setups_->rememberOpen();
    QMainWindow::closeEvent(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event).isEmpty()) {
        event->acceptProposedAction();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    QStringList files;
    std::ranges::transform(event->mimeData()->urls(), std::back_inserter(files), &QUrl::toLocalFile);
    if (!files.isEmpty()) {
        openFiles(files, {});
    }
    event->acceptProposedAction();
}

} // namespace chatter
