// Learning a chart from cuts, in the real window.
#include "app/gui/shared/state/live_run.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/engineer.h"
#include "tests/support/operator.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QMenu>
#include <QPushButton>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTreeWidget>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// The share of the chart's cells whose chance is from 20 to 80 %.
double doubtfulShare(const ChartPlot& plot) {
    const std::vector<Cell>& cells = plot.chart()->cells;
    const auto doubtful =
        std::ranges::count_if(cells, [](const Cell& cell) { return std::abs(cell.value - 50.0F) < 30.0F; });
    return static_cast<double>(doubtful) / static_cast<double>(cells.size());
}

QAction* offered(const test::Operator& user, const QString& words) {
    QMenu* menu = user.window.findChild<QPushButton*>(u"liveCuts"_s)->menu();
    Q_EMIT menu->aboutToShow();
    const QList<QAction*> actions = menu->actions();
    const auto found =
        std::ranges::find_if(actions, [&](const QAction* each) { return each->text().contains(words); });
    return found == actions.end() ? nullptr : *found;
}

} // namespace

class LearningWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theFirstStartOffersAMachineToLearn() {
        const test::ScratchSettings settings;
        test::Desk user;
        user.window.resize(1280, 720);
        user.window.show();
        user.window.findChild<QPushButton*>(u"otherAction"_s)->click();
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Chance);
        // Dimensions alone earn no green.
        QVERIFY(user.strip().accessibleName().startsWith(u"LIKELY 9"));
        QVERIFY(user.label(u"practiceStory"_s).text().contains(u"simulation"));
        const double firstDepth = user.chart().point().value().depth;
        const double firstDoubt = doubtfulShare(user.chart());

        auto* cut = user.window.findChild<QPushButton*>(u"practise"_s);
        for (std::size_t made = 1; made <= 8; ++made) {
            QVERIFY(cut->isVisible());
            cut->click();
            QTRY_COMPARE_WITH_TIMEOUT(user.window.document().cuts().size(), made, 60'000);
            QVERIFY(user.settles());
        }
        QCOMPARE(user.window.document().cuts().back().judge, Judge::Simulation);
        QCOMPARE(user.label(u"learntFrom"_s).text(), u"Learnt from 8 cuts");
        QVERIFY(user.strip().accessibleDescription().contains(u"Rests on: 8 simulated cuts"));
        QVERIFY(user.chart().point().value().depth > 3.0 * firstDepth);
        QVERIFY(doubtfulShare(user.chart()) < firstDoubt);
        const QString story = user.label(u"practiceStory"_s).text();
        QVERIFY2(QRegularExpression(u"removes [7-9]\\d %"_s).match(story).hasMatch(), qPrintable(story));

        user.window.findChild<QPushButton*>(u"endPractice"_s)->click();
        QVERIFY(user.settles());
        QVERIFY(user.window.document().cuts().empty() && !cut->isVisible());
        QVERIFY(user.named<QPushButton>("Add the next cut as a stable cut").isVisible());
    }

    void theUsersWordTeachesAndCanBeTakenBack() {
        test::Engineer user({1280, 720}, "milling-from-tool");
        user.type("Chosen speed", "12000");
        user.type("Chosen depth", "2");
        QVERIFY(user.settles());
        QVERIFY(user.strip().accessibleName().startsWith(u"UNSURE"));

        user.named<QPushButton>("Add the chosen point as a stable cut").click();
        QVERIFY(user.strip().accessibleName().startsWith(u"LEARNING"));
        user.type("Chosen depth", "1.6");
        QVERIFY(user.settles());
        QVERIFY(user.strip().accessibleName().startsWith(u"STABLE 9"));

        user.named<QPushButton>("Reverse the verdict on the selected test cuts").click();
        user.type("Chosen depth", "2.4");
        QVERIFY(user.settles());
        QVERIFY(user.strip().accessibleName().startsWith(u"UNSTABLE"));

        user.named<QPushButton>("Remove the selected test cuts").click();
        QVERIFY(user.settles());
        QCOMPARE(user.label(u"learntFrom"_s).text(), u"No cuts yet");

        auto& tone = user.named<NumberField>("Chatter tone of the next cut");
        auto& chattered = user.named<QPushButton>("Add the next cut as a cut that chattered");
        QTest::keyClicks(&tone, u"high"_s);
        chattered.click();
        QVERIFY(user.window.document().cuts().empty());
        tone.clear();
        QTest::keyClicks(&tone, u"2900"_s);
        chattered.click();
        QCOMPARE(user.window.document().cuts().at(0).chatterHz, std::optional(2900.0));
        QVERIFY(tone.text().isEmpty());
        user.type("Chosen depth", "0.2");
        QVERIFY(user.settles());
        QVERIFY(user.strip().accessibleName().startsWith(u"LIKELY"));
    }

    void cutsThatClashAreToldAndTakeTheGreenAway() {
        test::Engineer user({1280, 720}, "milling-4-flutes");
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Class);
        user.window.document().edit(user.window.document().setup(),
                                    {{.outcome = Outcome::Stable, .speedRpm = 9000.0, .depth = 4e-3},
                                     {.outcome = Outcome::Chatter, .speedRpm = 9000.0, .depth = 2e-3}},
                                    u"cut"_s);
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Chance);
        QVERIFY(user.label(u"learntDoubts"_s).isVisible() &&
                user.label(u"learntDoubts"_s).text().contains(u"Cut 2 chattered"));
        QVERIFY(user.strip().accessibleName().startsWith(u"LIKELY"));

        test::Engineer::reveal(user.label(u"safeWidth"_s));
        QVERIFY(user.settles());
        QVERIFY(user.label(u"safeWidth"_s).text().contains(u"90 % safe up to"));

        user.named<QComboBox>("Layer").setCurrentText(u"Stable or not"_s);
        QVERIFY(user.settles());
        QCOMPARE(user.chart().chart()->layer, Layer::Class);
        QCOMPARE(user.window.document().view().layer, "class");
    }

    void liveLearnsFromTheCutAndFromTheUser() {
        const QTemporaryDir folder;
        const QString sound = folder.filePath(u"cut.wav"_s);
        QCOMPARE(
            test::runCli(u"simulate milling-from-tool --rpm 12000 --depth 5 --seconds 3 --out"_s.split(u' ')
                         << sound)
                .exitCode,
            0);
        test::Operator user;
        user.window.resize(1400, 900);
        user.window.document().openExample("milling-from-tool");
        user.window.showWorkspace(u"Live"_s);
        user.drop(sound);
        QVERIFY(user.seesTheEnd());
        user.type(u"Spindle speed"_s, u"12000"_s);
        user.type(u"Present depth"_s, u"5"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().detail.contains(u"90 % safe"), 30'000);
        QTRY_VERIFY_WITH_TIMEOUT(user.here().contains(u"likely to be stable\nmeasured chatter"), 30'000);

        const QString first = user.banner().headline;
        QCOMPARE(user.banner().action, u"Tried it:\nstill chatters");
        user.click(u"apply"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().headline != first, 30'000);
        offered(user, u"Forget"_s)->trigger();
        QTRY_COMPARE_WITH_TIMEOUT(user.banner().headline, first, 30'000);

        offered(user, u"it is stable"_s)->trigger();
        offered(user, u"Keep 2 cuts"_s)->trigger();
        const std::vector<Observation>& kept = user.window.document().cuts();
        QCOMPARE(kept.size(), 2U);
        QVERIFY(kept[0].judge == Judge::Detector && kept[0].outcome == Outcome::Chatter &&
                kept[0].chatterHz > 0.0);
        QVERIFY(kept[1].judge == Judge::User && kept[1].outcome == Outcome::Stable);
        // It was tried as the banner had it.
        QVERIFY2(first.contains(u"depth to %1"_s.arg(*kept[1].depth / millimetre)), qPrintable(first));
    }

    void liveUsesTheSameSetupAfterARestart() {
        const test::ScratchSettings settings;
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"mine.toml"_s);
        saveSetup(loadSetup("milling-from-tool"), file.toStdString());
        {
            test::Desk first;
            first.window.show();
            first.window.openFile(file);
            QVERIFY(first.window.close());
        }
        test::Desk second;
        QVERIFY(second.window.liveRun().setup() != nullptr);
    }
};

CHATTER_TEST(LearningWindowTest)
#include "learning_window_test.moc"
