// The scan and BLE through Qt Bluetooth, against a stand-in for BlueZ on a private bus.
#include "devices/open_source.h"
#include "devices/transports/qt_bluetooth.h"
#include "listener.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

#include <algorithm>

using namespace chatter;
using namespace std::chrono_literals;
using namespace Qt::StringLiterals;

class BluetoothTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QProcess bus_;
    QProcess bluez_;

private Q_SLOTS:
    void initTestCase() {
        constexpr int patience = 60'000;
        const QString python = u"/usr/bin/python3"_s; // the one that has the system's modules
        if (QStandardPaths::findExecutable(u"dbus-daemon"_s).isEmpty() ||
            QProcess::execute(python, {u"-c"_s, u"import dbus, gi"_s}) != 0) {
            QSKIP("D-Bus, or Python's modules for it, are not installed.");
        }
        const QString address = u"unix:path="_s + folder_.filePath(u"bus"_s);
        qputenv("DBUS_SYSTEM_BUS_ADDRESS", address.toLocal8Bit());
        bus_.start(u"dbus-daemon"_s,
                   {u"--session"_s, u"--nofork"_s, u"--print-address"_s, u"--address="_s + address});
        QVERIFY(bus_.waitForReadyRead(patience));
        bluez_.setProcessChannelMode(QProcess::ForwardedErrorChannel);
        bluez_.start(
            python,
            {QString::fromStdString(test::sourcePath("tests/devices/bluez_stand_in.py").string()), address});
        QVERIFY(bluez_.waitForReadyRead(patience));
    }

    void cleanupTestCase() {
        for (QProcess* process : {&bluez_, &bus_}) {
            process->kill();
            process->waitForFinished();
        }
    }

    void aScanFindsBothKinds() {
        const FoundKind found = findBluetoothDevices(2s, {});
        QCOMPARE(found.missing, std::string());
        std::vector<std::string> listed;
        for (const FoundSource& source : found.sources) {
            listed.push_back(source.label + " " + source.address);
        }
        std::ranges::sort(listed);
        QCOMPARE(listed, (std::vector<std::string>{"HC-05 bluetooth:00:00:5E:00:53:01",
                                                   "Spindle bluetooth:00:00:5E:00:53:02?link=ble"}));
    }

    void aBleSensorTakesItsRateSendsEverySampleAndIsFoundAgain() {
        test::Listener sensor{openSource("bluetooth:00:00:5E:00:53:02?link=ble&rate=101")};
        QCOMPARE(sensor.source->info().stream.rateHz, 101.0);
        std::vector<double> values;
        QVERIFY(sensor.readUntil([&] {
            for (const Block& block : std::exchange(sensor.blocks, {})) {
                values.insert(values.end(), block.channel(0).begin(), block.channel(0).end());
            }
            return !std::ranges::is_sorted(values);
        }));
        const auto restart = std::ranges::is_sorted_until(values);
        QCOMPARE(*(restart - 1), 299.0);
        QCOMPARE(static_cast<double>(restart - values.begin()), 300.0 - values.front());
        QVERIFY2(sensor.warnings.join(u' ').contains(u"No signal"), qPrintable(sensor.warnings.join(u' ')));
    }
};

CHATTER_TEST(BluetoothTest)
#include "bluetooth_test.moc"
