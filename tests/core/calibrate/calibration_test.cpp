// The list of cuts, the profile file, and cross-validation around a method made for the test.
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/calibrate/calibration.h"
#include "core/calibrate/profile_file.h"
#include "core/calibrate/replay.h"
#include "core/session/session_writer.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;
namespace fs = std::filesystem;

namespace {

/// Its limit lies midway between the highest stable value and the lowest chattering one.
const DetectorMethod midway{
    .name = "midway",
    .features = {"value"},
    .decide = [](const Features& features,
                 const Tuning& tuning) { return std::optional(features[0] > tuning.at("limit")); },
    .fit =
        [](std::span<const LabelledWindow> windows, const Tuning&) {
            double highest = -1e9;
            double lowest = 1e9;
            for (const LabelledWindow& window : windows) {
                const double value = window.features[0].value();
                highest = window.chatter ? highest : std::max(highest, value);
                lowest = window.chatter ? std::min(lowest, value) : lowest;
            }
            return Tuning{{"limit", (highest + lowest) / 2.0}};
        }};

MeasuredCut cutOf(Outcome label, const std::vector<double>& values, const fs::path& file = {}) {
    MeasuredCut measured{.cut = {.file = file, .observed = {.outcome = label}}};
    for (const double value : values) {
        measured.windows.push_back({value});
    }
    return measured;
}

} // namespace

class CalibrationTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    fs::path save(const fs::path& name, const QByteArray& bytes = "1") {
        const fs::path path = folder_.path().toStdString() / name;
        fs::create_directories(path.parent_path());
        std::ofstream(path, std::ios::binary) << bytes.toStdString();
        return path;
    }

private Q_SLOTS:
    void aListReadsTheSameHoweverItIsSaved_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("plain") << "file,rpm,teeth,channels,label,from_s,to_s,feed_mm_per_min,depth_mm,note\n"
                                  "day/a.wav,1656,6,\"1,2\",chatter,2.5,15,600,1.5,loud\nb.wav,,,,none\n"_ba;
        QTest::newRow("from a German Windows")
            << "\xEF\xBB\xBFMy cuts;;\r\nLabel;File;RPM;Teeth;Channels;From (s);To (s);Feed (mm/min);Depth "
               "[mm]\r\n"
               "Chatter;day\\a.wav;1656;6;1, 2;2,5;15;600;1,5\r\n;;;\r\n# later\r\nStable ;b.wav;;;;;;;\r\n"_ba;
    }
    void aListReadsTheSameHoweverItIsSaved() {
        QFETCH(QByteArray, text);
        const fs::path first = save("day/a.wav");
        const fs::path second = save("cuts/b.wav");
        const fs::path copy = save("elsewhere/copy.csv");
        const std::vector<LabelledCut> read = loadCutList(save("cuts.csv", text));
        saveCutList(read, copy);
        for (const std::vector<LabelledCut>& cuts : {read, loadCutList(copy)}) {
            QCOMPARE(cuts.size(), 2U);
            QVERIFY(fs::equivalent(cuts[0].file, first) && fs::equivalent(cuts[1].file, second));
            QVERIFY(cuts[0].observed.outcome == Outcome::Chatter &&
                    cuts[1].observed.outcome == Outcome::Stable);
            QVERIFY(conditionsOf(cuts[0].observed) == (CutConditions{1656.0, 6}));
            QVERIFY(cuts[0].channels == (std::vector<std::string>{"1", "2"}));
            QVERIFY(cuts[0].observed.from == 2.5 && cuts[0].observed.to == 15.0 && !cuts[1].observed.from &&
                    cuts[1].channels.empty());
            QCOMPARE(cuts[0].observed.feed.value(), 0.01);
            QCOMPARE(cuts[0].observed.depth.value(), 0.0015);
        }
    }

    void aSavedListKeepsTheGroupOfChannels() {
        const fs::path list = save("groups.csv");
        saveCutList(std::vector<LabelledCut>{{.file = save("a.tdms"), .group = "=Run 2, fast"},
                                             {.file = save("b.tdms")}},
                    list);
        const std::vector<LabelledCut> cuts = loadCutList(list);
        QVERIFY(cuts.at(0).group == "=Run 2, fast" && !cuts.at(1).group);
    }

    void aSessionIsReadAtItsOwnSpeedsUnlessTheListGivesOne() {
        const fs::path file = (folder_.path() + u"/cut.chatter"_s).toStdString();
        SessionWriter writer(file, {.stream = {.rateHz = 8000.0, .channels = {{.name = "x"}}}},
                             SessionWriter::Mode::Whole);
        writer.write(SettingsChange{0, {.conditions = {6000.0, 2}}});
        writer.write(SettingsChange{16'000, {.conditions = {9000.0, 2}}});
        Block block(0, 1, 32'000);
        // The teeth pass at 200 Hz and then at 300 Hz.
        for (std::size_t index = 0; index < block.frames(); ++index) {
            const double toothHz = index < 16'000 ? 200.0 : 300.0;
            block.channel(0)[index] = std::sin(twoPi * toothHz * static_cast<double>(index) / 8000.0);
        }
        writer.write(block);
        writer.close();
        const auto lastSpeed = [&](const LabelledCut& cut) {
            double speedRpm = 0.0;
            replay(cut, detectorMethod("auto"), {},
                   [&](const Reading& reading) { speedRpm = reading.speedRpm.value_or(0.0); }, {});
            return std::lround(speedRpm / 100.0) * 100;
        };
        QCOMPARE(lastSpeed({.file = file, .observed = {.to = 1.9}}), 6000);
        QCOMPARE(lastSpeed({.file = file}), 9000);
        QCOMPARE(lastSpeed({.file = file, .observed = {.speedRpm = 18'000.0, .teeth = 1}}), 18'000);
    }

    void aBadFileIsRefusedWithItsLine_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("message");
        QTest::newRow("no label") << "file,rpm\nx.wav,5\n"_ba << u"line 1: there is no column label"_s;
        QTest::newRow("label") << "file,label\nx.wav,loud\n"_ba << u"line 2: label must be"_s;
        QTest::newRow("no file") << "file,label\n\ny.wav,air\n"_ba << u"line 3: there is no file"_s;
        QTest::newRow("order") << "file,label,from_s,to_s\nx.wav,air,3,2\n"_ba << u"line 2: from_s must"_s;
        QTest::newRow("teeth") << "file,label,teeth\nx.wav,air,2.5\n"_ba << u"line 2: teeth must"_s;
        QTest::newRow("newer") << "format = 2\n[later]\n"_ba << u"line 1: this profile has format 2"_s;
        QTest::newRow("method") << "format = 1\n[band_rms]\n"_ba << u"did you mean band-rms?"_s;
        QTest::newRow("key") << "format = 1\n[band-rms]\ntreshold = 1\n"_ba << u"line 3: treshold is not"_s;
        QTest::newRow("range") << "format = 1\n[band-rms]\nthreshold = -1\n"_ba << u"line 3: threshold of"_s;
        QTest::newRow("syntax") << "format = 1\n[band-rms]\nthreshold = 0,3\n"_ba << u"line 3: this is not"_s;
    }
    void aBadFileIsRefusedWithItsLine() {
        QFETCH(QByteArray, text);
        QFETCH(QString, message);
        save("x.wav");
        const fs::path file = save("bad", text);
        const QString failure = text.startsWith("format") ? test::refusalOf([&] { loadProfile(file); })
                                                          : test::refusalOf([&] { loadCutList(file); });
        QVERIFY2(failure.contains(message), qPrintable(failure));
    }

    void aProfileOfFormat1OpensAndIsSavedExactly() {
        Profile profile = loadProfile(test::sourcePath("tests/fixtures/profile-format-1.toml"));
        QVERIFY(
            profile ==
            (Profile{{"band-rms", {{"band_low_hz", 1000.0}, {"band_high_hz", 1300.0}, {"threshold", 0.25}}},
                     {"peak-ratio", {{"threshold", 0.3}}}}));
        profile["band-rms"]["threshold"] = 1e-7 / 3.0;
        const fs::path file = save("profile.toml");
        saveProfile(profile, file);
        QVERIFY_THROWS_EXCEPTION(UsageError, saveProfile({{"band-rms", {{"threshold", -1.0}}}}, file));
        QVERIFY(loadProfile(file) == profile);
    }

    void aCutIsJudgedByAFitThatSawNoneOfItsSamples() {
        // Without the 7, the limit is (2 + 10) / 2, which the 7 passes. It is listed twice.
        const fs::path twice = save("seven.wav");
        const std::vector cuts{cutOf(Outcome::Stable, {1, 1}),        cutOf(Outcome::Stable, {2, 2}),
                               cutOf(Outcome::Stable, {7, 7}, twice), cutOf(Outcome::Stable, {7}, twice),
                               cutOf(Outcome::Chatter, {10, 10}),     cutOf(Outcome::Chatter, {12, 12})};
        const Calibration result = calibrate(cuts, midway, {});
        QCOMPARE(result.tuning.at("limit"), 8.5);
        const auto [hits, misses, falseAlarms, quiet] = result.crossValidated;
        QCOMPARE((QList{hits, misses, falseAlarms, quiet}), (QList{2, 0, 2, 2}));
    }

    void theQuietStartOfAChatteringCutIsNotLearnt() {
        const std::vector cuts{cutOf(Outcome::Stable, {1, 1}), cutOf(Outcome::Chatter, {1, 1, 1, 1, 9, 9})};
        const Calibration result = calibrate(cuts, midway, {});
        QCOMPARE(result.tuning.at("limit"), 5.0);
        QCOMPARE(result.crossValidated.hits + result.crossValidated.quiet, 0);
        QCOMPARE(result.warnings.size(), 2U);
    }

    void oneClassIsRefused() {
        const std::vector cuts{cutOf(Outcome::Air, {0}), cutOf(Outcome::Chatter, {9})};
        QVERIFY(test::refusalOf([&] { calibrate(cuts, midway, {}); }).contains(u"there is no stable cut"));
    }
};

CHATTER_TEST(CalibrationTest)
#include "calibration_test.moc"
