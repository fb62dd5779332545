#include "devices/streams/stream_decoder.h"
#include "devices/streams/timeline.h"
#include "tests/support/sensor_frames.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>
#include <random>

using namespace chatter;
using namespace chatter::test;

namespace {

using Values = std::vector<double>;
using Gaps = std::vector<std::pair<std::int64_t, std::int64_t>>;

struct Decoded {
    Values values;
    std::int64_t lost = 0;
    std::string names;
    Packet last;
};

Decoded decode(std::string_view bytes, std::size_t piece = 1) {
    StreamDecoder decoder;
    Decoded decoded;
    for (std::size_t start = 0; start < bytes.size(); start += piece) {
        for (const Packet& packet : decoder.push(bytes.substr(start, piece))) {
            decoded.values.insert(decoded.values.end(), packet.values.begin(), packet.values.end());
            decoded.lost += packet.lostBefore;
            decoded.last = packet;
        }
    }
    for (const Channel& channel : decoder.channels(decoded.last.channels)) {
        decoded.names += channel.name + "/" + channel.unit + ";";
    }
    return decoded;
}

Packet packetOf(std::size_t samples, std::optional<std::uint32_t> sequence = {}) {
    return {.channels = 1, .values = Values(samples), .bytes = 5 * samples, .sequence = sequence};
}

/// Text in a packet every hundredth of a second.
void stream(Timeline& timeline, double from, double to, std::size_t samplesEach) {
    for (long step = 0; step < std::lround((to - from) * 100); ++step) {
        timeline.push(packetOf(samplesEach), from + 0.01 * static_cast<double>(step + 1));
    }
}

/// Where each starts, and its length.
Gaps gapsOf(Timeline& timeline) {
    timeline.idle(1e9);
    Gaps gaps;
    std::int64_t end = 0;
    while (const std::optional<Block> block = timeline.take()) {
        if (block->firstIndex() != end) {
            gaps.emplace_back(end, block->firstIndex() - end);
        }
        end = block->endIndex();
    }
    return gaps;
}

} // namespace

class StreamDecoderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsLinesAsAnArduinoPrintsThem_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QByteArray>("names");
        const auto row = [](const char* name, const char* text, const char* names) {
            QTest::newRow(name) << QByteArray(text) << QByteArray(names);
        };
        row("cut first line", "7,9\r\n1,2\r\n3,-4.5\r\n5,6\r\n", "Channel 1/;Channel 2/;");
        row("blanks, tabs, CR", "\r1 2\r 3\t-4.5\r\r5, 6,\r", "Channel 1/;Channel 2/;");
        row("labels", ":9\nacc x:1,y:2\nacc x: 3 y : -4.5\nacc x:5\ty:6\n", "acc x/;y/;");
        row("same label", "\na:1 a:2\na:3 a:-4.5\na:5 a:6\n", "a/;a 2/;");
        row("header", "acc x [g],mic (Pa)\n1,2\n3,-4.5\n5,6\n", "acc x/g;mic/Pa;");
        row("boot messages",
            "\xFF\x01\nrst:0x1 (POWERON),boot:0x13\nOffset: 12\n8 9\nx y\nSensor ready.\n1 2\n3 -4.5\n5 6\n",
            "x/;y/;");
    }

    void readsLinesAsAnArduinoPrintsThem() {
        QFETCH(QByteArray, text);
        QFETCH(QByteArray, names);
        for (const std::size_t piece : {1U, 7U, 1000U}) {
            const Decoded decoded = decode(text.toStdString(), piece);
            QCOMPARE(decoded.values, (Values{1, 2, 3, -4.5, 5, 6}));
            QCOMPARE(QByteArray::fromStdString(decoded.names), names);
            QCOMPARE(decoded.lost, 0);
        }
    }

    void countsDamagedLinesButNotMessages() {
        const Decoded decoded =
            decode("#rate=500\n1,1\n2,2\n3,3\n4,45,5\n# 20 degrees\nstill here\n6,\x02\n" +
                   std::string(100000, '7') + ",7\n8,ovf\n");
        QCOMPARE(decoded.lost, 3);
        QCOMPARE(decoded.values.size(), 8U);
        QCOMPARE(decoded.values[6], 8.0);
        QVERIFY(std::isnan(decoded.values[7]));
        QCOMPARE(decoded.last.rateHz, 500.0);
    }

    void readsEveryFormatOfFrame() {
        // The check value of CRC-16/CCITT-FALSE.
        QCOMPARE(frameChecksum("123456789"), 0x29B1);
        const Decoded decoded =
            decode(sensorFrame(0, 0, 2, {-32768, 32767}, 1) + sensorFrame(1, 0, 2, {-70000, 70000}, 2) +
                   sensorFrame(2, 3200.5F, 2, {-0.25, 1.5}, 3));
        QCOMPARE(decoded.values, (Values{-32768, 32767, -70000, 70000, -0.25, 1.5}));
        QCOMPARE(decoded.last.rateHz, 3200.5);
        QCOMPARE(decoded.last.sequence, 2U);
    }

    void onlySixteenBitFramesTellWhereTheyClip() {
        for (const std::uint32_t format : {1U, 2U, 3U}) {
            StreamDecoder decoder;
            QCOMPARE(decoder.push(sensorFrame(0, 1000, 2, {1, 2}, format)).size(), 1U);
            QVERIFY(decoder.push("\xA5").empty());
            QCOMPARE(decoder.channels(2).back().fullScale,
                     format == 1 ? std::optional(32767.0) : std::nullopt);
        }
    }

    void losesOnlyTheDamagedFrame() {
        const std::string frame = countingFrame(2, 2, 1000);
        std::vector<std::string> damaged;
        for (std::size_t bit = 0; bit < frame.size() * 8; ++bit) {
            damaged.push_back(frame);
            damaged.back()[bit / 8] ^= static_cast<char>(1 << bit % 8);
            damaged.push_back(frame.substr(0, bit / 8));
        }
        for (const std::string& bytes : damaged) {
            const Decoded decoded = decode(
                countingFrame(0, 2, 1000) + bytes + countingFrame(4, 2, 1000) + std::string(4200, '\0'), 64);
            QCOMPARE(decoded.values, (Values{0, 1, 4, 5}));
        }
    }

    void findsNoSamplesInNoise() {
        std::mt19937 random(1);
        std::string noise(1000000, '\0');
        std::ranges::generate(noise, [&] { return static_cast<char>(random()); });
        QCOMPARE(decode(noise + "\n1\n2\n3\n", 500).values, (Values{1, 2, 3}));
    }

    void countsLostFramesAcrossTheWrapAndTimesARestart() {
        Timeline timeline(1000, {});
        timeline.push(packetOf(10, 0xFFFFFFF0), 0.0);
        timeline.push(packetOf(10, 14), 0.03);
        timeline.push(packetOf(10, 0), 2.04);
        QCOMPARE(gapsOf(timeline), (Gaps{{10, 20}, {40, 2000}}));
    }

    void tellsAPauseFromAStalledLink() {
        Timeline timeline(1000, {});
        stream(timeline, 0.0, 1.0, 10);
        timeline.push(packetOf(200), 1.5);
        timeline.push(packetOf(310), 1.51);
        stream(timeline, 1.51, 2.0, 10);
        stream(timeline, 3.0, 4.0, 10);
        QCOMPARE(gapsOf(timeline), (Gaps{{2000, 1000}}));
        QVERIFY(std::abs(timeline.normalPause() - 1.01) < 1e-9);
        stream(timeline, 4.0, 7.0, 10);
        QCOMPARE(timeline.normalPause(), 0.0);
        QVERIFY(timeline.takeWarnings().empty());
    }

    void placesMarkedBurstsByTheirStartsOnASlowLine() {
        Timeline timeline(4000, 11520);
        for (const double start : {0.0, 5.0, 10.0}) {
            Packet first = packetOf(10);
            first.startsBurst = true;
            timeline.push(first, start);
            stream(timeline, start, start + 3.99, 10);
        }
        QCOMPARE(gapsOf(timeline), (Gaps{{4000, 16000}, {24000, 16000}}));
        QVERIFY(timeline.takeWarnings().empty());
    }

    void warnsOnceOfARateThatIsThreePercentOff() {
        Timeline timeline(10000, {});
        stream(timeline, 0.0, 20.0, 97);
        const std::vector<std::string> warnings = timeline.takeWarnings();
        QCOMPARE(warnings.size(), 1U);
        QVERIFY2(warnings[0].starts_with("about 9700 samples"), warnings[0].c_str());
    }

    void doesNotWarnOfBacklogJitterOrLostFrames() {
        Timeline timeline(1000, 11520);
        std::mt19937 random(2);
        std::uniform_real_distribution lateness(0.0, 0.09);
        double time = 3.0;
        for (std::uint32_t frame = 0; frame < 6000; ++frame) {
            time = std::max(time, 0.01 * frame + lateness(random));
            if (frame % 10 != 5) {
                timeline.push(packetOf(10, 10 * frame), time);
            }
        }
        QVERIFY(timeline.takeWarnings().empty());
    }
};

CHATTER_TEST(StreamDecoderTest)
#include "stream_decoder_test.moc"
