#include "app/gui/shared/devices/microphone_verdict.h"
#include "app/gui/shell/welcome_dialog.h"
#include "tests/support/dialogs.h"
#include "tests/support/operator.h"
#include "tests/support/test_table.h"
#include "widgets/look/sentence_text.h"

#include <QLabel>
#include <QProcess>
#include <QRadioButton>
#include <QScopeGuard>
#include <QSignalSpy>
#include <QStandardPaths>

#include <numbers>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::Operator;

namespace {

QDialog* shownDialog(const QWidget& window, const QString& name) {
    const QList<QDialog*> dialogs = window.findChildren<QDialog*>(name);
    const auto shown = std::ranges::find_if(dialogs, &QWidget::isVisible);
    return shown == dialogs.end() ? nullptr : *shown;
}

void triggerEntry(const QWidget& window, const QString& text) {
    const QList<QAction*> actions = window.findChildren<QAction*>();
    (*std::ranges::find(actions, text, &QAction::text))->trigger();
}

void choose(const Operator& user, const QString& choice) {
    triggerEntry(user.window, u"&What do you want to do?"_s);
    QTest::mouseClick(named<QPushButton>(*shownDialog(user.window, u"welcomeDialog"_s), choice),
                      Qt::LeftButton);
}

bool pactl(const QString& words) {
    QProcess process;
    process.start(u"pactl"_s, words.split(u' '));
    return process.waitForFinished() && process.exitCode() == 0;
}

bool fitsASmallScreen(const QDialog& dialog) {
    return dialog.width() <= 1200 && dialog.height() <= 640;
}

} // namespace

class FirstStartWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir home_;
    QProcess server_;

    /// Twenty seconds of 1 kHz, cut off at full scale.
    void play(QProcess& player, const QString& sink, double amplitude) const {
        player.kill();
        player.waitForFinished();
        QFile sound(home_.filePath(u"tone.raw"_s));
        QVERIFY(sound.open(QIODevice::WriteOnly));
        std::array<qint16, 48> wave{};
        for (std::size_t i = 0; i < wave.size(); ++i) {
            wave[i] = static_cast<qint16>(
                32767 * std::clamp(amplitude * std::sin(std::numbers::pi * i / 24), -1.0, 1.0));
        }
        sound.write(QByteArray(reinterpret_cast<const char*>(wave.data()), sizeof wave).repeated(20'000));
        sound.close();
        player.start(u"paplay"_s, {u"--raw"_s, u"--format=s16ne"_s, u"--rate=48000"_s, u"--channels=1"_s,
                                   u"--device="_s + sink, sound.fileName()});
    }

private Q_SLOTS:
    void initTestCase() {
        for (const char* name : {"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"}) {
            qputenv(name, home_.path().toUtf8());
        }
        const QString socket = home_.filePath(u"native"_s);
        qputenv("PULSE_SERVER", "unix:" + socket.toUtf8());
        qputenv("DBUS_SESSION_BUS_ADDRESS", "unix:path=" + home_.filePath(u"none"_s).toUtf8());
        if (QStandardPaths::findExecutable(u"pulseaudio"_s).isEmpty() ||
            QStandardPaths::findExecutable(u"pactl"_s).isEmpty()) {
            return;
        }
        server_.start(u"pulseaudio"_s,
                      {u"-n"_s, u"--exit-idle-time=-1"_s, u"--use-pid-file=no"_s, u"-L"_s,
                       u"module-null-sink sink_name=cut rate=48000 channels=1 format=s16le norewinds=1"_s,
                       u"-L"_s,
                       u"module-null-sink sink_name=talk rate=16000 channels=1 format=s16le norewinds=1"_s,
                       u"-L"_s, u"module-native-protocol-unix socket="_s + socket});
        QTRY_VERIFY_WITH_TIMEOUT(pactl(u"info"_s), 20'000);
    }

    void cleanupTestCase() {
        server_.kill();
        server_.waitForFinished();
    }

    void theVerdictNamesTheGravestFault_data() {
        using enum MicrophoneVerdict;
        QTest::addColumn<std::vector<Level>>("levels");
        QTest::addColumn<double>("rateHz");
        QTest::addColumn<MicrophoneVerdict>("verdict");
        const auto row = [](const char* name, const std::vector<Level>& levels, double rateHz,
                            MicrophoneVerdict verdict) {
            QTest::newRow(name) << levels << rateHz << verdict;
        };
        row("not open", {}, 0.0, NoSignal);
        row("no samples", {Level()}, 48000.0, NoSignal);
        row("muted", {{0.0, 0.0}}, 48000.0, NoSignal);
        row("dither", {{-1.0 / 32768, 1.0 / 32768}}, 48000.0, NoSignal);
        row("stuck at the rail", {{1.0, 1.0, true}}, 48000.0, NoSignal);
        row("a muted headset", {{0.0, 0.0}}, 16000.0, NoSignal);
        row("-46 dB", {{-0.005, 0.005}}, 48000.0, TooQuiet);
        row("-46 dB on an offset", {{0.295, 0.305}}, 48000.0, TooQuiet);
        row("-34 dB", {{-0.02, 0.02}}, 48000.0, Good);
        row("one of two channels", {{0.0, 0.0}, {-0.5, 0.5}}, 44100.0, Good);
        row("22 050 Hz", {{-0.5, 0.5}}, 22050.0, Good);
        row("one moment clips", {{-0.1, 0.1}, {-1.0, 1.0, true}}, 48000.0, Clipping);
        row("a headset", {{-0.5, 0.5}}, 16000.0, RateTooLow);
        row("a quiet headset", {{-0.005, 0.005}}, 8000.0, RateTooLow);
    }

    void theVerdictNamesTheGravestFault() {
        QFETCH(std::vector<Level>, levels);
        QFETCH(double, rateHz);
        QFETCH(MicrophoneVerdict, verdict);
        QCOMPARE(microphoneVerdict(levels, rateHz), verdict);
    }

    void aNewUserIsAskedOnceInTheUnitOfTheLocale() {
        const auto restore = qScopeGuard([before = QLocale()] { QLocale::setDefault(before); });
        for (const auto& [locale, inches] : {std::pair{u"en_US"_s, true}, {u"en_GB"_s, false}}) {
            QLocale::setDefault(QLocale(locale));
            const test::ScratchSettings settings;
            QVERIFY(isFirstStart());
            MainWindow window;
            window.show();
            QVERIFY(!shownDialog(window, u"welcomeDialog"_s));
            window.welcomeNewUser();
            QDialog* dialog = shownDialog(window, u"welcomeDialog"_s);
            QVERIFY(dialog && fitsASmallScreen(*dialog) && !isFirstStart());
            QCOMPARE(dialog->findChild<QRadioButton*>(u"welcomeInches"_s)->isChecked(), inches);
            QCOMPARE(messagesAreInInches(), inches);
            dialog->findChildren<QRadioButton*>().at(inches ? 0 : 1)->click();
            QCOMPARE(messagesAreInInches(), !inches);
            QCOMPARE(QSettings().value("window/inches").toBool(), !inches);
            QTest::keyClick(dialog, Qt::Key_Escape);
            QVERIFY(!shownDialog(window, u"welcomeDialog"_s) && !window.liveRun().source());
        }
    }

    void eachChoiceLeadsWhereItSays() {
        {
            Operator user;
            bool asked = false;
            test::answer<QFileDialog>([&](QFileDialog& dialog) {
                asked = dialog.windowTitle() == u"Open recording";
                dialog.reject();
            });
            choose(user, u"Open a video or recording"_s);
            QTRY_VERIFY(asked);
            choose(user, u"Look at an example"_s);
            QTRY_VERIFY(user.banner().tag.contains(u"SIMULATED"));
        }
        const test::ScratchSettings settings;
        std::vector<WorkspaceEntry> table = workspaceTable();
        static std::optional<QSignalSpy> wanted;
        table.resize(1);
        table[0].create = [](const Workbench& bench) {
            wanted.emplace(&bench.requests, &WorkspaceRequests::toolsWanted);
            return workspaceTable()[0].create(bench);
        };
        MainWindow window(table);
        window.welcome();
        named<QPushButton>(window, u"Find speeds for a tool"_s)->click();
        QTRY_COMPARE(wanted->size(), 1);
        wanted.reset();
    }

    void aMicrophoneIsFoundCheckedAndListenedTo() {
        if (server_.state() != QProcess::Running) {
            QSKIP("PulseAudio or its utilities are not installed.");
        }
        Operator user;
        choose(user, u"Hear my cut"_s);
        QTRY_VERIFY(shownDialog(user.window, u"microphoneDialog"_s));
        const QDialog& dialog = *shownDialog(user.window, u"microphoneDialog"_s);
        const auto verdict = [&] { return dialog.findChild<QLabel*>(u"microphoneVerdict"_s)->text(); };
        auto* inputs = named<QComboBox>(dialog, u"Microphone"_s);
        QTRY_COMPARE(verdict(), u"No microphone was found"_s);
        QVERIFY(fitsASmallScreen(dialog) &&
                !dialog.findChild<QPushButton*>(u"startListening"_s)->isEnabled());

        // Qt does not list a sink's monitor, so each microphone is a source that passes one on.
        QVERIFY(pactl(u"load-module module-remap-source master=cut.monitor source_name=mic "
                      "source_properties=device.description=Spindle"_s));
        QVERIFY(pactl(u"load-module module-remap-source master=talk.monitor source_name=bt "
                      "source_properties=device.description=Headset"_s));
        QVERIFY(QTest::qWaitFor(
            [&] {
                user.click(u"lookAgain"_s);
                QTest::qWait(300);
                return inputs->count() == 2;
            },
            test::patience));
        QProcess player;
        const auto quiet = qScopeGuard([&] {
            player.kill();
            player.waitForFinished();
        });
        inputs->setCurrentText(u"Headset"_s);
        play(player, u"talk"_s, 0.3);
        QTRY_COMPARE_WITH_TIMEOUT(verdict(), u"Rate too low for high tones"_s, 15'000);
        QVERIFY(dialog.findChild<QLabel*>(u"microphoneAdvice"_s)->text().contains(u"8000"));
        inputs->setCurrentText(u"Spindle"_s);
        QTRY_COMPARE_WITH_TIMEOUT(verdict(), u"No signal"_s, 15'000);
        for (const auto& [amplitude, words] :
             {std::pair{0.003, u"Too quiet"_s}, {2.0, u"Clipping"_s}, {0.3, u"Good level"_s}}) {
            play(player, u"cut"_s, amplitude);
            QTRY_COMPARE_WITH_TIMEOUT(verdict(), words, 15'000);
        }
        user.click(u"startListening"_s);
        QTRY_VERIFY(!dialog.isVisible() && user.window.liveRun().engine().running());
        QCOMPARE(user.window.liveRun().source()->device, u"audio:mic"_s);
        QCOMPARE(user.window.liveRun().source()->label, u"Spindle"_s);
    }
};

CHATTER_TEST(FirstStartWindowTest)
#include "first_start_window_test.moc"
