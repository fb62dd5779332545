#include "core/formats/writer.h"
#include "core/recordings/convert.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QJsonArray>
#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

const StreamInfo forces{51'200.0, {{"Fx", "N"}, {"=Größe, \"left\"", "m/s²"}, {"Mic (left)", ""}}};
constexpr std::int64_t frames = 20'000;
constexpr std::int64_t gapStart = 9000;
constexpr std::int64_t gapEnd = 9500;

double sampleAt(std::int64_t index, std::size_t channel) {
    return 3000.0 * std::sin(static_cast<double>(index) + static_cast<double>(channel));
}

void write(const fs::path& path, const StreamInfo& stream) {
    const auto writer = createRecording(path, stream);
    for (const auto& [first, end] : {std::pair{std::int64_t{0}, gapStart}, {gapEnd, frames}}) {
        Block block(first, stream.channels.size(), static_cast<std::size_t>(end - first));
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            std::int64_t index = first;
            std::ranges::generate(block.channel(channel), [&] { return sampleAt(index++, channel); });
        }
        writer->write(block);
    }
    writer->finish();
}

/// Every sample is at its time within this part of itself, and none is invented.
bool holdsTheSamples(const WholeRecording& whole, double precision) {
    for (std::size_t channel = 0; channel < whole.channels.size(); ++channel) {
        for (std::size_t frame = 0; frame < whole.indices.size(); ++frame) {
            const std::int64_t index = whole.indices[frame];
            const double value = whole.channels[channel][frame];
            const double expected = sampleAt(index, channel);
            const bool right = index >= gapStart && index < gapEnd
                                   ? std::isnan(value)
                                   : std::abs(value - expected) <= precision * std::abs(expected);
            if (!right) {
                return false;
            }
        }
    }
    return true;
}

CliResult run(const std::vector<std::string>& words) {
    QStringList arguments;
    for (const std::string& word : words) {
        arguments.append(QString::fromStdString(word));
    }
    return runCli(arguments);
}

} // namespace

class ConvertTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    [[nodiscard]] fs::path inFolder(const std::string& name) const {
        return fs::path(folder_.path().toStdString()) / name;
    }
    fs::path input_ = inFolder("in.csv");

private Q_SLOTS:
    void initTestCase() { write(input_, forces); }

    void eachExportReadsBackEqual_data() {
        QTest::addColumn<double>("precision");
        QTest::addColumn<bool>("keepsGaps");
        QTest::addColumn<bool>("keepsNames");
        QTest::newRow("csv") << 0.0 << true << true;
        QTest::newRow("chatter") << 0.0 << true << true;
        QTest::newRow("wav") << 6e-8 << false << false;
        QTest::newRow("mat") << 0.0 << false << true;
        QTest::newRow("uff") << 6e-13 << false << true;
        QTest::newRow("bunv") << 0.0 << false << true;
    }

    void eachExportReadsBackEqual() {
        QFETCH(const double, precision);
        QFETCH(const bool, keepsGaps);
        QFETCH(const bool, keepsNames);
        const fs::path output = inFolder(std::string("out.") + QTest::currentDataTag());
        const Conversion done = convertRecording(input_, output).value_or(Conversion{});
        QCOMPARE(done.lostFrames, gapEnd - gapStart);
        QCOMPARE(mentions(done.warnings.back(), "500 lost samples are written as NaN"), !keepsGaps);
        const WholeRecording whole = readWhole(output);
        QCOMPARE(whole.error.c_str(), "");
        QCOMPARE(whole.info.rateHz, forces.rateHz);
        QCOMPARE(whole.channels.size(), 3U);
        QCOMPARE(std::ssize(whole.indices), keepsGaps ? done.frames : frames);
        QCOMPARE(whole.indices.back(), frames - 1);
        QVERIFY(holdsTheSamples(whole, precision));
        for (std::size_t channel = 0; keepsNames && channel < 3; ++channel) {
            QCOMPARE(whole.info.channels[channel].name.c_str(), forces.channels[channel].name.c_str());
            QCOMPARE(whole.info.channels[channel].unit.c_str(), forces.channels[channel].unit.c_str());
        }
    }

    void aRateThatIsNotWholeIsKeptOrRefused() {
        const ConvertOptions odd{.read = {.rateHz = 51'200.0 / 31}};
        for (const char* name : {"odd.csv", "odd.uff", "odd.mat", "odd.chatter"}) {
            convertRecording(input_, inFolder(name), odd);
            QVERIFY2(std::abs(readWhole(inFolder(name)).info.rateHz * 31 / 51'200.0 - 1.0) < 5e-7, name);
        }
        QVERIFY_THROWS_EXCEPTION(UsageError, convertRecording(input_, inFolder("odd.wav"), odd));
    }

    void namesStayTextInACsvAndReadBack() {
        const StreamInfo stream{1000.0,
                                {{"=SUM(A1:A3)"}, {"+X", "g"}, {"-1"}, {"@a"}, {"'=b"}, {"2"}, {"f()"}}};
        write(inFolder("names.csv"), stream);
        std::string heading;
        std::getline(std::ifstream(inFolder("names.csv")), heading);
        QCOMPARE(heading.c_str(), "Time (s),'=SUM(A1:A3) (),'+X (g),'-1 (),'@a,''=b,2 (),f() ()");
        const WholeRecording whole = readWhole(inFolder("names.csv"));
        QVERIFY(std::ranges::equal(whole.info.channels, stream.channels, {}, &Channel::name, &Channel::name));
        QVERIFY(std::ranges::equal(whole.info.channels, stream.channels, {}, &Channel::unit, &Channel::unit));
    }

    void aStoppedCopyLeavesOnlyTheOldFile() {
        for (const std::string ending : {"csv", "wav", "mat", "uff", "chatter"}) {
            const fs::path output = inFolder(ending) / ("old." + ending);
            fs::create_directory(output.parent_path());
            std::ofstream(output) << "old";
            std::stop_source stop;
            QVERIFY(!convertRecording(input_, output, {}, stop.get_token(),
                                      [&](double) { stop.request_stop(); }));
            QCOMPARE(fs::file_size(output), 3U);
            QCOMPARE(std::distance(fs::directory_iterator(output.parent_path()), {}), 1);
            QVERIFY(convertRecording(input_, output));
            QCOMPARE(readWhole(output).channels.size(), 3U);
        }
    }

    void anEndlessGapIsNotFilled() {
        const auto writer = createRecording(inFolder("pause.csv"), forces);
        writer->write(Block(0, 3, 100));
        writer->write(Block(1'000'000'000, 3, 100));
        writer->finish();
        QVERIFY_THROWS_EXCEPTION(Error, convertRecording(inFolder("pause.csv"), inFolder("pause.wav")));
    }

    void theCommandCopiesAPartAndSomeChannels() {
        const CliResult result = run({"convert", input_, inFolder("part.uff"), "--from", "0.07", "--to",
                                      "0.08", "--channels", "3,Fx", "--json"});
        QCOMPARE(result.exitCode, 0);
        QCOMPARE(result.jsonLines().at(0)[u"samples"].toInt(), 512);
        const WholeRecording whole = readWhole(inFolder("part.uff"));
        QCOMPARE(whole.indices.size(), 512U);
        QCOMPARE(whole.info.channels.at(1).name.c_str(), "Fx");
        QVERIFY(std::abs(whole.channels[0][0] - sampleAt(3584, 2)) < 1e-8);
    }

    void theCommandOverwritesOnlyWhenAskedAndNeverItsInput() {
        const fs::path output = inFolder("there.csv");
        std::ofstream(output) << "old";
        QVERIFY(run({"convert", input_, output}).errors.contains("--overwrite"));
        for (const char* option : {"--from=9", "--from=-1", "--to=0", "--channels=Fq"}) {
            QCOMPARE(run({"convert", input_, output, "--overwrite", option}).exitCode, 2);
        }
        QCOMPARE(fs::file_size(output), 3U);
        QCOMPARE(run({"convert", input_, output, "--overwrite"}).exitCode, 0);
        QCOMPARE(fs::file_size(output), fs::file_size(input_));
        fs::create_symlink(input_, inFolder("link.csv"));
        QVERIFY(
            run({"convert", input_, inFolder("link.csv"), "--overwrite"}).errors.contains("its own input"));
    }

    void groupsAreListedAndChosen() {
        write(inFolder("fast.uff"), forces);
        write(inFolder("slow.uff"), {8000.0, {{"Slow", "V"}}});
        const std::string both = inFolder("both.uff");
        std::ofstream(both) << std::ifstream(inFolder("fast.uff")).rdbuf()
                            << std::ifstream(inFolder("slow.uff")).rdbuf();
        const QJsonArray groups = run({"info", both, "--json"}).jsonLines().at(0)[u"groups"].toArray();
        QCOMPARE(groups.size(), 2);
        QCOMPARE(groups[1][u"rate_hz"].toDouble(), 8000.0);
        QCOMPARE(run({"info", both, "--group", "2", "--json"}).jsonLines().at(0)[u"rate_hz"].toDouble(),
                 8000.0);
        // Only the second group has this channel.
        QCOMPARE(run({"detect", both, "--channels", "Slow"}).exitCode, 2);
        QCOMPARE(run({"detect", both, "--channels", "Slow", "--group", "Slow"}).exitCode, 0);
        QCOMPARE(
            run({"monitor", "--source", "file:" + both + "?speed=0&group=2", "--channels", "Slow"}).exitCode,
            0);
        QCOMPARE(
            run({"monitor", "--source", "file:" + both + "?speed=0", "--group", "2", "--channels", "Slow"})
                .exitCode,
            0);
    }
};

CHATTER_TEST(ConvertTest)
#include "convert_test.moc"
