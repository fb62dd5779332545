#include "core/base/text.h"
#include "core/formats/csv_cell.h"
#include "core/formats/writer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QTest>
#include <sndfile.h>

#include <algorithm>
#include <cmath>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

const StreamInfo stream{25'600.0, {{"=Fx, \"left\"", "N"}, {"Größe", "m/s²"}}};

double sampleAt(std::int64_t index, std::size_t channel) {
    return 300.0 * std::sin(static_cast<double>(index) + static_cast<double>(channel));
}

Block blockAt(std::int64_t first, std::size_t frames) {
    Block block(first, 2, frames);
    for (std::size_t channel = 0; channel < 2; ++channel) {
        std::int64_t index = first;
        std::ranges::generate(block.channel(channel), [&] { return sampleAt(index++, channel); });
    }
    return block;
}

/// 300 frames, of which 100 to 149 are lost.
void writeWithGap(const fs::path& path) {
    const auto writer = createRecording(path, stream);
    writer->write(blockAt(0, 100));
    writer->write(blockAt(150, 150));
    writer->finish();
}

void writeSixteenBits(const fs::path& path, int container) {
    SF_INFO format{.samplerate = 8000, .channels = 1, .format = container | SF_FORMAT_PCM_16};
    std::vector<short> samples(40'000);
    std::int64_t index = 0;
    std::ranges::generate(samples, [&index] { return static_cast<short>(sampleAt(index++, 0)); });
    samples[0] = 32'767;
    samples[1] = -16'384;
    SNDFILE* sound = sf_open(path.c_str(), SFM_WRITE, &format);
    sf_write_short(sound, samples.data(), std::ssize(samples));
    sf_close(sound);
}

} // namespace

class RecordingFilesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    [[nodiscard]] fs::path inFolder(const char* name) const {
        return fs::path(folder_.path().toStdString()) / name;
    }

private Q_SLOTS:
    void csvReadsBackEqual() {
        writeWithGap(inFolder("cut.CSV"));
        const WholeRecording whole = readWhole(inFolder("cut.CSV"));
        QCOMPARE(whole.info.rateHz, stream.rateHz);
        QCOMPARE(whole.indices.size(), 250U);
        QCOMPARE(whole.indices[100], 150);
        for (std::size_t channel = 0; channel < 2; ++channel) {
            QCOMPARE(whole.info.channels[channel].name, stream.channels[channel].name);
            QCOMPARE(whole.info.channels[channel].unit, stream.channels[channel].unit);
            QVERIFY(std::ranges::equal(whole.channels[channel], whole.indices, {}, {},
                                       [channel](std::int64_t index) { return sampleAt(index, channel); }));
        }
    }

    void wavKeepsScaleAndMarksLostSamples() {
        writeWithGap(inFolder("cut.wav"));
        const WholeRecording whole = readWhole(inFolder("cut.wav"));
        QCOMPARE(whole.info.rateHz, stream.rateHz);
        QCOMPARE(whole.channels[1][299], static_cast<double>(static_cast<float>(sampleAt(299, 1))));
        QCOMPARE(std::ranges::count_if(whole.channels[0], [](double value) { return std::isnan(value); }),
                 50);
        QVERIFY(!whole.info.channels[0].fullScale);
        QVERIFY(mentions(whole.warnings, "not a finite number"));
    }

    void refusesWhatAFormatCannotHold() {
        QVERIFY_THROWS_EXCEPTION(UsageError, createRecording(inFolder("cut.xyz"), stream));
        QVERIFY_THROWS_EXCEPTION(UsageError, createRecording(inFolder("odd.wav"), {197.25, stream.channels}));
        QVERIFY_THROWS_EXCEPTION(Error, createRecording(inFolder("absent/cut.wav"), stream));
    }

    void anUnfinishedFileLeavesTheOldOneAlone() {
        fs::create_directory(inFolder("kept"));
        const fs::path path = inFolder("kept/cut.csv");
        writeWithGap(path);
        createRecording(path, stream)->write(blockAt(0, 10));
        QCOMPARE(readWhole(path).indices.size(), 250U);
        QCOMPARE(std::distance(fs::directory_iterator(inFolder("kept")), {}), 1);
    }

    void aFormulaStaysText() {
        QCOMPARE(csvCell("=1+1").c_str(), "'=1+1");
        QCOMPARE(csvCell("@a,\"b\"").c_str(), "\"'@a,\"\"b\"\"\"");
        QCOMPARE(csvCell("Fx-1").c_str(), "Fx-1");
    }

    void readsSoundByContentAndWarnsIfCutShort() {
        for (const int container : {SF_FORMAT_WAV, SF_FORMAT_FLAC, SF_FORMAT_AIFF}) {
            const fs::path path = inFolder("misnamed.txt");
            writeSixteenBits(path, container);
            const WholeRecording whole = readWhole(path);
            QCOMPARE((whole.error + whole.warnings).c_str(), "");
            QCOMPARE(whole.indices.size(), 40'000U);
            QCOMPARE(whole.channels[0][0], whole.info.channels[0].fullScale.value_or(0.0));
            QCOMPARE(whole.channels[0][1], -0.5);
            fs::resize_file(path, fs::file_size(path) / 2);
            QVERIFY(mentions(readWhole(path).warnings, "cut short"));
        }
    }

    void agreesWithIndependentReaders() {
        const auto table = measuredData("formats.csv");
        if (!table) {
            QSKIP("the measured data is absent");
        }
        std::ifstream lines(*table);
        std::string line;
        std::getline(lines, line);
        while (std::getline(lines, line)) {
            const std::vector<std::string_view> cells = split(line, ',');
            const WholeRecording whole = readWhole(table->parent_path() / cells[0]);
            QCOMPARE(whole.error.c_str(), "");
            // These two have fewer samples than their headers say.
            const bool cutShort = mentions(line, "milestone") || mentions(line, "multi_time_column");
            QVERIFY2(whole.warnings.empty() != cutShort, (line + whole.warnings).c_str());
            const auto [least, most] = std::ranges::minmax(whole.channels[0]);
            const std::vector<double> found{whole.info.rateHz, static_cast<double>(whole.indices.size()),
                                            static_cast<double>(whole.channels.size()), least, most};
            for (std::size_t index = 0; index < found.size(); ++index) {
                // The table has six digits.
                QVERIFY2(std::abs(found[index] / parseNumber(cells[index + 1]).value_or(0.0) - 1.0) < 5e-6,
                         line.c_str());
            }
        }
    }

    void opensTheOtherMeasuredFilesOrSaysWhyNot() {
        const auto folder = measuredData("formats");
        if (!folder) {
            QSKIP("the measured data is absent");
        }
        QVERIFY(readWhole(*folder / "forces-v5.mat").neededRate);
        QCOMPARE(readWhole(*folder / "forces-v5.mat", {.rateHz = 10'000.0}).channels.size(), 15U);
        QCOMPARE(readWhole(*folder / "with_empty_fields.lvm").channels.size(), 3U);
        QCOMPARE(readWhole(*folder / "with_comments.lvm").channels.at(0).size(), 9U);
        QVERIFY(mentions(lowerCase(readWhole(*folder / "non_ascii_header.uff").error), "frequency response"));
    }
};

CHATTER_TEST(RecordingFilesTest)
#include "recording_files_test.moc"
