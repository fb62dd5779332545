#include "core/base/error.h"
#include "devices/audio/audio_source.h"
#include "devices/audio/loss_finder.h"
#include "listener.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace std::chrono_literals;

namespace {

/// Blocks of 50 ms at 1000 Hz arrive at these times. Returns the frames lost before each one passed on.
std::vector<std::int64_t> jumpsFor(int blocks, const std::function<double(int)>& arrival) {
    LossFinder finder(1000.0);
    std::vector<std::int64_t> jumps;
    std::int64_t end = 0;
    for (int index = 0; index < blocks; ++index) {
        for (const Block& block : finder.add(Block(0, 1, 50), LossFinder::Seconds(arrival(index)))) {
            jumps.push_back(block.firstIndex() - std::exchange(end, block.endIndex()));
        }
    }
    return jumps;
}

/// The tool's acceleration as floats, at half of full scale.
QByteArray soundOfAChatteringCut() {
    const auto cut = openSource("sim:milling-demo?rpm=6000&depth=1.3&rate=25600&seconds=8&speed=0");
    const std::vector<Channel>& channels = cut->info().stream.channels;
    const auto channel = std::ranges::find(channels, "ax", &Channel::name) - channels.begin();
    std::vector<float> sound;
    while (const std::optional<Block> block = cut->read({})) {
        std::ranges::copy(block->channel(channel), std::back_inserter(sound));
    }
    const float peak = std::max(std::ranges::max(sound), -std::ranges::min(sound));
    for (float& value : sound) {
        value *= 0.5F / peak;
    }
    return {reinterpret_cast<const char*>(sound.data()),
            static_cast<qsizetype>(sound.size() * sizeof(float))};
}

bool control(const QString& words) {
    QProcess pactl;
    pactl.start(u"pactl"_qs, words.split(u' '));
    return pactl.waitForFinished() && pactl.exitCode() == 0;
}

/// Qt does not list a sink's monitor, so the microphone is a source that passes it on.
const QString microphone = u"module-remap-source master=cut.monitor source_name=mic "
                           "source_properties=device.description=Spindle"_qs;

} // namespace

class AudioTest : public QObject {
    Q_OBJECT

    QTemporaryDir home_;
    QProcess server_;
    int racks_ = 0;

#define NEED_SERVER()                                                                                        \
    if (server_.state() != QProcess::Running) {                                                              \
        QSKIP("PulseAudio or its utilities are not installed.");                                             \
    }

private Q_SLOTS:
    void initTestCase() {
        for (const char* name : {"HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"}) {
            qputenv(name, home_.path().toUtf8());
        }
        const QString socket = home_.filePath(u"native"_qs);
        qputenv("PULSE_SERVER", "unix:" + socket.toUtf8());
        qputenv("DBUS_SESSION_BUS_ADDRESS", "unix:path=" + home_.filePath(u"none"_qs).toUtf8());
        if (QStandardPaths::findExecutable(u"pulseaudio"_qs).isEmpty() ||
            QStandardPaths::findExecutable(u"pactl"_qs).isEmpty()) {
            return;
        }
        server_.start(u"pulseaudio"_qs,
                      {u"-n"_qs, u"--exit-idle-time=-1"_qs, u"--use-pid-file=no"_qs, u"-L"_qs,
                       u"module-null-sink sink_name=cut rate=44100 channels=2 format=s16le norewinds=1"_qs,
                       u"-L"_qs, microphone, u"-L"_qs,
                       u"module-null-source source_name=other rate=96000 channels=1 format=s32le"_qs,
                       u"-L"_qs, u"module-native-protocol-unix socket="_qs + socket});
        QTRY_VERIFY_WITH_TIMEOUT(control(u"set-default-source mic"_qs), 20'000);
    }

    void cleanupTestCase() {
        server_.kill();
        server_.waitForFinished();
    }

    void samplesThatAreOnlyLateAreNoGap() {
        const auto afterAStall = [](int index) { return index >= 20 && index < 60 ? 3.0 : 0.05 * index; };
        QCOMPARE(jumpsFor(100, afterAStall), std::vector<std::int64_t>(100));
        // An hour, with a clock that is slow by 200 ppm and portions that come in pairs.
        const auto slow = [](int index) { return 0.05 * 1.0002 * (index | 1); };
        QCOMPARE(jumpsFor(72'000, slow), std::vector<std::int64_t>(72'000));
    }

    void samplesThatStayLateAreAGapAtItsPlace() {
        std::vector<std::int64_t> jumps =
            jumpsFor(100, [](int index) { return 0.05 * index + (index >= 20 ? 0.4 : 0.0); });
        QVERIFY(std::abs(std::exchange(jumps.at(20), 0) - 400) <= 2);
        QCOMPARE(jumps, std::vector<std::int64_t>(100));
    }

    void inputsAreListedWithTheirOwnFormat() {
        NEED_SERVER()
        const std::vector<FoundSource> sources = findAudioInputs().sources;
        QCOMPARE(sources.size(), 2U);
        const auto mic = std::ranges::find(sources, "audio:mic", &FoundSource::address);
        const auto other = std::ranges::find(sources, "audio:other", &FoundSource::address);
        QVERIFY(mic != sources.end() && other != sources.end());
        QCOMPARE(mic->label, "Spindle");
        QCOMPARE(mic->ratesHz.at(0), 44100.0);
        QCOMPARE(mic->channels.size(), 2U);
        QCOMPARE(other->ratesHz.at(0), 96000.0);
        QCOMPARE(openSource("audio:other")->info().stream.channels.size(), 1U);
        const StreamInfo chosen = openSource("audio:mic?rate=16000&channels=1")->info().stream;
        QCOMPARE(chosen.rateHz, 16000.0);
        QCOMPARE(chosen.channels.size(), 1U);
        QVERIFY_THROWS_EXCEPTION(Error, openSource("audio:absent"));
        QVERIFY_THROWS_EXCEPTION(UsageError, openSource("audio:mic?rate=0"));
    }

    void aRateThatQtDoesNotTellIsNotPassedOffAsTheDevicesOwn() {
        NEED_SERVER()
        QVERIFY(control(u"load-module module-null-source source_name=deep rate=96000 format=s24le"_qs));
        QTRY_COMPARE(findAudioInputs().sources.size(), 3U);
        const std::vector<FoundSource> sources = findAudioInputs().sources;
        const std::vector<double> listed =
            std::ranges::find(sources, "audio:deep", &FoundSource::address)->ratesHz;
        QVERIFY(listed.empty() || listed[0] == 96000.0);
        QCOMPARE(openSource("audio:deep")->takeWarnings().size(), listed.empty() ? 1U : 0U);
        test::Listener audio{openSource("audio:deep?rate=96000")};
        QVERIFY(audio.readMore());
        QCOMPARE(audio.source->info().stream.rateHz, 96000.0);
        QCOMPARE(audio.warnings, QStringList());
    }

    void aRecordingArrivesSampleForSample() {
        NEED_SERVER()
        // The left channel counts up to the largest value, and the right one is its negative.
        QFile recording(home_.filePath(u"count.raw"_qs));
        QVERIFY(recording.open(QIODevice::WriteOnly));
        for (int count = 1; count <= 32767; ++count) {
            const std::array frame{static_cast<qint16>(count), static_cast<qint16>(-count)};
            recording.write(reinterpret_cast<const char*>(frame.data()), sizeof frame);
        }
        recording.close();
        test::Listener audio{openSource("audio:Spindle")};
        QVERIFY(audio.readMore());
        QCOMPARE(
            QProcess::execute(u"paplay"_qs, {u"--raw"_qs, u"--format=s16ne"_qs, u"--rate=44100"_qs,
                                             u"--channels=2"_qs, u"--device=cut"_qs, recording.fileName()}),
            0);
        const double fullScale = audio.source->info().stream.channels.at(0).fullScale.value();
        QVERIFY(
            audio.readUntil([&] { return std::ranges::max(audio.blocks.back().channel(0)) >= fullScale; }));
        audio.readFor(100ms);
        int count = 0;
        for (const Block& block : audio.blocks) {
            for (std::size_t frame = 0; frame < block.frames(); ++frame) {
                if (const double left = block.channel(0)[frame]; left != 0.0) {
                    QCOMPARE(std::lround(left * 32767), ++count);
                    QCOMPARE(block.channel(1)[frame], -left);
                }
            }
        }
        QCOMPARE(count, 32767);
        QCOMPARE(audio.warnings, QStringList());
    }

    void eachInputOfAnInterfaceArrivesWholeAndInOrder_data() {
        QTest::addColumn<QString>("map");
        QTest::addColumn<int>("wanted");
        QTest::newRow("2") << "aux0,aux1" << 2;
        QTest::newRow("4") << "aux0,aux1,aux2,aux3" << 4;
        QTest::newRow("8") << "aux0,aux1,aux2,aux3,aux4,aux5,aux6,aux7" << 8;
        QTest::newRow("2 of 4") << "aux0,aux1,aux2,aux3" << 2;
        QTest::newRow("surround")
            << "front-left,front-right,rear-left,rear-right,front-center,lfe,side-left,side-right" << 8;
    }

    void eachInputOfAnInterfaceArrivesWholeAndInOrder() {
        NEED_SERVER()
        QFETCH(const QString, map);
        QFETCH(const int, wanted);
        const int count = static_cast<int>(map.count(u',')) + 1;
        const QString name = u"rack%1"_qs.arg(++racks_);
        const QString form = u"channels=%1 channel_map=%2"_qs.arg(count).arg(map);
        QVERIFY(control(
            u"load-module module-null-sink sink_name=%1_in rate=48000 format=s16le norewinds=1 %2"_qs.arg(
                name, form)));
        QVERIFY(control(
            u"load-module module-remap-source master=%1_in.monitor source_name=%1 remix=no %2 master_channel_map=%3"_qs
                .arg(name, form, map)));
        const std::string address = "audio:" + name.toStdString();
        const auto listedChannels = [&] {
            const std::vector<FoundSource> sources = findAudioInputs().sources;
            const auto found = std::ranges::find(sources, address, &FoundSource::address);
            return found == sources.end() ? 0 : std::ssize(found->channels);
        };
        QTRY_COMPARE(listedChannels(), count);

        // The frames count on through all the channels.
        constexpr int frames = 4000;
        QFile recording(home_.filePath(name));
        QVERIFY(recording.open(QIODevice::WriteOnly));
        for (qint16 value = 1; value <= frames * count; ++value) {
            recording.write(reinterpret_cast<const char*>(&value), sizeof value);
        }
        recording.close();
        test::Listener audio{
            openSource(address + (wanted < count ? "?channels=" + std::to_string(wanted) : ""))};
        QCOMPARE(std::ssize(audio.source->info().stream.channels), wanted);
        QVERIFY(audio.readMore());
        QCOMPARE(QProcess::execute(
                     u"paplay"_qs,
                     u"--raw --format=s16ne --rate=48000 --channels=%1 --channel-map=%2 --device=%3_in"_qs
                             .arg(count)
                             .arg(map, name)
                             .split(u' ')
                         << recording.fileName()),
                 0);
        std::vector<long> heard;
        QVERIFY(audio.readUntil([&] {
            for (const Block& block : std::exchange(audio.blocks, {})) {
                for (std::size_t frame = 0; frame < block.frames(); ++frame) {
                    for (std::size_t channel = 0;
                         channel < block.channels() && block.channel(0)[frame] != 0.0; ++channel) {
                        heard.push_back(std::lround(block.channel(channel)[frame] * 32768));
                    }
                }
            }
            return std::ssize(heard) >= frames * wanted;
        }));
        for (int index = 0; index < frames * wanted; ++index) {
            QCOMPARE(heard[index], index / wanted * count + index % wanted + 1);
        }
    }

    void monitorHearsASimulatedCutChatter() {
        NEED_SERVER()
        QFile cut(home_.filePath(u"cut.raw"_qs));
        QVERIFY(cut.open(QIODevice::WriteOnly));
        cut.write(soundOfAChatteringCut());
        cut.close();
        QProcess player;
        player.start(u"paplay"_qs, {u"--raw"_qs, u"--format=float32ne"_qs, u"--rate=25600"_qs,
                                    u"--channels=1"_qs, u"--device=cut"_qs, cut.fileName()});
        const test::CliResult run =
            test::runCli({u"monitor"_qs, u"--source=audio:"_qs, u"--rpm=6000"_qs, u"--seconds=3"_qs});
        player.kill();
        player.waitForFinished();
        QVERIFY2(run.exitCode == 0, run.errors.constData());
        QVERIFY2(run.output.contains(R"("state":"chatter")"), run.output.constData());
        QVERIFY2(!run.output.contains("clipping"), run.output.constData());
        QCOMPARE(run.errors, "");
    }

    void anUnpluggedMicrophoneIsNotReplacedByAnother() {
        NEED_SERVER()
        test::Listener audio{openSource("audio:")};
        QVERIFY(audio.readMore());
        QVERIFY(control(u"unload-module module-remap-source"_qs));
        QVERIFY(audio.readUntil([&] { return !audio.warnings.isEmpty(); }));
        const std::size_t heard = audio.blocks.size();
        audio.readFor(1s);
        QCOMPARE(audio.blocks.size(), heard);
        QVERIFY(control(u"load-module "_qs + microphone));
        QVERIFY(audio.readMore());
        QVERIFY(!audio.gaps.empty() && audio.gaps.back() > 44100 / 2);
        QCOMPARE(audio.warnings.size(), 1);
        QVERIFY2(audio.warnings[0].contains(u"Spindle has been unplugged"), qPrintable(audio.warnings[0]));
    }

    void anUnpluggedInterfaceIsTold() {
        NEED_SERVER()
        QVERIFY(control(
            u"load-module module-null-source source_name=usb channels=3 channel_map=aux0,aux1,aux2"_qs));
        QTRY_VERIFY(std::ranges::count(findAudioInputs().sources, "audio:usb", &FoundSource::address) == 1);
        test::Listener audio{openSource("audio:usb")};
        QVERIFY(audio.readMore());
        QVERIFY(control(u"unload-module module-null-source"_qs));
        QVERIFY(audio.readUntil([&] { return audio.warnings.join(u' ').contains(u"has been unplugged"); }));
    }

    void aStalledDeviceLeavesAGap() {
        NEED_SERVER()
        test::Listener audio{openSource("audio:mic")};
        QVERIFY(audio.readMore());
        audio.readFor(300ms);
        audio.gaps.clear();
        QElapsedTimer stall;
        stall.start();
        QVERIFY(control(u"suspend-sink cut 1"_qs));
        QVERIFY(audio.readUntil([&] { return !audio.warnings.isEmpty(); }));
        QVERIFY(control(u"suspend-sink cut 0"_qs));
        QVERIFY(audio.readUntil([&] { return !audio.gaps.empty(); }));
        const double lost = static_cast<double>(audio.gaps[0]) / 44100.0;
        QVERIFY2(lost > 0.5 && lost < stall.elapsed() / 1000.0, QByteArray::number(lost).constData());
        QCOMPARE(audio.warnings.size(), 1);
    }
};

CHATTER_TEST(AudioTest)
#include "audio_test.moc"
