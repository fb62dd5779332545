#include "core/base/error.h"
#include "devices/sources/stream_source.h"
#include "devices/transports/links.h"
#include "devices/transports/qt_bluetooth.h"
#include "devices/transports/system_ports.h"
#include "tests/support/far_end.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/sensor_frames.h"
#include "tests/support/test_table.h"

#include <QElapsedTimer>
#include <QProcess>
#include <QTest>

#include <asm/termbits.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include <cmath>
#include <fstream>
#include <numbers>
#include <random>
#include <thread>

using namespace chatter;
using namespace chatter::test;
using namespace std::chrono_literals;

namespace {

using Clock = std::chrono::steady_clock;
using Texts = std::vector<std::string>;

std::string countingLines(int first, int count) {
    std::string text;
    for (int index = first; index < first + count; ++index) {
        text += std::to_string(index) + "\r\n";
    }
    return text;
}

/// Sends a piece every hundredth of a second.
void play(FarEnd& device, int pieces, const std::function<std::string(int)>& piece) {
    const Clock::time_point start = Clock::now();
    for (int index = 0; index < pieces; ++index) {
        std::this_thread::sleep_until(start + index * 10ms);
        device.send(piece(index));
    }
}

struct Heard {
    std::vector<double> values; ///< of the first channel
    std::vector<std::int64_t> gaps;
    Texts warnings;
    std::int64_t end = 0;

    /// Gives up after a minute.
    bool until(Source& source, const std::function<bool()>& done) {
        for (const auto limit = Clock::now() + 60s; !done() && Clock::now() < limit;) {
            const Block block = source.read({}).value();
            std::ranges::move(source.takeWarnings(), std::back_inserter(warnings));
            if (block.frames() > 0) {
                if (block.firstIndex() != end) {
                    gaps.push_back(block.firstIndex() - end);
                }
                end = block.endIndex();
                values.insert(values.end(), block.channel(0).begin(), block.channel(0).end());
            }
        }
        return done();
    }

    bool samples(Source& source, std::size_t count) {
        return until(source, [&] { return values.size() >= count; });
    }

    bool warning(Source& source, std::string_view words) {
        return until(source, [&] {
            return std::ranges::any_of(warnings,
                                       [&](const auto& text) { return text.find(words) != text.npos; });
        });
    }
};

template <typename Kind>
bool refused(const std::string& address, std::string_view words) {
    try {
        openSource(address);
    } catch (const Error& error) {
        return typeid(error) == typeid(Kind) &&
               std::string_view(error.what()).find(words) != std::string::npos;
    }
    return false;
}

QList<QJsonObject> eventsNamed(const CliResult& result, const char* name) {
    QList<QJsonObject> events = result.jsonLines();
    events.removeIf(
        [&](const QJsonObject& event) { return event[u"event"].toString() != QLatin1String(name); });
    return events;
}

qsizetype statesWith(const CliResult& result, QStringView key, QStringView value) {
    return std::ranges::count_if(eventsNamed(result, "state"),
                                 [&](const QJsonObject& event) { return event[key].toString() == value; });
}

QStringList monitorCommand(const LoopbackServer& server, const std::string& rest) {
    return QString::fromStdString("monitor --rpm 9000 --teeth 2 --source tcp:" + server.hostAndPort() + rest)
        .split(u' ');
}

} // namespace

class StreamSourceTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void takesASerialPortAloneAtAnyBaudRate() {
        PseudoTerminal device;
        const int port = open(device.path().c_str(), O_RDONLY | O_NOCTTY);
        const FarEnd closer(port);
        const std::string address = "serial:" + device.path() + "?baud=250000";
        auto stream = openByteStream(Address(address));
        termios2 line{};
        QCOMPARE(ioctl(port, TCGETS2, &line), 0);
        QCOMPARE(line.c_ospeed, 250000U);
        QVERIFY(refused<Error>(address, "another program"));
        stream.reset();
        stream = openByteStream(Address(address));
        stream->write("\x99\n");
        QCOMPARE(device.receive(5s), "\x99\n");
    }

    void endsAWaitOnStop() {
        PseudoTerminal device;
        const auto stream = openByteStream(Address("serial:" + device.path()));
        std::stop_source stop;
        const std::jthread stopper([&] {
            std::this_thread::sleep_for(50ms);
            stop.request_stop();
        });
        QVERIFY(stream->read(24h, stop.get_token()).empty());
        device.send("a");
        QCOMPARE(stream->read(5s, {}), "a");
    }

    void saysWhatIsWrongOrMissing() {
        for (const char* address : {"serial:", "tcp:127.0.0.1", "tcp:127.0.0.1:70000", "bluetooth:12:34"}) {
            QVERIFY2(refused<UsageError>(address, "write"), address);
        }
        PseudoTerminal device;
        QVERIFY(refused<UsageError>("serial:" + device.path() + "?rate=0", "rate must be"));
        device.send(countingFrame(0, 4, 0));
        QVERIFY(refused<RateNeeded>("serial:" + device.path(), "rate=HZ"));
        device.unplug();
        QVERIFY(refused<Error>("serial:" + device.path(), "no such port"));
        const std::string closed = LoopbackServer().hostAndPort();
        QVERIFY(refused<Error>("tcp:" + closed, closed + ": cannot connect"));
    }

    void appliesChannelSettings() {
        PseudoTerminal device;
        device.send("#rate=100\nx,y\n1,2\n3,4\n5,6\n");
        const auto source = openSource("serial:" + device.path(), {.channels = {{"spindle", "g", 0.5}}});
        const std::vector<Channel>& channels = source->info().stream.channels;
        QCOMPARE(channels.at(0).name + channels.at(0).unit + channels.at(1).name, "spindlegy");
        Heard heard;
        QVERIFY(heard.samples(*source, 3));
        QCOMPARE(heard.values, (std::vector<double>{2, 6, 10}));
    }

    void warnsOnceWhenUnpluggedAndComesBackWithAGap() {
        PseudoTerminal device;
        device.send(countingFrame(0, 10, 1000));
        const auto source = openSource("serial:" + device.path());
        Heard heard;
        QElapsedTimer around;
        around.start();
        QVERIFY(heard.samples(*source, 10));
        QElapsedTimer away;
        away.start();
        device.unplug();
        QVERIFY(heard.warning(*source, "No signal"));
        heard.until(*source, [&] { return away.elapsed() > 400; });

        device.plugIn();
        device.send(sensorFrame(0, 1000, 2, {7, 7}));
        QVERIFY(heard.warning(*source, "2 channels at 1000 Hz in place of 1"));

        device.plugIn();
        const qint64 leastMs = away.elapsed();
        device.send(countingFrame(0, 10, 1000));
        QVERIFY(heard.samples(*source, 20));
        QCOMPARE(heard.values.back(), 9.0);
        QCOMPARE(heard.warnings.size(), 2U);
        QCOMPARE(heard.gaps.size(), 1U);
        // A sample is a millisecond. With the second frame, the gap spans the time between the two arrivals.
        QVERIFY(heard.gaps[0] + 10 >= leastMs && heard.gaps[0] + 10 <= around.elapsed() + 1);
    }

    void setsTheRateOfADeviceThatStatesOne() {
        PseudoTerminal device;
        device.send("#rate=100\n" + countingLines(0, 5));
        std::string request;
        std::jthread firmware([&] {
            request = device.receive(5s);
            device.send(countingLines(5, 5) + "#rate=3900\n" + countingLines(50, 5));
        });
        const auto source = openSource("serial:" + device.path() + "?rate=4000");
        firmware.join();
        QCOMPARE(request, "#rate=4000\n");
        QCOMPARE(source->info().stream.rateHz, 3900.0);
        Heard heard;
        QVERIFY(heard.warning(*source, "samples at 3900 Hz"));
        QVERIFY(heard.samples(*source, 5));
        QCOMPARE(heard.values.front(), 50.0);

        // As after a restart.
        device.send("#rate=100\n" + countingLines(0, 5) + "#rate=3900\n" + countingLines(60, 5));
        QVERIFY(heard.samples(*source, 10));
        QCOMPARE(heard.values[5], 60.0);
        QVERIFY(!heard.gaps.empty());
        QCOMPARE(device.receive(5s), "#rate=3900\n");
    }

    void warnsOfAWrongRateAndALineTooSlow() {
        PseudoTerminal device;
        const std::jthread firmware([&](const std::stop_token& stop) {
            for (unsigned sent = 0; !stop.stop_requested(); sent += 2) {
                device.send(countingFrame(sent, 2, 0));
                std::this_thread::sleep_for(10ms);
            }
        });
        const auto source = openSource("serial:" + device.path() + "?baud=38400&rate=1000");
        Heard heard;
        QVERIFY(heard.warning(*source, "not the stated 1000"));
        // A frame of two samples has 24 bytes.
        QVERIFY(heard.warning(*source, "carries 3840 bytes a second, and 1000 samples a second need 12000"));
    }

    void connectsAgainOverIpv6() {
        std::optional<LoopbackServer> server;
        try {
            server.emplace(true);
        } catch (const std::system_error&) {
            QSKIP("This system has no IPv6.");
        }
        const std::jthread firmware([&] {
            for (int visit = 0; visit < 2 && server->accept(5s); ++visit) {
                server->send("n\n" + countingLines(0, 10));
                server->hangUp();
            }
        });
        const auto source = openSource("tcp:" + server->hostAndPort() + "?rate=1000");
        Heard heard;
        QVERIFY(heard.samples(*source, 20));
        QCOMPARE(heard.gaps.size(), 1U);
    }

    void readsSplitFramesAndGarbageUnderTheBluetoothStream() {
        std::array<int, 2> pair{};
        QCOMPARE(socketpair(AF_UNIX, SOCK_STREAM, 0, pair.data()), 0);
        FarEnd device(pair[0]);
        const std::string bytes = "boot\n" + countingFrame(0, 3, 500) +
                                  countingFrame(3, 3, 500).substr(0, 20) + "\xA5\x5A\xA5" +
                                  countingFrame(6, 3, 500);
        const std::jthread firmware([&] {
            play(device, static_cast<int>(bytes.size() / 7 + 1),
                 [&](int piece) { return bytes.substr(7 * static_cast<std::size_t>(piece), 7); });
        });
        const auto source = streamSource(Address("bluetooth:sensor"), {}, [&](const std::stop_token&) {
            return adoptRfcomm("sensor", pair[1]);
        });
        Heard heard;
        QVERIFY(heard.samples(*source, 6));
        QCOMPARE(heard.values, (std::vector<double>{0, 1, 2, 6, 7, 8}));
        QCOMPARE(heard.gaps, std::vector<std::int64_t>{3});
        QVERIFY(heard.warning(*source, "No signal: sensor sends nothing"));
    }

    void laysOutAnRfcommAddressAsLinuxDoes() {
        QCOMPARE(rfcommSocketAddress({1, 2, 3, 4, 5, 6}, 7),
                 (std::vector<std::uint8_t>{31, 0, 6, 5, 4, 3, 2, 1, 7, 0}));
    }

    void saysThatTheKernelHasNoBluetooth() {
        const QTemporaryDir nowhere;
        qputenv("DBUS_SYSTEM_BUS_ADDRESS",
                "unix:path=" + nowhere.filePath(QStringLiteral("bus")).toLocal8Bit());
        if (FarEnd(socket(AF_BLUETOOTH, SOCK_STREAM, 3)).connected() || errno != EAFNOSUPPORT ||
            bluetoothMissing().empty()) {
            QSKIP("This system has Bluetooth, and a test must reach no real device.");
        }
        QVERIFY(refused<Error>("bluetooth:00:00:00:00:00:00", "no Bluetooth support"));
        QVERIFY(refused<Error>("bluetooth:00:00:00:00:00:00?link=ble", "no Bluetooth"));
    }

    void listsFittedPortsByTheirLastingNames() {
        namespace fs = std::filesystem;
        const QTemporaryDir folder;
        const fs::path root = folder.path().toStdString();
        QVERIFY(!findSerialPorts(root).missing.empty());
        for (const char* path : {"dev/serial/by-id", "sys/class/tty/tty1", "sys/class/tty/ttyS3/device",
                                 "sys/class/tty/ttyACM0/device", "sys/class/bluetooth"}) {
            fs::create_directories(root / path);
        }
        for (const char* path : {"dev/tty1", "dev/ttyS3", "dev/ttyACM0", "sys/class/tty/ttyS3/type"}) {
            std::ofstream(root / path) << "0\n";
        }
        fs::create_symlink("../../ttyACM0", root / "dev/serial/by-id/usb-Uno");
        const FoundKind kind = findSerialPorts(root);
        QCOMPARE(kind.sources.size(), 1U);
        QCOMPARE(kind.sources[0].address, "serial:" + root.string() + "/dev/serial/by-id/usb-Uno");
        QVERIFY(bluetoothMissing(root).starts_with("there is no Bluetooth adapter"));
    }

    void monitorFindsChatterAndThenTheUnplugging() {
        // Teeth at 300 Hz, and from 0.5 s on a tone between their harmonics.
        std::mt19937 random(3);
        std::normal_distribution noise(0.0, 20.0);
        std::string text = "acceleration\n";
        for (int index = 0; index < 16000; ++index) {
            const double turn = 2.0 * std::numbers::pi * index / 8000.0;
            const double chatter = index < 4000 ? 0.0 : 3000.0 * std::sin(977.0 * turn);
            text += std::to_string(500.0 * std::sin(300.0 * turn) + 300.0 * std::sin(600.0 * turn) + chatter +
                                   noise(random)) +
                    "\n";
        }
        LoopbackServer server;
        const std::jthread firmware([&](const std::stop_token& stop) {
            server.accept(20s);
            server.send(text);
            server.hangUp();
            while (!stop.stop_requested()) {
                server.accept(50ms);
                server.hangUp();
            }
        });
        const CliResult result = runCli(monitorCommand(server, "?rate=8000 --seconds 3.5"));
        QCOMPARE(result.exitCode, 0);
        QCOMPARE(statesWith(result, u"state", u"chatter"), 1);
        QCOMPARE(statesWith(result, u"fault", u"no-signal"), 1);
        QCOMPARE(result.errors.count("No signal"), 1);
        QCOMPARE(eventsNamed(result, "summary").value(0)[u"samples"].toInt(), 16000);
    }

    void monitorTakesAPauseBetweenBurstsForAGap() {
        LoopbackServer server;
        QProcess process;
        process.start(QString::fromStdString(programPath("chatterscope-cli").string()),
                      monitorCommand(server, "?rate=4000"));
        CliResult result;
        const auto tells = [&](const char* event) {
            while (eventsNamed(result, event).isEmpty() && process.waitForReadyRead(60'000)) {
                result.output += process.readAllStandardOutput();
            }
            return !eventsNamed(result, event).isEmpty();
        };
        const std::string burst = "#burst\n" + countingLines(0, 2000); // half a second
        QVERIFY(server.accept(60s));
        const Clock::time_point start = Clock::now();
        server.send(burst);
        QVERIFY(tells("state"));
        std::this_thread::sleep_for(1400ms);
        server.send(burst);
        QVERIFY(tells("gap"));
        const std::chrono::duration<double> around = Clock::now() - start;
        process.terminate();
        QVERIFY(process.waitForFinished(60'000));
        result.output += process.readAllStandardOutput();

        QCOMPARE(process.exitCode(), 0);
        QCOMPARE(process.readAllStandardError(), "");
        QVERIFY2(!result.output.contains("sends no samples"), result.output.constData());
        const QList<QJsonObject> gaps = eventsNamed(result, "gap");
        QCOMPARE(gaps.size(), 1);
        const double pause = gaps[0][u"duration_s"].toDouble();
        QVERIFY(pause >= 0.9 && pause <= around.count() - 0.5);
    }
};

CHATTER_TEST(StreamSourceTest)
#include "stream_source_test.moc"
