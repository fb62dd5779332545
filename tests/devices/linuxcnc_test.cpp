// Against LinuxCNC itself. The program runs itself again inside the namespaces of with_simulator.sh.
#include "devices/machines/line_link.h"
#include "devices/open_machine.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QProcess>
#include <QTest>

#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr int cannotRunHere = 77;
constexpr int patienceMs = 40'000; // only a failure takes this long
const std::string address = "linuxcnc:127.0.0.1";
const std::string folder = qgetenv("CHATTER_MILL_FOLDER").toStdString();

/// Plays the operator. linuxcncrsh may crash when two clients talk at once, so no Machine is open meanwhile.
bool operate(std::vector<std::string> commands) {
    LineLink link(Address("tcp:127.0.0.1:5007"), {});
    link.stream().write("hello EMC operator 1.0\r\n");
    commands.insert(commands.begin(), {"verbose on", "enable EMCTOO"});
    const auto deadline = LineLink::Clock::now() + std::chrono::milliseconds(patienceMs);
    link.next(deadline);
    return std::ranges::all_of(commands, [&](const std::string& command) {
        link.stream().write("set " + command + "\r\n");
        link.next(deadline); // the echo
        return link.next(deadline).value_or("").ends_with(" ACK");
    });
}

QByteArray hal(const QStringList& arguments) {
    QProcess process;
    process.start(u"halcmd"_s, arguments);
    process.waitForFinished(patienceMs);
    return process.readAllStandardOutput().trimmed();
}

/// What the spindle's drive is told, read past linuxcncrsh and the adapter.
int driveRpm() {
    QTest::qWait(100);
    return qRound(hal({u"getp"_s, u"spindle.0.speed-out"_s}).toDouble());
}

bool run(const std::string& program) {
    static int count = 0;
    const std::string path = folder + "/" + std::to_string(++count) + ".ngc";
    std::ofstream(path) << "G21 G90 G94 G97 M48\n" << program << "\nM2\n";
    return operate({"mode auto", "open " + path, "run"});
}

} // namespace

class LinuxCncTest : public QObject {
    Q_OBJECT

public:
    explicit LinuxCncTest(QByteArray hindrance) : hindrance_(std::move(hindrance)) {}

private Q_SLOTS:
    void initTestCase() {
        if (!hindrance_.isEmpty()) {
            QSKIP(hindrance_.constData());
        }
        // The overrides are refused while the machine is off, as it is at first.
        auto machine = openMachine(address);
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patienceMs);
        QVERIFY(machine->state().spindleOn == false && machine->state().programRunning == false);
        machine->setOverrides(1.1, {});
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().problem.find("switched on") != std::string::npos,
                                 patienceMs);
        machine.reset();
        QVERIFY(operate({"set_wait done", "estop off", "machine on", "set_wait received"}));
    }

    void cleanup() {
        QVERIFY(operate(
            {"set_wait done", "abort", "spindle_override 0 100", "feed_override 100", "set_wait received"}));
        QTRY_COMPARE_WITH_TIMEOUT(driveRpm(), 0, patienceMs);
    }

    void monitorEndsChatterAndRestoresTheOverrides() {
        // A probing move is a feed that lasts until the test ends it.
        QVERIFY(run("M3 S6000\nG38.3 X19000 F2400"));
        QTRY_COMPARE_WITH_TIMEOUT(driveRpm(), 6000, patienceMs);
        QProcess monitor;
        monitor.start(QString::fromStdString(test::programPath("chatterscope-cli").string()),
                      {u"monitor"_s, u"--source"_s, u"sim:milling-demo?rpm=6000&depth=1.25&air=1&entry=1.5"_s,
                       u"--machine"_s, QString::fromStdString(address), u"--auto"_s, u"--follow-program"_s,
                       u"--max-rpm=8000"_s});
        test::CliResult printed;
        const auto sinceLastCommand = [&] {
            printed.output += monitor.readAllStandardOutput();
            const qsizetype start = printed.output.lastIndexOf("\"sent\"");
            return start < 0 ? QByteArray() : printed.output.mid(start);
        };
        QTRY_VERIFY2_WITH_TIMEOUT(sinceLastCommand().contains("\"read-back\"") &&
                                      sinceLastCommand().contains("\"stable\""),
                                  printed.output.constData(), patienceMs);
        const int changedRpm = driveRpm();
        QVERIFY(changedRpm != 6000 && changedRpm >= 4800 && changedRpm <= 7200);

        hal({u"setp"_s, u"motion.probe-input"_s, u"1"_s});
        QTRY_VERIFY2_WITH_TIMEOUT(sinceLastCommand().contains("\"restored\""), printed.output.constData(),
                                  patienceMs);
        hal({u"setp"_s, u"motion.probe-input"_s, u"0"_s});
        monitor.terminate();
        QVERIFY(monitor.waitForFinished(patienceMs));
        QVERIFY2(monitor.exitCode() == 0, monitor.readAllStandardError().constData());

        double readBack = 0.0;
        for (const QJsonObject& line : printed.jsonLines()) {
            const double spindle = line[u"spindle_percent"].toDouble();
            if (line[u"event"] == u"command"_s) {
                QVERIFY(spindle >= 80.0 && spindle <= 120.0);
                QVERIFY(line[u"feed_percent"].toDouble() <= spindle);
            }
            readBack = line[u"kind"] == u"read-back"_s ? spindle : readBack;
        }
        QCOMPARE(changedRpm, qRound(60.0 * readBack));
        QVERIFY(run("M3 S6000\nG1 X19000 F2400"));
        QTRY_COMPARE_WITH_TIMEOUT(driveRpm(), 6000, patienceMs);
        const auto machine = openMachine(address);
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().feed == 0.04, patienceMs);
    }

    void atTheSpindlesCeilingNoFeedRises_data() {
        QTest::addColumn<QString>("parameters");
        QTest::newRow("with hal") << u"?hal=5006"_s;
        // The recording is at the ceiling's speed, whatever the override.
        QTest::newRow("by the signal") << u""_s;
    }

    void atTheSpindlesCeilingNoFeedRises() {
        QFETCH(const QString, parameters);
        const QString cut = QString::fromStdString(folder + "/ceiling.wav");
        QCOMPARE(test::runCli(u"simulate milling-demo --rpm 8000 --depth 2.5 --seconds 40 --out"_s.split(u' ')
                              << cut)
                     .exitCode,
                 0);
        QVERIFY(run("M3 S8000\nG1 X19000 F2400"));
        QTRY_COMPARE_WITH_TIMEOUT(driveRpm(), 8000, patienceMs);
        QProcess monitor;
        monitor.start(
            QString::fromStdString(test::programPath("chatterscope-cli").string()),
            u"monitor --source file:%1?speed=1 --teeth 4 --cutting --auto --min-rpm 8000 --max-rpm 12000 --machine %2%3"_s
                .arg(cut, QString::fromStdString(address), parameters)
                .split(u' '));
        test::CliResult printed;
        QTRY_VERIFY2_WITH_TIMEOUT(
            (printed.output += monitor.readAllStandardOutput()).contains(R"("restored")"),
            printed.output.constData(), patienceMs);
        monitor.terminate();
        QVERIFY(monitor.waitForFinished(patienceMs));
        QVERIFY2(printed.output.contains("the speed did not follow"), printed.output.constData());
        for (const QJsonObject& line : printed.jsonLines()) {
            QCOMPARE(line[u"feed_percent"].toDouble(100.0), 100.0);
        }
    }

    void halShowsThatM49VoidsAnOverride() {
        QVERIFY(run("G20 M49\nM3 S5000\nG1 X700 F60"));
        const auto machine = openMachine(address + "?hal=5006");
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().speedRpm == 5000.0 && machine->state().feed > 0.0,
                                 patienceMs);
        QTRY_COMPARE_WITH_TIMEOUT(machine->state().feed.value_or(0.0), 0.0254, patienceMs);
        machine->setOverrides(1.1, {});
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().problem.find("M49") != std::string::npos, patienceMs);
        QCOMPARE(machine->state().speedRpm.value(), 5000.0);
    }

    void theToolInTheSpindleIsToldAndNotTheOnePrepared() {
        for (const auto& [program, tool] : {std::pair{"T12", 0}, {"T12 M6", 12}, {"T0 M6", 0}}) {
            QVERIFY(run(program + std::string("\nM3 S700\nG1 X19000 F60")));
            QTRY_COMPARE_WITH_TIMEOUT(driveRpm(), 700, patienceMs);
            QCOMPARE(hal({u"getp"_s, u"iocontrol.0.tool-number"_s}).toInt(), tool);
            auto machine = openMachine(address);
            QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patienceMs);
            QVERIFY(machine->state().toolNumber == (tool == 0 ? std::nullopt : std::optional(tool)));
            machine.reset();
            cleanup();
        }
    }

    void aThreadAfterARapidIsTold() {
        QVERIFY(run("M3 S600\nG91 G0 X1\nG33 X9000 K1"));
        QTRY_COMPARE_WITH_TIMEOUT(hal({u"getp"_s, u"motion.program-line"_s}), "4"_ba, patienceMs);
        const auto machine = openMachine(address);
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patienceMs);
        QVERIFY(machine->state().synchronised);
    }

private:
    QByteArray hindrance_;
};

static int runInSimulator(int argc, char** argv) {
    QByteArray hindrance;
    // Anywhere else, a real machine might answer on that port.
    if (folder.empty() || !std::filesystem::exists(folder + "/bench.ini")) {
        QProcess script;
        script.setProcessChannelMode(QProcess::MergedChannels);
        script.start(
            QString::fromStdString(test::sourcePath("tests/devices/linuxcnc/with_simulator.sh").string()),
            QStringList(QCoreApplication::applicationFilePath()) + QCoreApplication::arguments());
        const bool ended =
            script.waitForFinished(10 * patienceMs) && script.exitStatus() == QProcess::NormalExit;
        hindrance = script.readAll();
        if (!ended || script.exitCode() != cannotRunHere) {
            std::fputs(hindrance.constData(), stdout);
            return ended ? script.exitCode() : 1;
        }
    }
    LinuxCncTest test(hindrance);
    return QTest::qExec(&test, argc, argv);
}

[[maybe_unused]] static const bool added = test::addTest(__FILE__, runInSimulator);

#include "linuxcnc_test.moc"
