#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QJsonArray>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <numbers>
#include <random>

#include <csignal>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// Splits at spaces before it fills in the file, whose path may hold some.
test::CliResult cli(const char* line, const QString& file = {}) {
    return test::runCli(QString::fromUtf8(line).split(u' ').replaceInStrings(u"FILE"_s, file));
}

QByteArray contents(const QString& path) {
    QFile file(path);
    return file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
}

QList<QJsonObject> events(const test::CliResult& result, const QString& kind) {
    QList<QJsonObject> lines = result.jsonLines();
    lines.removeIf([&kind](const QJsonObject& line) { return line[u"event"] != kind; });
    return lines;
}

} // namespace

class SimulateMonitorTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void simulateWritesARecordingThatItsSeedRepeats() {
        const QString file = folder_.filePath(u"cut.csv"_s);
        QCOMPARE(
            cli("simulate turning-bar-30 --rpm 1400 --depth 0.2 --seconds 0.25 --rate 8000 --out FILE", file)
                .exitCode,
            0);
        const QJsonObject info = cli("info FILE --json", file).jsonLines().value(0);
        QCOMPARE(info[u"rate_hz"].toDouble(), 8000.0);
        QCOMPARE(info[u"samples"].toInt(), 2000);
        QCOMPARE(info[u"channels"][0][u"name"].toString(), u"Fx"_s);
        QCOMPARE(info[u"channels"][0][u"unit"].toString(), u"N"_s);

        const QByteArray first = contents(file);
        cli("simulate turning-bar-30 --rpm 1400 --depth 0.2 --seconds 0.25 --rate 8000 --out FILE --seed 1",
            file);
        QVERIFY(contents(file) == first);
        cli("simulate turning-bar-30 --rpm 1400 --depth 0.2 --seconds 0.25 --rate 8000 --out FILE --seed 2",
            file);
        QVERIFY(contents(file) != first);
    }

    void aFailureHasItsExitCodeAndLeavesNoFile_data() {
        QTest::addColumn<int>("exitCode");
        QTest::newRow("simulate absent.toml --rpm 900 --depth 1 --seconds 1 --out FILE") << 1;
        QTest::newRow("simulate milling-demo --rpm 900 --depth 0 --seconds 1 --out FILE") << 2;
        QTest::newRow("simulate milling-demo --rpm 900 --depth 1 --seconds 0 --out FILE") << 2;
        QTest::newRow("simulate milling-demo --depth 1 --seconds 1 --out FILE") << 2;
        QTest::newRow("monitor --source file:FILE") << 1;
        QTest::newRow("monitor --source file:absent.wav --features FILE") << 1;
        QTest::newRow("monitor --source FILE") << 2;
        QTest::newRow("monitor --source sim:milling-demo?rpm=900&depth=1 --channels Fq") << 2;
        QTest::newRow("monitor --source sim:milling-demo?rpm=900&depth=1 --seconds 0") << 2;
    }
    void aFailureHasItsExitCodeAndLeavesNoFile() {
        QFETCH(int, exitCode);
        const QString file = folder_.filePath(u"never.wav"_s);
        const test::CliResult result = cli(QTest::currentDataTag(), file);
        QCOMPARE(result.exitCode, exitCode);
        QVERIFY(!result.errors.isEmpty());
        QVERIFY(!QFile::exists(file));
    }

    void monitorAdvisesFromTheSpeedAndTeethOfTheSource() {
        const auto result = cli("monitor --source sim:milling-demo?rpm=6000&depth=1.3&speed=0 --seconds 2");
        QCOMPARE(result.exitCode, 0);
        QCOMPARE(events(result, u"state"_s).constLast()[u"state"].toString(), u"chatter"_s);
        const QJsonObject advice = events(result, u"advice"_s).value(0);
        QCOMPARE(advice[u"speeds_rpm"][0].toDouble(), 60 * advice[u"chatter_hz"].toDouble(-1) / (2 * 4));
        const QJsonObject summary = result.jsonLines().constLast();
        QCOMPARE(summary[u"event"].toString(), u"summary"_s);
        QCOMPARE(summary[u"samples"].toInt(), 2 * 25'600);
        QCOMPARE(summary[u"lost_samples"].toInt(-1), 0);
    }

    void monitorAdvisesOnceWhileTheToneWanders() {
        // Four teeth at 3000 rpm from 0.5 s on. From 2 s on, a tone sweeps between 1090 and 1130 Hz.
        QByteArray text = "Time (s),Accel (g)\n";
        std::mt19937 random(1);
        std::normal_distribution noise(0.0, 0.02);
        for (int index = 0; index < 8 * 8000; ++index) {
            const double time = index / 8000.0;
            const double turn = 2.0 * std::numbers::pi * time;
            double value = noise(random) +
                           (time > 2.0 ? 4.0 * std::sin(1110.0 * turn + 80.0 * std::sin(turn / 4.0)) : 0.0);
            for (int harmonic = 1; harmonic <= 6 && time > 0.5; ++harmonic) {
                value += std::sin(turn * 200.0 * harmonic + harmonic) / harmonic;
            }
            text += QByteArray::number(time, 'f', 6) + ',' + QByteArray::number(value) + '\n';
        }
        QFile file(folder_.filePath(u"wandering.csv"_s));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write(text) == text.size() && file.flush());
        const auto result = cli("monitor --source file:FILE?speed=0 --rpm 3000 --teeth 4", file.fileName());
        const QList<QJsonObject> advice = events(result, u"advice"_s);
        QCOMPARE(advice.size(), 1);
        QCOMPARE(advice[0][u"advice_code"].toString(), u"change-speed"_s);
    }

    void aStateThatIsUnknownHasTheCodeOfItsReason() {
        const auto result =
            cli("monitor --source sim:milling-demo?rpm=6000&depth=1.3&speed=0 --seconds 2 --method band-rms");
        QCOMPARE(events(result, u"state"_s).constLast()[u"reason_code"].toString(), u"needs-threshold"_s);
    }

    void monitorOfAReplayAgreesWithDetect() {
        const QString file = folder_.filePath(u"chatter.wav"_s);
        cli("simulate milling-demo --rpm 6000 --depth 1.3 --seconds 2 --out FILE", file);
        const QJsonObject detected =
            cli("detect FILE --rpm 6000 --teeth 4 --json --features FILE.detect.csv", file)
                .jsonLines()
                .value(0);
        const QJsonObject watched =
            events(cli("monitor --source file:FILE?speed=0 --rpm 6000 --teeth 4 --features FILE.monitor.csv",
                       file),
                   u"summary"_s)
                .value(0);
        QCOMPARE(detected[u"episodes"].toArray().size(), 1);
        QCOMPARE(watched[u"episodes"], detected[u"episodes"]);
        const QByteArray rows = contents(file + u".detect.csv"_s);
        QVERIFY(rows.contains(",chatter,"));
        QCOMPARE(contents(file + u".monitor.csv"_s), rows);
    }

    void aSetupGivenAsARecordingIsCalledASetup() {
        QFile setup(folder_.filePath(u"cut.toml"_s));
        QVERIFY(setup.open(QFile::WriteOnly) && setup.write("[tool]\nteeth = 4\n") > 0 && setup.flush());
        const test::CliResult result = cli("detect FILE", setup.fileName());
        QCOMPARE(result.exitCode, 1);
        QVERIFY(result.errors.contains("this is a setup"));
    }

    void aSetupRanksTheAdviceOfDetectAndMonitorAlike() {
        const QString file = folder_.filePath(u"ranked.wav"_s);
        QCOMPARE(cli("simulate milling-demo --rpm 6000 --depth 1.25 --seconds 2 --out FILE", file).exitCode,
                 0);
        const QJsonObject found =
            cli("detect FILE --rpm 6000 --setup milling-demo --depth 1.25 --json", file).jsonLines().at(0);
        const QJsonArray depths = found[u"safe_depths_mm"].toArray();
        QCOMPARE(depths.size(), found[u"speeds_rpm"].toArray().size());
        QVERIFY(depths.at(0).toDouble() > depths.at(1).toDouble() && found[u"setup_note"].isNull());

        // The simulation knows nothing of the chart.
        const QByteArray safeCut = "monitor --source sim:milling-demo?speed=0&seconds=3&rpm=" +
                                   QByteArray::number(found[u"speeds_rpm"][0].toDouble()) +
                                   "&depth=" + QByteArray::number(depths.at(0).toDouble());
        QCOMPARE(events(cli(safeCut.constData()), u"summary"_s).at(0)[u"verdict"].toString(), u"stable"_s);

        const test::CliResult live =
            cli("monitor --source file:FILE?speed=0 --rpm 6000 --setup milling-demo --depth 1.25", file);
        QCOMPARE(events(live, u"summary"_s).at(0)[u"safe_depths_mm"].toArray(), depths);
        QVERIFY(events(live, u"advice"_s).at(0)[u"safe_depths_mm"][0].isDouble());
        QCOMPARE(cli("detect FILE --depth 1", file).exitCode, 2);
    }

    void thePassingOfGritsIsNoChatter() {
        const test::CliResult result =
            cli("monitor --source sim:grit-50-deep-up?rpm=1000&depth=2&speed=0&seconds=3");
        QCOMPARE(events(result, u"summary"_s).at(0)[u"verdict"].toString(), u"stable"_s);
    }

    void monitorNeverWritesFeaturesOverItsRecording() {
        const QString file = folder_.filePath(u"precious.wav"_s);
        QCOMPARE(cli("simulate milling-demo --rpm 6000 --depth 1 --seconds 0.1 --out FILE", file).exitCode,
                 0);
        const QByteArray before = contents(file);
        QCOMPARE(cli("monitor --source file:FILE?speed=0 --features FILE", file).exitCode, 2);
        QVERIFY(contents(file) == before);
    }

    void anInterruptEndsMonitorWithItsSummary_data() {
        QTest::addColumn<int>("number");
        QTest::newRow("Ctrl-C") << SIGINT;
        QTest::newRow("the terminal closes") << SIGHUP;
    }
    void anInterruptEndsMonitorWithItsSummary() {
        QFETCH(int, number);
        std::signal(SIGHUP, SIG_DFL); // in case the tests run under nohup
        QProcess monitor;
        monitor.start(QString::fromStdString(test::programPath("chatterscope-cli").string()),
                      {u"monitor"_s, u"--source"_s, u"sim:milling-demo?rpm=6000&depth=0.5"_s});
        QVERIFY(monitor.waitForReadyRead());
        kill(static_cast<pid_t>(monitor.processId()), number);
        QVERIFY(monitor.waitForFinished());
        QCOMPARE(monitor.exitStatus(), QProcess::NormalExit);
        QCOMPARE(monitor.exitCode(), 0);
        QVERIFY(monitor.readAll().trimmed().split('\n').constLast().contains("\"summary\""));
    }

    void autoRestoresTheOverridesOnlyOutOfTheCut() {
        const test::CliResult inAir =
            cli("monitor --auto --source sim:milling-demo?rpm=6000&depth=1.25&cut=4&seconds=6&speed=3");
        const QList<QJsonObject> commands = events(inAir, u"command"_s);
        QCOMPARE(commands.size(), 2);
        QCOMPARE(commands[0][u"feed_percent"], commands[0][u"spindle_percent"]);
        QVERIFY(std::abs(commands[0][u"spindle_percent"].toDouble() - 100.0) <= 20.0);
        QCOMPARE(commands[1][u"spindle_percent"].toDouble(), 100.0);
        QCOMPARE(events(inAir, u"control"_s).last()[u"kind"].toString(), u"restored"_s);

        const test::CliResult inCut =
            cli("monitor --auto --source sim:milling-demo?rpm=6000&depth=1.25&seconds=3&speed=3");
        QCOMPARE(events(inCut, u"command"_s).size(), 1);
        QCOMPARE(events(inCut, u"control"_s).last()[u"kind"].toString(), u"left-as-is"_s);
        QCOMPARE(cli("monitor --auto --source file:cut.wav").exitCode, 2);
    }
};

CHATTER_TEST(SimulateMonitorTest)
#include "simulate_monitor_test.moc"
