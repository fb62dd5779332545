#include "app/gui/workspaces/tap/tap_workspace.h"
#include "core/analysis/replay.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/session/session.h"
#include "tests/support/dialogs.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"
#include "widgets/controls/notice_bar.h"

#include <QCheckBox>
#include <QComboBox>
#include <QInputDialog>
#include <QLabel>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QSettings>
#include <QSignalSpy>
#include <QTimer>
#include <QTreeWidget>

#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::asks;

namespace {

constexpr int patience = 20000;
const Mode tool{.frequencyHz = 900.0, .dampingRatio = 0.03, .stiffness = 8e6};

struct Tapper : test::Engineer {
    Tapper() : Engineer({1280, 720}, "milling-4-flutes") {
        Setup setup = window.document().setup();
        setup.modes = {tool};
        window.document().edit(setup, u"one mode"_s);
        window.showWorkspace(QStringLiteral("Tap test"));
    }

    [[nodiscard]] TapWorkspace& workspace() const { return *window.findChild<TapWorkspace*>(); }
    [[nodiscard]] TapJobs& jobs() const { return workspace().jobs(); }
    [[nodiscard]] const std::vector<Mode>& modes() const { return jobs().result()->fit.modes; }
    [[nodiscard]] bool rests() const {
        return QTest::qWaitFor([this] { return !jobs().busy(); }, patience);
    }
    [[nodiscard]] bool press(const char* name) const {
        auto& button = named<QPushButton>(name);
        const bool enabled = button.isEnabled();
        button.click();
        return enabled && rests();
    }
    [[nodiscard]] bool simulate() const {
        return press("Simulate hits on the present setup") && jobs().ready();
    }
    [[nodiscard]] bool getsChart() const {
        return press("Use for stability") && chart().isVisible() && settles() && !chart().isEmpty();
    }
    [[nodiscard]] QString messages() const { return named<QLabel>("Tap test messages").text(); }
};

bool isTheTool(const Mode& mode) {
    return std::abs(mode.frequencyHz / tool.frequencyHz - 1.0) < 0.005 &&
           std::abs(mode.dampingRatio / tool.dampingRatio - 1.0) < 0.05 &&
           std::abs(mode.stiffness / tool.stiffness - 1.0) < 0.05;
}

/// The tool's receptance with no heading, in a unit of which a metre has this many.
QString writeTool(const QTemporaryDir& folder, double perMetre) {
    QString file = folder.filePath(u"tool.txt"_s);
    std::ofstream text(file.toStdString());
    for (int hz = 100; hz < 2000; hz += 2) {
        const double ratio = hz / tool.frequencyHz;
        const auto value =
            perMetre / (tool.stiffness * std::complex(1.0 - ratio * ratio, 2.0 * tool.dampingRatio * ratio));
        text << hz << ' ' << value.real() << ' ' << value.imag() << '\n';
    }
    return file;
}

} // namespace

class TapWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void goesFromSimulatedHitsToAChart() {
        Tapper user;
        const Setup before = user.window.document().setup();
        QVERIFY(!user.named<QPushButton>("Use for stability").isEnabled());
        QVERIFY2(user.simulate(), qPrintable(user.messages()));
        QVERIFY(user.jobs().simulated());
        auto& hits = user.named<QTreeWidget>("Hits");
        QCOMPARE(hits.topLevelItemCount(), 5);
        QVERIFY(hits.topLevelItem(2)->text(2).contains(u"double", Qt::CaseInsensitive));
        hits.setCurrentItem(hits.topLevelItem(2));
        QVERIFY(user.press("Remove the hit"));
        QCOMPARE(hits.topLevelItem(2)->text(2), u"good"_s);

        user.named<QComboBox>("Direction tapped").setCurrentIndex(1);
        QVERIFY(user.getsChart());
        const std::vector<Mode> modes = user.window.document().setup().modes;
        QCOMPARE(modes.size(), 2U);
        QVERIFY(modes[0] == tool && modes[1].direction == Direction::Y && isTheTool(modes[1]));
        QVERIFY(user.window.document().setup().name.ends_with("(y from simulated hits)"));
        user.window.document().history().undo();
        QVERIFY(user.window.document().setup() == before);

        user.window.showWorkspace(QStringLiteral("Tap test"));
        user.named<QComboBox>("What the setup takes").setCurrentIndex(1);
        QVERIFY(user.getsChart());
        QCOMPARE(user.window.document().setup().responses.size(), 1U);

        const QTemporaryDir folder;
        QSettings().setValue(u"recording/folder"_s, folder.path());
        user.window.liveRun().open(addressChoice(u"hammer:milling-4-flutes"_s));
        user.window.liveRun().useSetup(std::make_shared<const Setup>(user.window.document().setup()));
        const auto actions = user.window.findChildren<QAction*>();
        const auto record = std::ranges::find(actions, u"&Record"_s, &QAction::text);
        QTRY_VERIFY((*record)->isEnabled());
        (*record)->trigger();
        const QSignalSpy recorded(&user.window.liveRun(), &LiveRun::recorded);
        QTRY_VERIFY_WITH_TIMEOUT(user.window.liveRun().engine().recordedSeconds() > 0.0, patience);
        (*record)->trigger();
        QTRY_COMPARE_WITH_TIMEOUT(recorded.size(), 1, patience);
        const StoredSettings stored(Session(recorded.front().front().toString().toStdString()).settings());
        const Frf& measured = *user.window.document().setup().responses.at(0).frf;
        std::vector<double> trusted = measured.frequenciesHz;
        std::erase_if(trusted, [&](double hz) { return hz < measured.lowHz || hz > measured.highHz; });
        QCOMPARE(stored.steps().back().setup->responses.at(0).frf->frequenciesHz, trusted);
    }

    void dropsAddsAndDragsAMode() {
        const Tapper user;
        QVERIFY(user.simulate());
        auto& list = user.named<QTreeWidget>("Fitted modes");
        list.setCurrentItem(list.topLevelItem(0));
        QVERIFY(user.press("Drop the mode"));
        QVERIFY(user.modes().empty());
        QVERIFY(!user.named<QPushButton>("Use for stability").isEnabled());
        QVERIFY(user.press("Add a mode where the fit is worst"));
        QVERIFY(user.modes().size() == 1 && isTheTool(user.modes()[0]));

        auto& plot = user.named<Plot>("Magnitude");
        const auto at = [&](double hz) { return QPointF(plot.transform(QwtAxis::XBottom, hz), 30.0); };
        const auto before = user.jobs().result();
        Tapper::mouse(*plot.canvas(), QEvent::MouseButtonPress, at(900.0));
        Tapper::mouse(*plot.canvas(), QEvent::MouseButtonRelease, at(900.0) + QPointF(8.0, 0.0));
        QVERIFY(user.rests());
        QVERIFY(user.jobs().result() != before && user.modes().size() == 1);

        const auto dragged = user.jobs().result();
        list.setCurrentItem(list.topLevelItem(0));
        QTimer::singleShot(0, &list, [&list] { list.findChild<QInputDialog*>()->accept(); });
        QTest::keyClick(&list, Qt::Key_Return);
        QVERIFY(user.rests());
        QVERIFY(user.jobs().result() != dragged && isTheTool(user.modes().at(0)));
    }

    void showsTheMagnitudeOnALogScale() {
        const Tapper user;
        user.named<QCheckBox>("Logarithmic magnitude").click();
        QVERIFY(user.simulate());
        const auto& plot = user.named<Plot>("Magnitude");
        const auto at = [&](double value) { return plot.transform(QwtAxis::YLeft, value); };
        QVERIFY(std::abs(at(0.4) - (at(0.1) + at(1.6)) / 2) < 0.01);
        QVERIFY(plot.view(Qt::Vertical).contains(1e6 / (2 * tool.dampingRatio * tool.stiffness)));
        user.named<QCheckBox>("Logarithmic magnitude").click();
        QVERIFY(std::abs(at(0.85) - (at(0.1) + at(1.6)) / 2) < 0.01);
    }

    void takesEveryDroppedFile() {
        Tapper user;
        QMimeData files;
        files.setUrls({QUrl::fromLocalFile(u"one.wav"_s), QUrl::fromLocalFile(u"two.wav"_s)});
        QDragEnterEvent enter({}, Qt::CopyAction, &files, Qt::LeftButton, {});
        QDropEvent drop({}, Qt::CopyAction, &files, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&user.window, &enter);
        QCoreApplication::sendEvent(&user.window, &drop);
        QCOMPARE(user.jobs().title(), u"one.wav and 1 more"_s);
    }

    void doesNotAverageXWithY() {
        const Tapper user;
        QVERIFY(user.simulate() && user.press("Keep this test for an average") && user.simulate());
        user.named<QComboBox>("Direction tapped").setCurrentIndex(1);
        QVERIFY(user.press("Keep this test for an average"));
        QVERIFY(!user.jobs().canGive(TapUse::Average));
        QVERIFY(user.messages().contains(u"in different directions"));
        user.jobs().dropKept(0);
        QVERIFY(user.jobs().canGive(TapUse::Average));
    }

    void offersTheGuessedUnitAndAsksBeforeKeptTestsGo() {
        Tapper user;
        const QTemporaryDir folder;
        user.workspace().openHits({writeTool(folder, 1e6)});
        QVERIFY(user.rests());
        QCOMPARE(user.named<QComboBox>("Unit of the file").currentText(), u"µm per N"_s);
        QVERIFY(user.press("Confirm the unit"));
        QVERIFY(isTheTool(user.modes().at(0)));
        QVERIFY(user.press("Keep this test for an average"));
        QVERIFY(asks(QMessageBox::Cancel, [&] { user.window.close(); }));
        QVERIFY(user.window.isVisible() && user.jobs().keptAtRisk());
        user.named<QComboBox>("What the setup takes").setCurrentIndex(2);
        QVERIFY(user.press("Use for stability"));
        test::answerWith(folder.filePath(u"kept.tap"_s));
        QVERIFY(user.press("Save the hits and the kept tests"));
        QVERIFY(!asks(QMessageBox::Cancel, [&] { QVERIFY(user.workspace().mayClose()); }));
    }

    void hitsAndKeptTestsAreSavedAndReopened() {
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"tool.tap"_s);
        Tapper first;
        QVERIFY(first.simulate() && first.press("Keep this test for an average") && first.simulate());
        test::answerWith(file);
        QVERIFY(first.press("Save the hits and the kept tests"));

        Tapper second;
        second.window.openFile(file);
        QVERIFY(second.rests() && second.jobs().ready() && second.jobs().simulated());
        QCOMPARE(second.named<QTreeWidget>("Hits").topLevelItemCount(), 5);
        QVERIFY(second.jobs().hits().back()->response == first.jobs().hits().back()->response);
        QVERIFY(second.modes() == first.modes() && isTheTool(second.modes().at(0)));
        QCOMPARE(second.jobs().kept().at(0).hits.size(), 5U);
    }

    void showsEachHitsPulseRingAndSpectrum() {
        const Tapper user;
        QVERIFY(user.simulate());
        auto& hits = user.named<QTreeWidget>("Hits");
        Tapper::reveal(user.named<Plot>("Pulse"));
        for (const int row : {0, 2, 4}) {
            hits.setCurrentItem(hits.topLevelItem(row));
            QTRY_VERIFY(user.label(u"shownHit"_s).text().startsWith(u"Hit %1:"_s.arg(row + 1)));
            QCOMPARE(user.label(u"shownHit"_s).text().contains(u"double", Qt::CaseInsensitive), row == 2);
            const auto force = [](const auto& cells) { return cells.back(); };
            const PlotTable pulse = user.named<Plot>("Pulse").table();
            VERIFY_WITHIN(force(std::ranges::max(pulse.rows, {}, force)),
                          user.jobs().hits().at(static_cast<std::size_t>(row))->peakForce, 0.01);
            QCOMPARE_LT(pulse.rows.back().front(), 100.0); // ms, also where noise reaches 2 % of a weak hit
            QVERIFY(!user.named<Plot>("Ring-down").isEmpty() &&
                    !user.named<Plot>("Force spectrum").isEmpty());
        }
    }

    void takesTheSensorsMassOut() {
        const Tapper user;
        QVERIFY(user.simulate());
        user.type("Sensor's mass", "25");
        QVERIFY(user.rests());
        const double omega = twoPi * tool.frequencyHz;
        const double bareMass = tool.stiffness / (omega * omega) - 0.025;
        VERIFY_WITHIN(user.modes().at(0).frequencyHz, std::sqrt(tool.stiffness / bareMass) / twoPi, 0.002);
        VERIFY_WITHIN(user.modes().at(0).stiffness, tool.stiffness, 0.05);
    }

    void undoTakesBackAPlacedModeAndLeavesTheSetup() {
        Tapper user;
        QVERIFY(user.simulate());
        const Setup setup = user.window.document().setup();
        const std::vector<Mode> found = user.modes();
        user.jobs().moveMode({}, 1500.0);
        QVERIFY(user.rests());
        user.trigger(u"&Undo"_s);
        user.trigger(u"&Undo"_s);
        QVERIFY(user.rests() && user.modes() == found && !user.jobs().placedByHand());
        QVERIFY(user.window.document().setup() == setup);
        user.trigger(u"&Redo"_s);
        QVERIFY(user.rests() && user.modes().size() == 2 && user.jobs().placedByHand());
        user.jobs().removeHit(0);
        QVERIFY(!user.workspace().history().canUndo());
    }

    void asksBeforePlacedModesAreFittedAnew() {
        const Tapper user;
        QVERIFY(user.simulate());
        const auto fitAgain = [&] { QVERIFY(user.press("Find the modes anew")); };
        QVERIFY(!asks(QMessageBox::Cancel, fitAgain));
        user.jobs().moveMode({}, 1500.0);
        QVERIFY(user.rests() && user.modes().size() == 2);
        QVERIFY(asks(QMessageBox::Cancel, fitAgain));
        QVERIFY(asks(QMessageBox::Cancel, [&] { user.type("Sensor's mass", "2"); }));
        QCOMPARE(user.jobs().settings().sensorMass, 0.0);
        QVERIFY(asks(QMessageBox::No, [&] { user.type("Sensor's mass", "1"); }));
        QVERIFY(user.rests() && user.modes().size() == 2 && user.jobs().settings().sensorMass == 0.001);
        QVERIFY(asks(QMessageBox::Yes, fitAgain));
        QCOMPARE(user.modes().size(), 1U);
    }

    void findsTheSmallModeOfTheMeasuredHitAndAddsOnlyWithinItsBand() {
        const auto file = test::measuredData("taps/tool-hit.txt");
        if (!file) {
            QSKIP("The measured data is absent.");
        }
        const Tapper user;
        user.workspace().openHits({QString::fromStdString(*file)});
        QVERIFY(user.rests() && user.jobs().ready());
        QVERIFY(std::ranges::any_of(
            user.modes(), [](const Mode& mode) { return std::abs(mode.frequencyHz - 1250.0) < 40.0; }));
        const std::size_t found = user.modes().size();
        for (int added = 0; added < 4; ++added) {
            QVERIFY(user.press("Add a mode where the fit is worst"));
        }
        QVERIFY(user.modes().size() > found);
        QCOMPARE_GE(user.modes().front().frequencyHz, user.jobs().result()->frf.lowHz);
        QCOMPARE_LE(user.modes().back().frequencyHz, user.jobs().result()->frf.highHz);
    }

    void averagesKeptTestsIntoTheUncertainty() {
        Tapper user;
        for (const double hz : {880.0, 920.0}) {
            Setup setup = user.window.document().setup();
            setup.modes[0].frequencyHz = hz;
            user.window.document().edit(setup, u"another tool"_s);
            QVERIFY(user.simulate() && user.press("Keep this test for an average"));
        }
        user.named<QComboBox>("What the setup takes").setCurrentIndex(2);
        QVERIFY(user.getsChart());
        const Setup& setup = user.window.document().setup();
        QVERIFY(isTheTool(setup.modes.at(0)));
        QVERIFY(setup.uncertainty.frequency > 0.02 && setup.uncertainty.frequency < 0.04);
    }

    void asksForAUnitThatTheFileLacksAndExports() {
        const Tapper user;
        const QTemporaryDir folder;
        user.workspace().openHits({writeTool(folder, 1.0)});
        QVERIFY(user.rests());
        auto& unit = user.named<QComboBox>("Unit of the file");
        QVERIFY2(unit.isVisible(), qPrintable(user.messages()));
        QVERIFY(!user.named<QPushButton>("Use for stability").isEnabled());
        unit.setCurrentIndex(unit.findData(u"m"_s));
        QVERIFY(user.press("Confirm the unit"));
        QVERIFY(!unit.isVisible() && isTheTool(user.modes().at(0)));
        const QString exported = folder.filePath(u"tool.uff"_s);
        user.jobs().exportFrf(exported.toStdString());
        QTRY_VERIFY(QFile::exists(exported));
    }

    void takesTheSourceOverFromLive() {
        Tapper user;
        user.window.liveRun().open(addressChoice(u"hammer:milling-4-flutes?speed=4"_s));
        user.window.showWorkspace(QStringLiteral("Tap test"));
        user.named<QPushButton>("Capture hits from the source").click();
        QTRY_VERIFY_WITH_TIMEOUT(user.jobs().result() != nullptr, patience);
        QVERIFY(!user.window.liveRun().engine().running());
        QVERIFY(user.press("Capture hits from the source"));
        QVERIFY(!user.jobs().capturing());

        const auto captured = user.jobs().result();
        const auto openAnother = [&] { user.workspace().openHits({u"absent.wav"_s}); };
        QVERIFY(asks(QMessageBox::Cancel, openAnother));
        QVERIFY(asks(QMessageBox::Cancel, [&] { QVERIFY(!user.workspace().mayClose()); }));
        QVERIFY(user.jobs().result() == captured);
        QVERIFY(asks(QMessageBox::Discard, openAnother));
        QVERIFY(user.jobs().hits().empty());
    }

    void tellsInPlaceWhyThereAreNoHits() {
        const Tapper user;
        user.named<QComboBox>("Direction tapped").setCurrentIndex(1);
        QVERIFY(!user.simulate());
        QVERIFY2(user.messages().contains(u"mode"), qPrintable(user.messages()));
        user.workspace().openHits({u"absent.wav"_s});
        QVERIFY(user.rests());
        QVERIFY2(user.messages().contains(u"absent.wav"), qPrintable(user.messages()));
    }
};

CHATTER_TEST(TapWindowTest)
#include "tap_window_test.moc"
