#include "app/gui/shared/parts/banner_text.h"
#include "app/gui/shared/parts/plot_export.h"
#include "app/gui/workspaces/review/review_workspace.h"
#include "core/advise/speed_rule.h"
#include "core/session/session.h"
#include "tests/support/operator.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/tone_source.h"

#include <QDir>
#include <QLabel>
#include <QLayout>
#include <QMenuBar>
#include <QPlainTextEdit>
#include <QSignalSpy>
#include <QTabWidget>
#include <QTest>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::Operator;
using test::patience;

namespace {

/// Two teeth at 6000 rpm that chatter at 930 Hz, as if from a file of this name.
SourceChoice chatteringCut(const QString& file) {
    return {file, [](auto) { return std::make_unique<test::ToneSource>(test::TonePlan{.seconds = 3.0}); },
            file};
}

} // namespace

class WindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void oneClickStartsACutThatChattersAndApplyQuietensIt() {
        Operator user;
        double now = 0.0;
        int alarms = 0;
        const Engine* engine = &user.window.liveRun().engine();
        connect(engine, &Engine::frameReady, [&](const auto& frame) { now = frame->fresh.now; });
        connect(engine, &Engine::stateChanged,
                [&](const Reading& reading) { alarms += reading.state == CutState::Chatter; });
        QTest::keyClick(&user.window, Qt::Key_M, Qt::ControlModifier);
        QCOMPARE(user.banner().look.word, u"NO SOURCE"_s);
        user.click(u"apply"_s);

        QVERIFY(user.sees(u"CHATTER"_s));
        QVERIFY(user.banner().tag.contains(u"SIMULATED"));
        QTRY_COMPARE_WITH_TIMEOUT(user.banner().action, u"&Apply"_s, patience);
        QVERIFY(user.setups().currentText().contains(u"simulation"));
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().detail.startsWith(u"Safe to"), patience);
        QTRY_VERIFY_WITH_TIMEOUT(user.here().endsWith(u"predicted chatter"), patience);
        user.click(u"apply"_s);
        QVERIFY(user.banner().action.isEmpty());

        QVERIFY(user.sees(u"STABLE"_s));
        const double quietFrom = now;
        alarms = 0;
        QTRY_VERIFY_WITH_TIMEOUT(now > quietFrom + 2.5, patience);
        QCOMPARE(alarms, 0);
        QCOMPARE(user.banner().look.word, u"STABLE"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.here().endsWith(u"stable; predicted stable"), patience);
        user.click(u"start"_s);
        QVERIFY(user.sees(u"STOPPED"_s));
    }

    void oneClickRecordsWhatWasAlreadySeenAndTheSessionReplaysWithItsOwnSettings() {
        const QTemporaryDir folder;
        Operator user;
        QSettings().setValue("recording/folder"_L1, folder.filePath(u"new"_s));
        QString file;
        connect(&user.window.liveRun(), &LiveRun::recorded, [&](const QString& name) { file = name; });
        user.click(u"apply"_s);
        QVERIFY(user.sees(u"CHATTER"_s));
        user.click(u"record"_s);
        const auto* status = user.window.findChild<QLabel*>(u"recording"_s);
        QTRY_VERIFY(status->isVisible() && status->text().contains(u"recording 0:"));

        QTest::keyClick(&user.window, Qt::Key_K, Qt::ControlModifier);
        auto* note = status->parent()->findChild<QPlainTextEdit*>();
        QVERIFY(note);
        QTest::keyClicks(note, u"worn insert"_s);
        QTest::keyClick(note, Qt::Key_Return);
        user.click(u"record"_s);
        QTRY_VERIFY_WITH_TIMEOUT(!file.isEmpty(), patience);
        QVERIFY(user.window.liveRun().engine().running() && !status->isVisible());
        const Session session(file.toStdString());
        QCOMPARE(session.marks().at(0).note, "worn insert");
        QCOMPARE(session.runs().at(0).summary.verdict, CutState::Chatter);
        QVERIFY(!session.settings().back().setup.empty());
        user.click(u"offer"_s);
        QTRY_VERIFY_WITH_TIMEOUT(
            user.window.findChild<ReviewWorkspace*>()->title().contains(QFileInfo(file).baseName()),
            patience);
        QVERIFY(!user.notices().isVisible());

        LiveRun& liveRun = user.window.liveRun();
        liveRun.setSettings({.method = "peak-ratio"});
        liveRun.open(fileChoice(file));
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().tag.contains(u"WHOLE RECORDING"), patience);
        QVERIFY(user.banner().tag.contains(u"SIMULATED"));
        QCOMPARE(user.banner().look.word, u"CHATTER"_s);
        QVERIFY(user.banner().headline.startsWith(u"Change"));
        QCOMPARE(liveRun.settings().method, "auto");
        liveRun.openDemo();
        QCOMPARE(liveRun.settings().method, "peak-ratio");
    }

    void quittingClosesARecording() {
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"cut.chatter"_s);
        {
            Operator user;
            user.window.liveRun().record(file);
            QTRY_VERIFY_WITH_TIMEOUT(user.window.liveRun().engine().recordedSeconds() > 0.2, patience);
        }
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), {u"cut.chatter"_s});
        QVERIFY(Session(file.toStdString()).frames() > 0);
    }

    void anAlternativeSpeedFromTheBannerReachesTheMachine() {
        Operator user;
        double speedRpm = 0.0;
        connect(&user.window.liveRun().engine(), &Engine::frameReady,
                [&](const auto& frame) { speedRpm = frame->conditions.speedRpm.value_or(0.0); });
        user.click(u"apply"_s);
        QTRY_VERIFY_WITH_TIMEOUT(!user.banner().otherSpeedsRpm.empty(), patience);
        QMenu* menu = user.window.findChild<QPushButton*>(u"otherSpeeds"_s)->menu();
        menu->popup({});
        QAction* choice = menu->actions().constFirst();
        const double chosenRpm = choice->text().section(u' ', 1, 1).toDouble();
        choice->trigger();
        QVERIFY(user.banner().otherSpeedsRpm.empty());
        QTRY_VERIFY_WITH_TIMEOUT(std::abs(speedRpm - chosenRpm) < 1.0, patience);
    }

    void theMeasuredFaceMillKeepsItsVerdictAndAdvisesOnceSpeedAndTeethAreTyped() {
        const auto path = test::measuredData("cuts/face-mill-chatter.wav");
        if (!path) {
            QSKIP("the measured data is absent");
        }
        Operator user;
        user.window.liveRun().open(addressChoice(u"file:%1?speed=0"_s.arg(QString::fromStdString(*path))));
        QVERIFY(user.seesTheEnd());
        QCOMPARE(user.banner().look.word, u"CHATTER"_s);
        QVERIFY(std::abs(user.banner().figure.chopped(3).toDouble() / 899 - 1) < 0.02);
        QVERIFY(user.banner().headline.startsWith(u"Type"));
        user.type(u"Spindle speed"_s, u"1656"_s);
        user.type(u"Teeth"_s, u"6"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().headline.startsWith(u"Change 165"), patience);
        QCOMPARE(user.banner().action, u"Tried it:\nstill chatters");
    }

    void aRecordingIsJudgedOnlyByASetupThatTheUserChose() {
        Operator user;
        // A cut whose source does not tell its setup, as a recording would not.
        struct Recording : Source {
            std::unique_ptr<Source> cut =
                addressChoice(u"sim:milling-demo?rpm=6000&depth=1.25&speed=0&seconds=3"_s).open({});
            SourceInfo facts{.stream = cut->info().stream, .canWait = true};
            [[nodiscard]] const SourceInfo& info() const override { return facts; }
            std::optional<Block> read(const std::stop_token& stop) override { return cut->read(stop); }
        };
        user.type(u"Spindle speed"_s, u"6000"_s);
        user.window.liveRun().open({u"cut"_s, [](auto) { return std::make_unique<Recording>(); }});
        QVERIFY(user.seesTheEnd());
        QVERIFY(user.setups().currentText().startsWith(u"No setup"));
        QVERIFY(user.chart().isEmpty());
        QCOMPARE(user.banner().headline, u"Type the number of teeth"_s);

        const auto open = [&](const char* example) {
            user.drop(QString::fromStdString(test::sourcePath("resources/examples") / example));
            user.window.showWorkspace(QStringLiteral("Live"));
        };
        open("milling-demo.toml");
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().detail.startsWith(u"Safe to"), patience);
        QVERIFY(!user.chart().point());
        user.type(u"Present depth"_s, u"1.25"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.here().endsWith(u"chatter; predicted chatter"), patience);

        user.type(u"Teeth"_s, u"4"_s);
        open("milling-1dof-slot.toml");
        const auto* note = user.window.findChild<QLabel*>(u"setupNote"_s);
        QTRY_VERIFY_WITH_TIMEOUT(note->text().contains(u"2 teeth"), patience);
        QVERIFY(!user.banner().detail.contains(u"Safe"));

        QTest::keyClick(&user.setups(), Qt::Key_Up);
        QVERIFY(user.chart().isEmpty());
        QTRY_VERIFY_WITH_TIMEOUT(note->isHidden(), patience);
    }

    // The tone of 930 Hz has whole waves between two teeth at 27 900 / k rpm.
    void theMachineDialogsLimitsAndSpeedsHoldWithNoMachineLinked() {
        Operator user;
        user.type(u"Spindle speed"_s, u"6000"_s);
        user.type(u"Teeth"_s, u"2"_s);
        user.window.liveRun().open(chatteringCut(u"a"_s));
        QVERIFY(user.seesTheEnd());
        const auto advises = [&](double speedRpm) {
            return QTest::qWaitFor(
                [&] {
                    return std::abs(user.banner().headline.section(u' ', 3, 3).toDouble() - speedRpm) < 20;
                },
                patience);
        };
        QVERIFY(advises(27'900.0 / 5));
        QTest::keyClick(&user.window, Qt::Key_M, Qt::ControlModifier | Qt::ShiftModifier);
        user.type(u"Speed to"_s, u"5000"_s);
        QVERIFY(advises(27'900.0 / 6));
        user.type(u"Highest speed"_s, u"4500"_s);
        QVERIFY(advises(27'900.0 / 7));

        auto* list = named<QLineEdit>(user.window, u"Fixed speeds"_s);
        const auto enter = [list](const QString& text) {
            list->selectAll();
            QTest::keyClicks(list, text);
            QTest::keyClick(list, Qt::Key_Return);
        };
        enter(u"80,12"_s);
        QVERIFY(user.window.findChild<QLabel*>(u"machineProblem"_s)->text().contains(u"whole numbers"));
        enter(u"3500 4300 5580"_s);
        QVERIFY(advises(3500));
        QCOMPARE(LiveRun().limits().speedsRpm, (std::vector<double>{3500, 4300, 5580}));

        user.type(u"Lowest speed"_s, u"5200"_s);
        QVERIFY(user.notices().text().contains(u"above the highest"));
        QTRY_COMPARE_WITH_TIMEOUT(user.banner().headline, u"Reduce the depth of cut"_s, patience);
    }

    void whatIsTypedForOneFileIsClearedForTheNextAndTheUserIsTold() {
        Operator user;
        LiveRun& liveRun = user.window.liveRun();
        user.type(u"Spindle speed"_s, u"6000"_s);
        user.type(u"Teeth"_s, u"2"_s);
        liveRun.open(chatteringCut(u"a"_s));
        const QSignalSpy starts(&liveRun, &LiveRun::starting);
        user.window.findChild<QAction*>(u"cutting"_s)->trigger();
        QCOMPARE(starts.size(), 1);
        liveRun.open(chatteringCut(u"a"_s));
        QVERIFY((liveRun.settings().conditions == CutConditions{6000.0, 2, true}));
        QVERIFY(!user.notices().isVisible());

        liveRun.open(chatteringCut(u"b"_s));
        QVERIFY(liveRun.settings().conditions == CutConditions());
        QVERIFY(named<NumberField>(user.window, u"Spindle speed"_s)->text().isEmpty());
        QVERIFY(!user.window.findChild<QAction*>(u"cutting"_s)->isChecked());
        QVERIFY(user.notices().text().contains(u"cleared"));
    }

    void theBannerSaysWhatToDoWhereNoSpeedIsAdvised() {
        LiveStatus status{.phase = LiveStatus::Phase::Running,
                          .reading = {.reason = "No spindle explains it.", .reasonCode = "needs-speed"}};
        QCOMPARE(bannerContent(status).headline, u"Type the spindle speed"_s);
        QVERIFY(bannerContent(status).action.isEmpty());
        status.reading.reasonCode = "no-air-heard";
        QCOMPARE(bannerContent(status).action, u"It is cutting"_s);
        status.reading = {.state = CutState::Chatter};
        status.conditions = {325.0, 1};
        QCOMPARE(bannerContent(status).headline, u"Measuring the tone"_s);
        const LiveStatus ended{.phase = LiveStatus::Phase::Ended,
                               .conditions = status.conditions,
                               .result = {.summary = {.verdict = CutState::Chatter}}};
        QCOMPARE(bannerContent(ended).headline, u"Reduce the depth of cut"_s);
        const LiveStatus typedLate{.phase = LiveStatus::Phase::Ended,
                                   .conditions = status.conditions,
                                   .result = {.summary = {.reasonCode = "needs-speed"}}};
        QVERIFY(bannerContent(typedLate).headline.startsWith(u"Press Start"));
        status.advice = adviseSpeeds(95.0, 325.0, 1, {});
        QCOMPARE(bannerContent(status).headline, u"Speed will not cure this"_s);
        QVERIFY(bannerContent(status).detail.startsWith(u"Reduce the depth or width"));
    }

    void aMisfitShowsUnderAnyStateAndIgnoredChannelsAreNamed() {
        Operator user;
        user.window.liveRun().open(chatteringCut(u"a"_s));
        QVERIFY(user.seesTheEnd());
        Engine& engine = user.window.liveRun().engine();
        const auto* misfit = user.window.findChild<QLabel*>(u"misfit"_s);
        for (const CutState state :
             {CutState::Unknown, CutState::NoCut, CutState::Stable, CutState::Chatter}) {
            Q_EMIT engine.summaryChanged({.verdict = state, .misfit = Misfit{4500.0, 2}}, {});
            QVERIFY(misfit->isVisible() && misfit->text().contains(u"4500 rpm and 2 teeth"));
        }
        Q_EMIT engine.summaryChanged({}, {});
        QVERIFY(!misfit->isVisible());

        Q_EMIT engine.ignoredChannelsChanged(1.0, {"<b>rpm</b>", std::string(500, 'w')});
        const auto* stream = user.window.findChild<QLabel*>(u"stream"_s);
        QVERIFY(stream->text().contains(u"no sensor: <b>rpm</b>") && stream->textFormat() == Qt::PlainText);
        QCoreApplication::processEvents();
        QVERIFY(user.window.minimumSizeHint().width() <= 960);
    }

    void aDroppedFileWithoutARateIsAskedAboutInPlace() {
        Operator user;
        const QTemporaryDir folder;
        QFile file(folder.filePath(u"<b>no rate?&.csv"_s));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write("Fx\n" + QByteArray("0.5\n-0.25\n").repeated(500));
        file.close();
        user.drop(file.fileName());
        QVERIFY(user.sees(u"NO RATE"_s));
        user.type(u"Sample rate"_s, u"2000"_s);
        QVERIFY(user.seesTheEnd());
        QVERIFY(user.banner().tag.endsWith(u"5 s"));
        QCOMPARE(QSettings().value("recentFiles").toStringList(), QStringList{file.fileName()});
    }

    void aMissingFileIsNamedInPlaceAndTheNextSourceClearsIt() {
        Operator user;
        user.drop(u"/nowhere/cut.wav"_s);
        QVERIFY(user.sees(u"ERROR"_s));
        QVERIFY(user.notices().isVisible() && user.notices().text().contains(u"cut.wav"));
        QVERIFY(!QApplication::activeModalWidget());
        user.window.liveRun().openDemo();
        QVERIFY(!user.notices().isVisible());
    }

    void aTableIsExportedWithDecimalPointsUnderAGermanLocale() {
        QLocale::setDefault(QLocale(QLocale::German));
        const auto restore = qScopeGuard([] { QLocale::setDefault(QLocale::c()); });
        Operator user;
        user.window.liveRun().open(
            {u"tones"_s, [](auto) { return std::make_unique<test::ToneSource>(test::TonePlan{}); }});
        QVERIFY(user.seesTheEnd());
        QVERIFY(user.banner().tag.endsWith(u"1,0 s"));
        const QTemporaryDir folder;
        QFile file(folder.filePath(u"wave.csv"_s));
        Plot& plot = *named<Plot>(user.window, u"Waveform"_s);
        writeInBackground(file.fileName(), contentOf(plot, file.fileName()), user.notices());
        QTRY_VERIFY_WITH_TIMEOUT(file.exists(), patience);
        QVERIFY(file.open(QIODevice::ReadOnly));
        QCOMPARE(file.readLine(), "time_s,min (N),max (N)\n");
        file.readLine();
        QVERIFY(file.readLine().startsWith("0.0005,"));
        writeInBackground(u"/nowhere/wave.png"_s, contentOf(plot, u"wave.png"_s), user.notices());
        QTRY_VERIFY_WITH_TIMEOUT(user.notices().text().contains(u"wave.png"), patience);
    }

    void theControlsNeverOverlapAndTheSourceIsNamedAtEveryWidth() {
        Operator user;
        user.window.liveRun().openDemo();
        QVERIFY(QSignalSpy(&user.window.liveRun().engine(), &Engine::opened).wait(patience));
        const auto* source = user.window.findChild<QPushButton*>(u"source"_s);
        const QWidget* bar = source->parentWidget();
        for (const int width : {960, 1100, 1200, 1360, 1920}) {
            user.window.resize(width, 720);
            QCoreApplication::processEvents();
            QVERIFY2(source->text().startsWith(width < 1200 ? u"16 mm end" : u"16 mm end mill in aluminium"),
                     qPrintable(u"%1 at %2 of %3"_s.arg(source->text()).arg(source->width()).arg(width)));
            QTRY_VERIFY(bar->layout()->minimumSize().width() <= bar->width());
        }
    }

    void inALowWindowTheChartHasATabOfItsOwn() {
        Operator user;
        auto* tabs = user.window.findChild<QTabWidget*>(u"liveDetectors"_s);
        QVERIFY(user.chart().isVisible() && !tabs->isTabVisible(1));
        user.window.resize(960, 540);
        QTRY_VERIFY(!user.chart().isVisible() && tabs->isTabVisible(1));
        tabs->setCurrentIndex(1);
        QTRY_VERIFY(user.chart().isVisible() && user.chart().canvas()->height() > 120);
        user.window.resize(1280, 720);
        QTRY_VERIFY(user.chart().isVisible() && named<Plot>(user.window, u"Spectrum"_s)->isVisible());
    }

    void noTwoCommandsShareAMnemonic() {
        const auto clashes = [](const QStringList& labels) {
            QStringList shared;
            QSet<QKeySequence> taken;
            for (const QString& label : labels) {
                if (const QKeySequence key = QKeySequence::mnemonic(label);
                    !key.isEmpty() && taken.contains(key)) {
                    shared << label;
                } else {
                    taken << key;
                }
            }
            return shared;
        };
        const auto textsOf = [](const auto& parts) {
            QStringList texts;
            for (const auto* part : parts) {
                texts << part->text();
            }
            return texts;
        };
        const Operator user;
        const QList<QAction*> menus = user.window.menuBar()->actions();
        for (const QAction* menu : menus) {
            QCOMPARE(clashes(textsOf(menu->menu()->actions())), QStringList());
        }
        const QWidget* banner = user.window.findChild<Banner*>();
        const QWidget* bar = user.window.findChild<QPushButton*>(u"source"_s)->parentWidget();
        QCOMPARE(clashes(textsOf(menus) + textsOf(bar->findChildren<QLabel*>()) +
                         textsOf(banner->findChildren<QPushButton*>()) + QStringList{u"&Apply"_s}),
                 QStringList());
    }

    void aGreenVerdictSaysWhatItRestsOn() {
        LiveStatus status{.phase = LiveStatus::Phase::Ended, .wantsSpeed = true};
        status.result.ending = Ending::Completed;
        status.result.summary.verdict = CutState::Stable;
        QVERIFY(bannerContent(status).detail.contains(u"Type the speed"));
        status.conditions.speedRpm = 300.0;
        QVERIFY(bannerContent(status).detail.isEmpty());
        status.retyped = true;
        QCOMPARE(bannerContent(status).look.word, u"UNKNOWN"_s);
        QVERIFY(bannerContent(status).headline.contains(u"Press Start"));
    }

    void theWindowFitsAFullHdScreenAtDoubleScale() {
        const Operator user;
        QVERIFY(user.window.minimumSizeHint().width() <= 960);
        QVERIFY(user.window.minimumSizeHint().height() <= 500);
    }
};

CHATTER_TEST(WindowTest)
#include "window_test.moc"
