// Takes the pictures in docs/images from the real window. Run by ./dev screenshots.
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "app/gui/workspaces/tools/tools_workspace.h"
#include "core/jobs/stability/practice_machine.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/setup_file/examples.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/sample_shop.h"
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

/// Five tools on a simulated mill, the first of them after its test cuts.
bool toolsDemo(test::Engineer& user) {
    user.trigger(QStringLiteral("I&nches"));
    user.window.shop().jobs().change([](Shop& shop) {
        ShopMachine mill = test::sampleMill("Vertical mill");
        mill.simulated = true;
        const ShopId machine = shop.put(mill);
        const ShopId first = putCheckedTool(shop, test::sampleEndMill(machine), test::aluminium());
        for (int number = 2; const auto& [name, diameter] : {std::pair{"3/8 in finisher", 0.375},
                                                             {"3/4 in rougher", 0.75},
                                                             {"1/4 in long reach", 0.25},
                                                             {"5/8 in end mill", 0.625}}) {
            ShopTool tool = test::sampleEndMill(machine, number++);
            tool.entry.name = name;
            tool.entry.diameter = diameter * inch;
            putCheckedTool(shop, tool, test::aluminium());
        }
        for (int made = 0; made < 6; ++made) {
            const ChosenTool tool = chooseTool(shop, first).value();
            if (const auto next = propose(Belief(*tool.setup, tool.cuts()), {.lengthUnit = inch}).next) {
                shop.put(tool.made(practiseCut(*tool.setup, next->point, {}).value().cut));
            }
        }
        return first;
    });
    user.window.showWorkspace(QStringLiteral("Tools"));
    const ToolChart& chart = dynamic_cast<ToolsWorkspace&>(user.window.workspaceInView()).chart();
    const bool learnt = QTest::qWaitFor([&] { return chart.lesson() != nullptr; }, 120'000);
    QTest::qWait(300);
    return learnt;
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
    if (!watchDemo(user.window) || !save(user.window, "detectors.png")) {
        return 1;
    }
    user.window.liveRun().startOrStop();
    test::Engineer setter({1360, 800});
    return toolsDemo(setter) && save(setter.window, "tools.png") ? 0 : 1;
}
