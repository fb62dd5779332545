// Sound that is compressed, filmed, unfinished or damaged.
#include "core/formats/sound/media_clock.h"
#include "tests/support/built_archives.h"
#include "tests/support/built_files.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <complex>
#include <numbers>
#include <sstream>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

std::string soundBytes(const std::string& name) {
    std::ostringstream bytes;
    bytes << std::ifstream(sourcePath("tests/" + name), std::ios::binary).rdbuf();
    return bytes.str();
}

double secondsOf(const WholeRecording& whole) {
    return static_cast<double>(whole.indices.back() + 1) / whole.info.rateHz;
}

/// By the samples' own times, so that time which has closed up over a hole shows.
std::complex<double> toneOf(const WholeRecording& whole, double hz, double from, double to) {
    std::complex<double> sum;
    double count = 0.0;
    for (std::size_t frame = 0; frame < whole.indices.size(); ++frame) {
        if (const double time = static_cast<double>(whole.indices[frame]) / whole.info.rateHz;
            time >= from && time < to) {
            sum += whole.channels[0][frame] * std::polar(2.0, -2.0 * std::numbers::pi * hz * time);
            count += 1.0;
        }
    }
    return sum / count;
}

/// Of one channel of 16 bits at 8000 Hz.
std::string wavHeader(std::uint64_t dataBytes) {
    return "RIFF" + littleEndian(36 + dataBytes, 4) + "WAVEfmt " + littleEndian(16, 4) +
           littleEndian(0x10001, 4) + littleEndian(8000, 4) + littleEndian(16'000, 4) +
           littleEndian(0x100002, 4) + "data" + littleEndian(dataBytes, 4);
}

} // namespace

class SoundTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsPhoneSoundAndVideo() {
        int files = 0;
        for (const fs::path file : fs::directory_iterator(sourcePath("tests/fuzz/inputs/media"))) {
            if (!file.filename().string().starts_with("fault-")) {
                const WholeRecording whole = readWhole(file);
                QCOMPARE((whole.error + whole.warnings).c_str(), "");
                // A coder adds up to two packets of 1024 samples.
                QVERIFY2(secondsOf(whole) > 0.59 && secondsOf(whole) < 0.86, file.c_str());
                QVERIFY2(std::abs(std::abs(toneOf(whole, 440.0, 0.25, 0.5)) - 0.5) < 0.05, file.c_str());
                ++files;
            }
        }
        QCOMPARE(files, 10);
        QVERIFY(std::abs(secondsOf(readBytes(soundBytes("inputs/phone.m4a"))) - 6.0) < 0.1);
        QVERIFY(std::abs(secondsOf(readBytes(soundBytes("inputs/vbr-no-xing.mp3"))) - 6.0) < 0.1);
    }

    void aFileThatIsCutShortIsReadWithAWarning() {
        QVERIFY(mentions(readBytes(soundBytes("inputs/cut-short.ogg")).warnings,
                         "cut short or damaged at 4.040 s"));
        for (const char* name : {"tone.opus", "tone.mp3", "tone.aac", "tone.flac", "film.mp4"}) {
            const std::string bytes = soundBytes(std::string("fuzz/inputs/media/") + name);
            QVERIFY2(mentions(readBytes(bytes.substr(0, bytes.size() * 3 / 4)).warnings, "cut short"), name);
        }
        QVERIFY(mentions(readBytes(soundBytes("inputs/phone.m4a").substr(0, 30'000)).error,
                         "may not have been finished"));
    }

    void aHoleStaysAHoleInTime() {
        // The damaged page is the one that ends at sample 48 512.
        const WholeRecording ogg = readBytes(soundBytes("inputs/hole.ogg"));
        QVERIFY(mentions(ogg.warnings, "missing or damaged from 2.0"));
        QVERIFY(std::abs(secondsOf(ogg) - 6.0) < 0.01);
        QVERIFY(std::abs(toneOf(ogg, 733.0, 3.1, 3.9)) < 0.02 &&
                std::abs(toneOf(ogg, 733.0, 4.1, 4.9)) > 0.2);

        for (const char* name :
             {"inputs/phone.m4a", "inputs/vbr-no-xing.mp3", "fuzz/inputs/media/tone.flac"}) {
            std::string bytes = soundBytes(name);
            const WholeRecording sound = readBytes(bytes);
            bytes.replace(bytes.size() * 2 / 5, bytes.size() / 10, bytes.size() / 10, '\0');
            const WholeRecording damaged = readBytes(bytes);
            QVERIFY2(mentions(damaged.warnings, "missing or damaged from"), name);
            QVERIFY2(damaged.indices.size() < sound.indices.size() * 19 / 20, name);
            QVERIFY2(std::abs(secondsOf(damaged) / secondsOf(sound) - 1.0) < 0.03, name);
        }
    }

    void aRecordersScatterAndDriftAreNoHoleButALostPacketIs() {
        MediaClock clock(48'000.0, std::nullopt);
        for (int packet = 0; packet < 100'000; ++packet) {
            const double taken = (packet + (packet >= 60'000 ? 2 : 0)) * 1024 / 48'000.0;
            const std::int64_t lost = clock.advance(1.0001 * taken + 0.002 * (packet % 3), 1024);
            QVERIFY2(packet == 60'000 ? std::abs(lost - 2048) < 200 : lost == 0,
                     qPrintable(QString::number(packet)));
        }
    }

    void samplesPastAStaleHeaderAreRead() {
        const WholeRecording given = readBytes(soundBytes("inputs/stale-header.wav"));
        QCOMPARE(secondsOf(given), 2.0);
        QVERIFY(mentions(given.warnings, "the header ends the sound at 0.900 s"));

        Values values(1000);
        std::iota(values.begin(), values.end(), -500.0);
        const std::string samples = packed<std::int16_t>(values);
        for (const std::uint64_t stated : {0U, 2U, 1000U}) {
            const WholeRecording whole = readBytes(wavHeader(stated) + samples);
            QVERIFY(mentions(whole.warnings, "goes on to 0.125 s"));
            QCOMPARE(whole.indices.size(), 1000U);
            QCOMPARE(whole.channels[0].back() * 32'768, 499.0);
        }
        for (const std::string& after : {"LIST" + littleEndian(5, 4) + "INFOx" + '\0',
                                         "TAG" + std::string(125, 'x'), std::string(512, '\0')}) {
            const WholeRecording whole = readBytes(wavHeader(2000) + samples + after);
            QCOMPARE(whole.warnings.c_str(), "");
            QCOMPARE(whole.indices.size(), 1000U);
        }
        for (const char* name : {"short.aiff", "rf64.wav"}) {
            const std::string bytes = soundBytes(std::string("fuzz/inputs/sound/") + name);
            const WholeRecording longer = readBytes(bytes + bytes.substr(bytes.size() - 300));
            QVERIFY2(mentions(longer.warnings, "the header ends the sound at 0.020 s"), name);
            QCOMPARE(longer.channels[0].back(), readBytes(bytes).channels[0].back());
        }
    }

    void aWavFilePastFourGibibytesIsReadWhole() {
        // The file is a hole but for its ends, and takes no room.
        const QTemporaryDir folder;
        const fs::path path = folder.filePath(QStringLiteral("long.wav")).toStdString();
        constexpr std::uint64_t dataBytes = (std::uint64_t{1} << 32U) + 16'000;
        std::ofstream file(path, std::ios::binary);
        file << wavHeader(dataBytes);
        file.seekp(44 + dataBytes) << "LIST" << littleEndian(4, 4) << "INFO" << std::flush;
        const auto reader = openRecording(path);
        QVERIFY(mentions(reader->takeWarnings().at(0), "at 1.000 s, but the file goes on to 268436.456 s"));
        QCOMPARE(reader->read(16'000).value_or(Block()).frames(), 16'000U);
        QCOMPARE(reader->progress(), 32'000.0 / dataBytes);
    }
};

CHATTER_TEST(SoundTest)
#include "sound_test.moc"
