#include "core/base/error.h"
#include "daqmx_stand_in.h"
#include "devices/ni/ni_source.h"
#include "listener.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace std::chrono_literals;
namespace daqmx = test::daqmx;

namespace {

/// When the stand-in took the block's first sample, less the time that its index claims. Needs Dev1/ai0
/// first.
double clockOffset(const Block& block, double rateHz) {
    return 100.0 * block.channel(0).front() - static_cast<double>(block.firstIndex()) / rateHz;
}

/// With the libraries of this folder, and no sound server or Bluetooth service.
test::CliResult runWith(const QString& libraries, const QStringList& arguments) {
    const QTemporaryDir empty;
    return test::runCli(
        arguments,
        {{QStringLiteral("LD_LIBRARY_PATH"), libraries},
         {QStringLiteral("PULSE_SERVER"), u"unix:"_qs + empty.filePath(u"none"_qs)},
         {QStringLiteral("DBUS_SYSTEM_BUS_ADDRESS"), u"unix:path="_qs + empty.filePath(u"none"_qs)}});
}

QJsonObject kindIn(const test::CliResult& result, const QString& scheme) {
    for (const auto kind : result.jsonLines().value(0)[u"kinds"].toArray()) {
        if (kind.toObject()[u"scheme"] == scheme) {
            return kind.toObject();
        }
    }
    return {};
}

const QString standIn = QStringLiteral(DAQMX_STAND_IN_DIR);

} // namespace

class NiTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void init() { daqmx::reset(); }
    void cleanup() { QCOMPARE(daqmx::openTasks(), 0); }

    void eachKindOfChannelComesInItsOwnUnit() {
        test::Listener ni{openSource("ni:Dev1/ai3:1,Dev1/ai0?rate=51200&kind=accelerometer,force,microphone,"
                                     "&sensitivity=100,22.5,47.3,&excitation=,0,,&range=5,5,5,1")};
        QCOMPARE(daqmx::startedChannels(), "Dev1/ai3 accelerometer 2 mA ac\nDev1/ai2 force dc\n"
                                           "Dev1/ai1 microphone 2 mA ac\nDev1/ai0 voltage dc\n");
        QVERIFY(ni.readMore());
        ni.readFor(200ms);
        const std::array units{"g", "N", "Pa", "V"};
        const std::array voltsPerUnit{0.1, 0.0225, 0.0473, 1.0};
        const Block& last = ni.blocks.back();
        for (std::size_t index = 0; index < units.size(); ++index) {
            const Channel& channel = ni.source->info().stream.channels.at(index);
            QCOMPARE(channel.unit, units[index]);
            QCOMPARE(channel.fullScale.value(), 5.0 / voltsPerUnit[index]);
            QCOMPARE(last.channel(index).back() * voltsPerUnit[index], 3.0 - index + last.channel(3).back());
        }
        QVERIFY(ni.gaps.empty());
        QCOMPARE(ni.warnings, QStringList());
    }

    void theRateIsTheOneThatTheDeviceTook() {
        test::Listener ni{openSource("ni:Dev1/ai0?rate=10000")};
        QCOMPARE(ni.source->info().stream.rateHz, 51200.0 / 5);
        QVERIFY(ni.readMore() && ni.readMore());
        QVERIFY(std::abs(clockOffset(ni.blocks.back(), 10240) - clockOffset(ni.blocks.front(), 10240)) <
                1e-9);
        QCOMPARE(ni.warnings.size(), 1);
        QVERIFY(ni.warnings[0].contains(u"10240 Hz"));
    }

    void anOverrunIsAGapAsLongAsWhatWasLost() {
        test::Listener ni{openSource("ni:Dev1/ai0:1?rate=25600")};
        QVERIFY(ni.readMore());
        QTest::qSleep(2300);
        QVERIFY(ni.readMore());
        for (const int code : {-200361, -200010, -200019}) {
            daqmx::breakTask(code);
            QVERIFY(ni.readMore());
        }
        QCOMPARE(ni.gaps.size(), 4U);
        QVERIFY(ni.gaps[0] >= 2.3 * 25600);
        QVERIFY(std::abs(clockOffset(ni.blocks.back(), 25600) - clockOffset(ni.blocks.front(), 25600)) < 0.1);
        QCOMPARE(ni.warnings.size(), 1);
    }

    void anUnpluggedDeviceIsToldOnceAndComesBack() {
        test::Listener ni{openSource("ni:Dev1/ai0?rate=25600")};
        QVERIFY(ni.readMore());
        daqmx::plug(false);
        ni.readFor(700ms);
        daqmx::plug(true);
        QVERIFY(ni.readMore());
        QCOMPARE(ni.warnings.size(), 1);
        QVERIFY2(ni.warnings[0].contains(u"check its cable"), qPrintable(ni.warnings[0]));
        QCOMPARE(ni.gaps.size(), 1U);
        QVERIFY(std::abs(clockOffset(ni.blocks.back(), 25600) - clockOffset(ni.blocks.front(), 25600)) < 0.2);
    }

    void aWrongSetUpIsRefusedInPlainWords_data() {
        QTest::addColumn<bool>("usage");
        QTest::addColumn<QString>("words");
        const auto row = [](const char* address, bool usage, const char* words) {
            QTest::newRow(address) << usage << QString::fromUtf8(words);
        };
        row("ni:Dev2/ai0", false, "ni:Dev2/ai0: there is no such device.*-200220: Unknown device identifier");
        row("ni:Dev1/ai2:4", false, "ni:Dev1/ai4: the device has no such channel");
        row("ni:Dev1/ai0?rate=60000", false, "cannot take this setting.*Property: DAQmx_SampClk_Rate");
        row("ni:Dev1/ai0?range=10", false, "DAQmx_AI_Max");
        row("ni:Dev1/ai0?terminal=rse", false, "DAQmx_AI_TermCfg");
        row("ni:Dev1/ai0?kind=force&sensitivity=2&excitation=4", false, "DAQmx_AI_Excit_Val");
        row("ni:Dev1/ai0?kind=force&sensitivity=2&coupling=DC", false, "DAQmx_AI_Coupling");
        row("ni:Dev1/ai0?terminal=pseudodifferential", false, "another program is using the device");
        row("ni:", true, "name the device and its channels");
        row("ni:Dev1", true, "name the device and its channels");
        row("ni:Dev1/ai0:Dev2/ai1", true, "name the device and its channels");
        row("ni:Dev1/ai0:999999", true, "256 channels at most");
        row("ni:Dev1/ai0:1,Dev1/ai1", true, "Dev1/ai1 is named twice");
        row("ni:Dev1/ai0?rate=0", true, "rate must be");
        row("ni:Dev1/ai0?kind=acelerometer", true, "did you mean accelerometer");
        row("ni:Dev1/ai0?kind=force", true, "needs the sensitivity");
        row("ni:Dev1/ai0?sensitivity=100", true, "measures a voltage");
        row("ni:Dev1/ai0:2?range=1,5", true, "one for each of the 3 channels");
    }

    void aWrongSetUpIsRefusedInPlainWords() {
        QFETCH(bool, usage);
        QFETCH(QString, words);
        if (words.startsWith(u"another")) {
            daqmx::reserve();
        }
        try {
            openSource(QTest::currentDataTag());
            QFAIL("it was opened");
        } catch (const Error& error) {
            QCOMPARE(dynamic_cast<const UsageError*>(&error) != nullptr, usage);
            QVERIFY2(QString::fromUtf8(error.what()).contains(QRegularExpression(words)), error.what());
        }
    }

    void aDriverWithNoDeviceSaysSo() {
        daqmx::plug(false);
        const FoundKind kind = findNiDevices();
        QVERIFY(kind.sources.empty());
        QVERIFY(kind.missing.find("finds no device") != std::string::npos);
    }

    void whatDevicesListsCanBeMonitored() {
        const test::CliResult text = runWith(standIn, {u"devices"_qs});
        QVERIFY2(text.output.contains("  ni:Dev1/ai0:3  Dev1 (NI 9234), 4 channels\n"),
                 text.output.constData());
        QCOMPARE(text.errors, "");
        const test::CliResult listed = runWith(standIn, {u"devices"_qs, u"--json"_qs});
        QCOMPARE(listed.exitCode, 0);
        QVERIFY(kindIn(listed, u"audio"_qs)[u"missing"].toString().contains(u"no microphone"));
        QVERIFY(kindIn(listed, u"ni"_qs)[u"missing"].isNull());
        const QJsonArray sources = kindIn(listed, u"ni"_qs)[u"sources"].toArray();
        QCOMPARE(sources.size(), 1);
        QCOMPARE(sources[0][u"channels"][3].toString(), u"Dev1/ai3");

        const test::CliResult run = runWith(
            standIn, {u"monitor"_qs, u"--source"_qs, sources[0][u"address"].toString(), u"--seconds=0.5"_qs});
        QVERIFY2(run.exitCode == 0, run.errors.constData());
        QCOMPARE(run.jsonLines().constLast()[u"samples"].toInt(), 12800);
        QCOMPARE(run.jsonLines().constLast()[u"lost_samples"].toInt(-1), 0);
    }

    void withoutTheDriverItSaysWhatToInstall() {
        const QTemporaryDir empty;
        if (!kindIn(runWith(empty.path(), {u"devices"_qs, u"--json"_qs}), u"ni"_qs)[u"missing"]
                 .toString()
                 .contains(u"not installed") &&
            QFile::exists(u"/usr/include/NIDAQmx.h"_qs)) {
            QSKIP("This computer has the real NI-DAQmx.");
        }
        const test::CliResult run = runWith(empty.path(), {u"monitor"_qs, u"--source=ni:Dev1/ai0"_qs});
        QCOMPARE(run.exitCode, 1);
        QVERIFY2(run.errors.contains("the NI-DAQmx driver is not installed"), run.errors.constData());
    }
};

CHATTER_TEST(NiTest)
#include "ni_test.moc"
