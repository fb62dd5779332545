#include "core/base/error.h"
#include "devices/machines/grbl_report.h"
#include "devices/machines/linuxcnc_replies.h"
#include "devices/machines/mtconnect_documents.h"
#include "devices/open_machine.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/stand_in_controls.h"
#include "tests/support/test_table.h"

#include <QElapsedTimer>
#include <QProcess>
#include <QRegularExpression>
#include <QTest>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

constexpr int patience = 60'000;

const std::string noise = std::string("\xff\0\x80<Run|FS:\r\n", 13) + std::string(3000, 'x') + "\r\n";

bool tells(const Machine& machine, std::string_view words) {
    return machine.state().problem.find(words) != std::string::npos;
}

template <typename Call>
std::string errorOf(Call call) {
    try {
        call();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

MachineState linuxCncWith(const std::string& codes, const std::optional<std::string>& pin = {}) {
    return linuxCncState({codes, "RUNNING", "0 FORWARD", "0 110", "50", pin});
}

std::string item(const std::string& id, const std::string& type, const std::string& more = {}) {
    return "<DataItem id='" + id + "' type='" + type + "' " + more + "/>";
}

std::string component(const std::string& tag, const std::string& name, const std::string& items) {
    return "<" + tag + " id='x' name='" + name + "'><DataItems>" + items + "</DataItems></" + tag + ">";
}

std::string probeOf(const std::string& components, const std::string& others = {}) {
    return "<?xml version='1.0'?><MTConnectDevices xmlns='urn:mtconnect.org:MTConnectDevices:2.0'><Devices>" +
           component("Agent", "agent", item("up", "AVAILABILITY")) + "<Device name='mill'><Components>" +
           components + "</Components></Device>" + others + "</Devices></MTConnectDevices>";
}

std::string currentOf(const std::map<std::string, std::string>& values, const std::string& instance = "1") {
    std::string xml = "<MTConnectStreams><Header instanceId='" + instance + "'/><Streams>";
    for (const auto& [id, value] : values) {
        xml += "<Value dataItemId='" + id + "'>" + value + "</Value>";
    }
    return xml + "</Streams></MTConnectStreams>";
}

const std::string millProbe = probeOf(
    component("Rotary", "C",
              item("set", "ROTARY_VELOCITY", "subType='PROGRAMMED'") +
                  item("rpm", "ROTARY_VELOCITY", "subType='ACTUAL'") +
                  item("sovr", "ROTARY_VELOCITY_OVERRIDE")) +
    component("Path", "path",
              item("rapid", "PATH_FEEDRATE_OVERRIDE", "subType='RAPID'") +
                  item("fovr", "PATH_FEEDRATE_OVERRIDE", "subType='PROGRAMMED'") +
                  item("feed", "PATH_FEEDRATE", "units='MILLIMETER/SECOND'") + item("run", "EXECUTION")));

MachineState mtState(const std::string& probe, const std::map<std::string, std::string>& values,
                     const std::optional<std::string>& spindle = {}) {
    return mtConnectState(parseMtProbe(probe, spindle), parseMtCurrent(currentOf(values)));
}

} // namespace

class MachineTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void wrongAddressesAreRefusedWithoutShowingPasswords() {
        QVERIFY(!openMachine("sim:"));
        for (const char* address :
             {"", "fanuc:mill", "linuxcnc:", "linuxcnc:127.0.0.1:0?password=secret",
              "linuxcnd:x?password=secret", "linuxcnc:?enable=secret&enable=secret",
              "linuxcnc:?password=secret=", "grbl:", "grbl:file:x", "grbl:tcp::1", "grbl:serial:?buad=1",
              "mtconnect:https://", "mtconnect:http://me:secret@"}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, openMachine(address));
            QVERIFY2(errorOf([&] { openMachine(address); }).find("secret") == std::string::npos, address);
        }
        const LoopbackServer server;
        QVERIFY_THROWS_EXCEPTION(UsageError,
                                 openMachine("linuxcnc:" + server.hostAndPort() + "?enable=a\nset run"));
    }

    void linuxCncCodesGiveSpeedAndFeed() {
        QCOMPARE(linuxCncWith("G1 G21 G94 G97 F600 S8000").speedRpm.value(), 8800.0);
        QCOMPARE(linuxCncWith("G1 G21 G94 G97 F600 S8000").feed.value(), 0.005);
        QCOMPARE(linuxCncWith("G1 G20 G94 G97 F60 S8000").feed.value(), 0.0127);
        QVERIFY(!linuxCncWith("G1 G21 G95 G97 F0 S8000").feed);
        QVERIFY(!linuxCncWith("G1 G21 G94 G96 F600 S200").speedRpm);
        QCOMPARE(linuxCncWith("G1 G21 G94 G96 F600 S200", "1273").speedRpm.value(), 1273.0);
        for (const std::string code : {"G0", "G33", "G33.1", "G74", "G76", "G84"}) {
            QVERIFY(linuxCncWith(code + " F0 S500").synchronised);
        }
        QVERIFY(!linuxCncWith("G3 F0 S500").synchronised);
        const MachineState ended = linuxCncState({"G1 F0 S9000", "IDLE", "0 OFF", "0 95", "100"});
        QVERIFY(!ended.speedRpm && ended.spindleOn == false && ended.programRunning == false);
        QVERIFY_THROWS_EXCEPTION(Error, linuxCncWith("G1 F600 Snan"));
    }

    void linuxCncGetsOnlyQueriesAndOverrides() {
        StandIn<LinuxCnc> control;
        control.garbage.set(noise);
        auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        QCOMPARE(machine->state().speedRpm.value(), 8000.0);
        QVERIFY(control.received.get().find("enable") == std::string::npos);

        machine->setOverrides(0.976, 0.9);
        QTRY_VERIFY(!machine->state().sending);
        QCOMPARE(machine->state().speedRpm.value(), 7840.0);
        QCOMPARE(machine->state().feed.value(), 0.009);
        QVERIFY(control.received.get().find("set feed") < control.received.get().find("set spindle"));
        for (const double wrong : {0.0, -1.0, 1e300, std::nan("")}) {
            machine->setOverrides(wrong, 1.0);
            QVERIFY(!machine->state().sending && tells(*machine, "range"));
        }
        machine->setOverrides(1.0, {});
        machine.reset();
        QCOMPARE(control.spindle.load(), 100);

        const QRegularExpression allowed(
            u"^(hello EMC ChatterScope 1.0|set (echo off|verbose on|enable EMCTOO|spindle_override 0 "
            u"(98|100)|"
            "feed_override 90)|get (wait_mode|set_wait|program_codes|program_status|spindle 0|"
            "spindle_override 0|feed_override|tool))$"_s);
        for (const QString& line :
             QString::fromStdString(control.received.get()).trimmed().split(u"\r\n"_s)) {
            QVERIFY2(allowed.match(line).hasMatch(), qPrintable(line));
        }
    }

    void linuxCncTellsItsToolAndAnOddReplyKeepsTheLink() {
        StandIn<LinuxCnc> control;
        const auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        for (const char* none : {"TOOL 0", "TOOL -1", "TOOL 2.5", "TOOL x", "TOOL 1e300", "GET TOOL NAK"}) {
            control.toolReply.set("TOOL 12");
            QTRY_VERIFY(machine->state().toolNumber == 12);
            control.toolReply.set(none);
            QTRY_VERIFY2(machine->state().linked && !machine->state().toolNumber, none);
        }
        control.toolReply.set("what?");
        control.feed = 90;
        QTRY_COMPARE(machine->state().feedOverride, 0.9);
        QVERIFY(!QTest::qWaitFor([&] { return !machine->state().linked; }, 1500));
        control.toolReply.set("TOOL 3");
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().toolNumber == 3, patience);
        QCOMPARE(control.connections.load(), 1);
    }

    void grblHalsToolHoldsUntilItIsToldAnewOrReset() {
        StandIn<Grbl> control;
        const auto machine = openMachine("grbl:tcp:" + control.end.hostAndPort());
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patience);
        QVERIFY(!machine->state().toolNumber);
        const auto tellOnce = [&](const std::string& field, std::optional<int> tool) {
            control.status.set("Run|MPos:1.000,2.000,3.000|" + field);
            QTRY_VERIFY(machine->state().toolNumber == tool);
            control.status.set("Idle|MPos:1.000,2.000,3.000");
            QTRY_VERIFY(machine->state().programRunning == false);
            QVERIFY(machine->state().toolNumber == tool);
        };
        tellOnce("T:4|TLR:1", 4);
        tellOnce("T:0", std::nullopt);
        tellOnce("T:17", 17);
        control.resetting = true;
        QTRY_VERIFY(machine->state().linked && !machine->state().toolNumber);
    }

    void mtConnectTellsTheToolOfThePathThatCuts() {
        const auto path = [](const std::string& name) {
            return component("Path", name,
                             item(name + "id", "TOOL_ID") + item(name, "TOOL_NUMBER") +
                                 item(name + "run", "EXECUTION"));
        };
        const std::string probe =
            probeOf(component("Rotary", "C", item("rpm", "ROTARY_VELOCITY")) + path("a") + path("b"));
        const auto tool = [&](std::map<std::string, std::string> values) {
            values["rpm"] = "900";
            return mtState(probe, values).toolNumber.value_or(-1);
        };
        QCOMPARE(tool({}), -1);
        QCOMPARE(tool({{"a", "7"}, {"aid", "9"}}), 7);
        QCOMPARE(tool({{"a", "UNAVAILABLE"}, {"aid", "0009"}}), 9);
        QCOMPARE(tool({{"a", "0"}, {"aid", "9"}}), -1);
        QCOMPARE(tool({{"aid", "EM-12"}}), -1);
        QCOMPARE(tool({{"a", "0"}, {"b", "5"}}), 5);
        QCOMPARE(tool({{"a", "7"}, {"b", "5"}}), -1);
        QCOMPARE(tool({{"a", "7"}, {"b", "5"}, {"arun", "READY"}, {"brun", "ACTIVE"}}), 5);
        QCOMPARE(tool({{"a", "7"}, {"b", "5"}, {"arun", "ACTIVE"}, {"brun", "ACTIVE"}}), -1);
        QCOMPARE(tool({{"a", "UNAVAILABLE"}, {"b", "5"}, {"arun", "ACTIVE"}}), -1);
        QVERIFY(!mtState(probe, {{"a", "7"}}).linked);
        QVERIFY(mtItemsPath().find("TOOL_NUMBER") != std::string::npos);
    }

    void linuxCncTellsWhyAnOverrideFailed() {
        StandIn<LinuxCnc> control;
        const auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        const auto failsWith = [&](std::string_view words) {
            machine->setOverrides(1.1, {});
            return QTest::qWaitFor([&] { return !machine->state().sending; }) && tells(*machine, words) &&
                   machine->state().linked && control.spindle == 100;
        };
        control.switchedOn = false;
        QVERIFY(failsWith("refused the override"));
        control.switchedOn = true;
        control.ignoring = true;
        QVERIFY(failsWith("ignored"));
        control.ignoring = false;
        control.waiting.set("DONE");
        QVERIFY(failsWith("set_wait done"));
        control.waiting.set("RECEIVED");
        control.codes.set("G33 F0 S500");
        QTRY_VERIFY(machine->state().synchronised);
        QVERIFY(failsWith("threading"));
    }

    void anOlderLinuxCncIsOnlyRead() {
        StandIn<LinuxCnc> control;
        control.version = LinuxCnc::Version::Old;
        const auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        machine->setOverrides(0.9, 0.9);
        QTRY_VERIFY(tells(*machine, "only to LinuxCNC 2.9"));
        QVERIFY(control.received.get().find("_override 90") == std::string::npos);
        QVERIFY(control.received.get().find("set spindle") == std::string::npos);
    }

    void linuxCnc210TakesThePercentageFirstAndNoMoreThanFull() {
        StandIn<LinuxCnc> control;
        control.version = LinuxCnc::Version::New;
        const auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        QCOMPARE(machine->state().highestSpindleOverride.value(), 1.0);
        machine->setOverrides(0.9, 0.8);
        QTRY_VERIFY(!machine->state().sending);
        QVERIFY(control.spindle == 90 && control.feed == 80 && machine->state().speedRpm == 7200.0);
        machine->setOverrides(1.1, {});
        QTRY_VERIFY(tells(*machine, "above 100 %"));
        QVERIFY(machine->state().linked && control.spindle == 90 && control.connections == 1);
    }

    void wrongPasswordsAreToldButNotShown() {
        for (const std::string name : {"password", "enable"}) {
            StandIn<LinuxCnc> control;
            const auto machine =
                openMachine("linuxcnc:" + control.end.hostAndPort() + "?" + name + "=secret");
            QTRY_VERIFY(!tells(*machine, "connecting"));
            machine->setOverrides(1.1, {});
            QTRY_VERIFY(tells(*machine, "?" + name));
            QVERIFY(!tells(*machine, "secret"));
        }
    }

    void aSilentLinkIsToldAndDropsRequests() {
        StandIn<LinuxCnc> control;
        const auto machine = openMachine("linuxcnc:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        control.silent = true;
        machine->setOverrides(1.1, {});
        QTest::qSleep(1100);
        QVERIFY(!machine->state().linked && tells(*machine, "does not answer"));
        machine->setOverrides({}, 1.1);
        control.unplugged = true;
        QTRY_VERIFY(!tells(*machine, "does not answer"));
        control.silent = control.unplugged = false;
        QTRY_VERIFY(machine->state().linked);
        QVERIFY(!machine->state().sending && control.feed == 100);
    }

    void grblReportsAreReadOrRejected() {
        const GrblReport hal =
            parseGrblReport("<Hold:1|WPos:-1.000,0.000|FS:500,8000,7990|Ov:90,25,110>").value();
        QVERIFY(hal.state == "Hold" && hal.speedRpm == 8000.0 && !hal.inches);
        QCOMPARE(hal.overrides->spindle, 1.1);
        QCOMPARE(hal.overrides->feed, 0.9);
        const GrblReport plain = parseGrblReport("<Idle|MPos:0.0000,0.0000,0.0000|F:12.5>").value();
        QVERIFY(plain.feedPerMinute == 12.5 && !plain.speedRpm && !plain.overrides && plain.inches);
        for (const char* line :
             {"", "<>", "ok", "><", "<Run|FS:1>", "<Run|FS:1,x>", "<Run|Ov:1,2>", "<Rnu|F:1>", "<Run|FS:1,2",
              "<Run|FS:1,1e99>", "<Idle,MPos:0.000,0.000,0.000>"}) {
            QVERIFY2(!parseGrblReport(line), line);
        }
    }

    void grblIsSteppedWithoutPassingTheTarget() {
        StandIn<Grbl, PseudoTerminal> control;
        control.garbage.set(noise);
        QElapsedTimer timer;
        timer.start();
        auto machine = openMachine("grbl:serial:" + control.end.path() + "?baud=115200");
        QTRY_VERIFY(machine->state().linked);
        QVERIFY(control.reports > 2); // the first two lack the overrides
        machine->setOverrides(1.16, 0.78);
        QTRY_VERIFY(!machine->state().sending);
        QCOMPARE(machine->state().speedRpm.value(), 9280.0);
        QCOMPARE(machine->state().feed.value(), 0.0078);
        QCOMPARE(control.highestSpindle.load(), 116);
        QVERIFY(control.reports <= 1 + timer.elapsed() / 200);

        machine->setOverrides(1.0, 0.9);
        machine.reset();
        QTRY_VERIFY(control.spindle == 100 && control.feed == 90);
        QCOMPARE(control.received.get().find_first_not_of("?\x91\x92\x93\x94\x99\x9A\x9C"),
                 std::string::npos);
    }

    void grblYieldsToTheOperatorAndToCancel() {
        StandIn<Grbl> control;
        const auto machine = openMachine("grbl:tcp:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        machine->setOverrides(1.99, 1.99);
        QTRY_VERIFY(control.spindle > 100);
        control.spindle -= 50;
        QTRY_VERIFY(!machine->state().sending);
        QVERIFY(tells(*machine, "at the machine") && control.spindle < 100 && control.feed < 199);

        const int before = control.feed;
        machine->setOverrides({}, 0.11);
        QTRY_VERIFY(control.feed < before);
        machine->cancel();
        QTRY_VERIFY(!machine->state().sending);
        QVERIFY(control.feed > 11);

        control.ignoring = true;
        machine->setOverrides(1.0, {});
        QTRY_VERIFY_WITH_TIMEOUT(tells(*machine, "ignored"), patience);
    }

    void overridesThatGoToFluidNcsWebPageAreUnknownAndNotRefused() {
        StandIn<Grbl> control;
        control.webPageOpen = true;
        control.reports = 18;
        const auto machine = openMachine("grbl:tcp:" + control.end.hostAndPort());
        QTRY_VERIFY(machine->state().linked);
        for (const double target : {1.13, 1.0}) {
            machine->setOverrides(target, target);
            QTRY_VERIFY_WITH_TIMEOUT(!machine->state().sending, patience);
            QCOMPARE(machine->state().problem, "");
            QCOMPARE(machine->state().spindleOverride, target);
            QCOMPARE(control.feed / 100.0, target);
        }
        QCOMPARE(control.highestSpindle.load(), 113);
        control.spindle = 90;
        QTRY_VERIFY(machine->state().overridesUnknown);
        QTRY_VERIFY_WITH_TIMEOUT(!machine->state().overridesUnknown, patience);
        QCOMPARE(machine->state().spindleOverride, 0.9);
    }

    void aGrblOnTheNetworkIsConnectedOnceUnlessThatIsHarmless_data() {
        QTest::addColumn<QByteArray>("parameters");
        QTest::addColumn<QByteArray>("says");
        QTest::addColumn<bool>("again");
        QTest::newRow("grblHAL") << ""_ba << ""_ba << false;
        QTest::newRow("asked") << "?reconnect=1"_ba << ""_ba << true;
        QTest::newRow("FluidNC") << ""_ba << "[MSG:INFO: FluidNC v3.7.8]\r\n"_ba << true;
    }

    void aGrblOnTheNetworkIsConnectedOnceUnlessThatIsHarmless() {
        QFETCH(const QByteArray, parameters);
        QFETCH(const QByteArray, says);
        QFETCH(const bool, again);
        StandIn<Grbl> control;
        control.garbage.set(says.toStdString());
        const std::string address = "grbl:tcp:" + control.end.hostAndPort() + parameters.toStdString();
        QVERIFY(!connectionHazard(address).empty() && connectionHazard("grbl:serial:x").empty());
        const auto machine = openMachine(address);
        QTRY_VERIFY(machine->state().linked);
        control.unplugged = true;
        QTRY_VERIFY_WITH_TIMEOUT(!machine->state().linked && !tells(*machine, "does not answer"), patience);
        control.unplugged = false;
        QCOMPARE(machine->state().abandoned, !again);
        QCOMPARE(QTest::qWaitFor([&] { return control.connections > 1; }, again ? patience : 1500), again);
    }

    void aPortThatASenderHoldsIsLeftToIt() {
        StandIn<Grbl, PseudoTerminal> control;
        QProcess sender;
        // As pyserial does: with no lock.
        sender.start(u"sh"_s, {u"-c"_s, uR"(exec 9<"$0"; echo open; exec sleep 600)"_s,
                               QString::fromStdString(control.end.path())});
        QVERIFY(sender.waitForReadyRead(patience));
        const auto machine = openMachine("grbl:serial:" + control.end.path());
        QTRY_VERIFY(tells(*machine, "(process " + std::to_string(sender.processId()) + ")"));
        QCOMPARE(control.received.get(), "");
        sender.kill();
        sender.waitForFinished();
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patience);
    }

    void monitorAtGrblsCeilingRaisesNoFeed() {
        StandIn<Grbl> control;
        control.ceilingRpm = 8000;
        // Its lowest speed leaves it only the way up.
        const QStringList command =
            u"monitor --source sim:milling-demo?rpm=8000&depth=2.5 --auto --min-rpm 8000 --machine grbl:tcp:%1"_s
                .arg(QString::fromStdString(control.end.hostAndPort()))
                .split(u' ');
        const CliResult topless = runCli(command + u"--seconds 1"_s.split(u' '));
        QVERIFY2(topless.exitCode == 1 && topless.errors.contains("highest speed") &&
                     topless.errors.contains("can stop a running job"),
                 topless.errors.constData());

        QProcess monitor;
        monitor.start(QString::fromStdString(programPath("chatterscope-cli").string()),
                      command + u"--max-rpm 12000"_s.split(u' '));
        QByteArray printed;
        QTRY_VERIFY2_WITH_TIMEOUT((printed += monitor.readAllStandardOutput()).contains(R"("restored")"),
                                  printed.constData(), patience);
        monitor.terminate();
        QVERIFY(monitor.waitForFinished(patience) && monitor.exitCode() == 1);
        QVERIFY2(printed.contains("the speed did not follow"), printed.constData());
        QVERIFY(control.highestSpindle > 100 && control.spindle == 100 && control.highestFeed == 100);
    }

    void grblTellsAlarmsResetsAndUnplugging() {
        StandIn<Grbl, PseudoTerminal> control;
        control.status.set("Run|MPos:1.0000,2.0000,3.0000");
        const auto machine = openMachine("grbl:serial:" + control.end.path());
        QTRY_VERIFY(machine->state().linked);
        QCOMPARE(machine->state().feed.value(), 0.254);
        control.resetting = true;
        QVERIFY(QTest::qWaitFor([&] { return !machine->state().linked && tells(*machine, "reset"); }));
        control.status.set("Alarm|MPos:1.000,2.000,3.000");
        QTRY_VERIFY(!machine->state().linked && tells(*machine, "alarm"));
        control.unplugged = true;
        QTRY_VERIFY(!machine->state().linked && !tells(*machine, "alarm"));
        control.status.set("Idle|MPos:1.000,2.000,3.000");
        control.reports = 19;
        control.unplugged = false;
        QTRY_VERIFY(machine->state().linked);
        QVERIFY(machine->state().programRunning == false);
    }

    void mtConnectPrefersWhatIsActual() {
        std::map<std::string, std::string> values{{"set", "8000"},  {"rpm", "8790"}, {"sovr", "110"},
                                                  {"rapid", "25"},  {"fovr", "80"},  {"feed", "12"},
                                                  {"run", "ACTIVE"}};
        const MachineState state = mtState(millProbe, values);
        QVERIFY(state.speedRpm == 8790.0 && state.spindleOn == true && state.programRunning == true);
        QCOMPARE(state.feed.value(), 0.012);
        QCOMPARE(state.feedOverride, 0.8);
        values["rpm"] = "0";
        QVERIFY(!mtState(millProbe, values).speedRpm && mtState(millProbe, values).spindleOn == false);
        values["rpm"] = "UNAVAILABLE";
        QCOMPARE(mtState(millProbe, values).speedRpm.value(), 8800.0);
        values["sovr"] = "UNAVAILABLE";
        values["run"] = "PROGRAM_COMPLETED";
        QVERIFY(!mtState(millProbe, values).speedRpm && mtState(millProbe, values).programRunning == false);
    }

    void mtConnectReadsOlderFormsAndSeveralSpindles() {
        const std::string lathe = probeOf(
            component("Spindle", "S1",
                      item("o1", "SPINDLE_SPEED", "subType='OVERRIDE'") + item("s1", "SPINDLE_SPEED")) +
            component("Spindle", "S2",
                      item("o2", "SPINDLE_SPEED", "units='PERCENT'") + item("s2", "SPINDLE_SPEED")) +
            component("Path", "path", item("f", "PATH_FEEDRATE", "units='PERCENT'")));
        const MachineState second =
            mtState(lathe, {{"o1", "50"}, {"s1", "0"}, {"o2", "90"}, {"s2", "-900"}, {"f", "70"}});
        QVERIFY(second.speedRpm == 900.0 && !second.feed);
        QCOMPARE(second.spindleOverride, 0.9);
        QCOMPARE(second.feedOverride, 0.7);
        QVERIFY(!mtState(lathe, {{"s1", "500"}, {"s2", "900"}}).speedRpm);
        QVERIFY(mtState(lathe, {{"s1", "500"}, {"s2", "900"}}, "S1").speedRpm == 500.0);
        QVERIFY(errorOf([&] { parseMtProbe(lathe, "S3"); }).ends_with("S1, S2"));
        const std::string shop = probeOf(component("Rotary", "C", item("s", "ROTARY_VELOCITY")),
                                         component("Device", "lathe", item("t", "ROTARY_VELOCITY")));
        QVERIFY(errorOf([&] { parseMtProbe(shop, {}); }).find("lathe, mill") != std::string::npos);
        for (const char* xml : {"", "<html/>", "<MTConnectStreams><a>", "<!DOCTYPE a><MTConnectStreams/>"}) {
            QVERIFY_THROWS_EXCEPTION(Error, parseMtCurrent(xml));
        }
    }

    void aSlowAgentStaysLinkedAndIsAskedOnlyForWhatIsNeeded() {
        StandIn<MtAgent> agent;
        agent.probe.set(millProbe);
        agent.current.set(currentOf({{"rpm", "6000"}}));
        agent.delayMs = 600;
        const auto machine = openMachine("mtconnect:http://" + agent.end.hostAndPort() + "/mill");
        QTRY_VERIFY_WITH_TIMEOUT(machine->state().linked, patience);
        QVERIFY(!QTest::qWaitFor([&] { return !machine->state().linked; }, 4000));
        const QByteArray asked =
            QByteArray::fromPercentEncoding(QByteArray::fromStdString(agent.received.get()));
        QVERIFY(asked.contains(R"(/current?path=//DataItem[@type="AVAILABILITY" or )") &&
                !asked.contains("/current "));
        agent.silent = true;
        QTRY_VERIFY_WITH_TIMEOUT(!machine->state().linked, patience);
    }

    void anAgentWithoutXPathIsAskedForAll() {
        StandIn<MtAgent> agent;
        agent.probe.set(millProbe);
        agent.current.set(currentOf({{"rpm", "6000"}}));
        agent.knowsXPath = false;
        const auto machine = openMachine("mtconnect:http://" + agent.end.hostAndPort() + "/mill");
        QTRY_VERIFY(machine->state().speedRpm == 6000.0);
    }

    void mtConnectIsReadOverHttp() {
        StandIn<MtAgent> agent;
        agent.probe.set(millProbe);
        agent.current.set(currentOf({{"rpm", "6000"}}));
        const auto machine = openMachine("mtconnect:http://" + agent.end.hostAndPort() + "/mill/current");
        QTRY_VERIFY(machine->state().speedRpm == 6000.0);
        machine->setOverrides(1.1, {});
        QVERIFY(!machine->info().takesOverrides && tells(*machine, "no overrides"));
        agent.current.set(currentOf({{"rpm", "UNAVAILABLE"}, {"up", "AVAILABLE"}}));
        QTRY_VERIFY(!machine->state().linked && tells(*machine, "UNAVAILABLE"));
        agent.probe.set(probeOf(component("Rotary", "C", item("renamed", "ROTARY_VELOCITY"))));
        agent.current.set(currentOf({{"renamed", "7000"}}, "2"));
        QTRY_VERIFY(machine->state().speedRpm == 7000.0);
        agent.garbage.set(noise);
        QTRY_VERIFY(!machine->state().linked && tells(*machine, "not HTTP"));
        agent.garbage.set("");
        QTRY_VERIFY(machine->state().linked);
        agent.unplugged = true;
        QTRY_VERIFY(!machine->state().linked);
        const QString requests = QString::fromStdString(agent.received.get());
        QCOMPARE(requests.count(u"GET /mill/"_s), requests.count(u"\r\n\r\n"_s));

        StandIn<MtAgent> other;
        const auto absent = openMachine("mtconnect:" + other.end.hostAndPort() + "/lathe");
        QTRY_VERIFY(tells(*absent, "404"));
    }
};

CHATTER_TEST(MachineTest)
#include "machine_test.moc"
