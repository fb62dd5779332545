// Takes the pictures in docs/images from the real window. Run by ./dev screenshots.
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/setup_file/examples.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "widgets/controls/notice_bar.h"

#include <QApplication>
#include <QPushButton>
#include <QTabWidget>

using namespace chatter;

namespace {

bool save(QWidget& window, const char* file) {
    return window.grab().save(QString::fromStdString(test::sourcePath("docs/images") / file));
}

/// Returns when the plots are full, and whether the cut then chatters.
bool watchDemo(MainWindow& window) {
    window.liveRun().openDemo();
    const Engine* engine = &window.liveRun().engine();
    QEventLoop loop;
    QObject::connect(engine, &Engine::failed, &loop, [&] { loop.exit(1); });
    QObject::connect(engine, &Engine::frameReady, &loop,
                     [&](const std::shared_ptr<const DisplayFrame>& frame) {
                         constexpr double whenTheViewIsFull = 9.8;
                         if (frame->fresh.now > whenTheViewIsFull) {
                             loop.exit(frame->reading.state == CutState::Chatter ? 0 : 1);
                         }
                     });
    return loop.exec() == 0;
}

/// Records the simulated cut while its advice is applied, and labels it in Review.
bool reviewDemo(MainWindow& window, const QString& file) {
    constexpr int patience = 20000;
    LiveRun& liveRun = window.liveRun();
    bool recorded = false;
    const QObject listener;
    QObject::connect(&liveRun, &LiveRun::recorded, &listener, [&] { recorded = true; });
    liveRun.openDemo();
    liveRun.record(file);
    QTest::qWait(6000);
    QTest::keyClick(&window, Qt::Key_Return, Qt::ControlModifier);
    QTest::qWait(6000);
    liveRun.startOrStop();
    if (!QTest::qWaitFor([&] { return recorded; }, patience)) {
        return false;
    }
    window.findChild<NoticeBar*>()->dismiss();
    window.openFile(file);
    auto* plots = window.findChild<ReviewPlots*>();
    if (!QTest::qWaitFor([&] { return plots->run() != nullptr; }, patience) ||
        plots->run()->summary.episodes.empty()) {
        return false;
    }
    const Episode episode = plots->run()->summary.episodes.front();
    window.findChild<ReviewWorkspace*>()->jobs().setMarks({{.from = episode.end + 1.0,
                                                            .to = episode.end + 4.0,
                                                            .label = Outcome::Stable,
                                                            .note = "at the advised speed"}});
    plots->goTo({episode.start, episode.end});
    return QTest::qWaitFor([&] { return !plots->busy(); }, patience);
}

bool tapDemo(test::Engineer& user) {
    user.window.showWorkspace(QStringLiteral("Tap test"));
    user.named<QPushButton>("Simulate hits on the present setup").click();
    const auto* jobs = user.window.findChild<TapJobs*>();
    QTest::qWait(500);
    return QTest::qWaitFor([&] { return !jobs->busy(); }) && jobs->ready();
}

bool learningDemo(test::Engineer& user) {
    user.window.document().openExample(practiceExample);
    for (std::size_t made = 1; made <= 6; ++made) {
        if (!user.settles()) {
            return false;
        }
        user.window.findChild<QPushButton*>(QStringLiteral("practise"))->click();
        if (!QTest::qWaitFor([&] { return user.window.document().cuts().size() == made; }, 20'000)) {
            return false;
        }
    }
    return user.settles();
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    test::Engineer user({1360, 800});
    user.type("Chosen speed", "3100");
    user.type("Chosen depth", "20");
    auto* details = user.window.findChild<QTabWidget*>(QStringLiteral("stabilityDetails"));
    details->setCurrentIndex(3);
    if (!user.settles() || !save(user.window, "stability.png")) {
        return 1;
    }
    user.window.document().openExample("milling-demo");
    user.type("Chosen speed", "9000");
    user.type("Chosen depth", "4");
    if (!user.settles() || !save(user.window, "nyquist.png")) {
        return 1;
    }
    details->setCurrentIndex(0);
    if (!learningDemo(user) || !save(user.window, "learning.png")) {
        return 1;
    }
    user.window.document().openExample("milling-4-flutes");
    user.type("Natural frequency ±", "2");
    user.type("Cutting coefficient ±", "10");
    user.type("Spindle power", "2.2");
    if (!user.settles() || !save(user.window, "lobes.png")) {
        return 1;
    }
    if (!tapDemo(user) || !save(user.window, "tap-test.png")) {
        return 1;
    }

    if (!watchDemo(user.window) || !save(user.window, "live.png")) {
        return 1;
    }
    const QTemporaryDir folder;
    if (!reviewDemo(user.window, folder.filePath(QStringLiteral("simulated.chatter"))) ||
        !save(user.window, "review.png")) {
        return 1;
    }
    AnalysisSettings settings = user.window.liveRun().settings();
    settings.beside = {{"milling-ratio"}, {"grinding-ratio"}};
    user.window.liveRun().setSettings(settings);
    auto* tabs = user.window.findChild<QTabWidget*>(QStringLiteral("liveDetectors"));
    for (int tab = 0; tab < tabs->count(); ++tab) {
        if (tabs->tabText(tab) == u"milling-ratio") {
            tabs->setCurrentIndex(tab);
        }
    }
    return watchDemo(user.window) && save(user.window, "detectors.png") ? 0 : 1;
}
