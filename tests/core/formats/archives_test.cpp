// Workbooks, NumPy's files, HDF5 and gzip. tests/inputs/make_samples.py had their makers' libraries write the
// samples.
#include "core/calibrate/score.h"
#include "core/formats/frf_file.h"
#include "core/setup_file/test_cuts_file.h"
#include "tests/support/built_archives.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QTest>
#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <sstream>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

fs::path samplePath(const std::string& name) {
    return sourcePath("tests/fuzz/inputs") / name;
}

std::string contentsOf(const fs::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

std::vector<std::vector<double>> sampleForces() {
    std::vector<std::vector<double>> forces(2);
    for (int row = 0; row < 40; ++row) {
        forces[0].push_back((row * 7 % 11 - 5) / 4.0);
        forces[1].push_back(row * 3 % 13 - 6);
    }
    return forces;
}

/// One mode at 800 Hz, with its frequencies in a unit of so many hertz.
std::string responseRows(const std::string& heading, double hertzPerUnit) {
    std::string text = heading + ",Real (m/N),Imag (m/N)\n";
    for (int hz = 400; hz <= 1200; hz += 4) {
        const double ratio = hz / 800.0;
        const std::complex<double> value = 5e-8 / std::complex(1.0 - ratio * ratio, 0.06 * ratio);
        text += fmt::format("{},{},{}\n", hz / hertzPerUnit, value.real(), value.imag());
    }
    return text;
}

template <typename Load>
std::string failureOf(const Load& load) {
    try {
        load();
        return {};
    } catch (const Error& failure) {
        return failure.what();
    }
}

} // namespace

class ArchivesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    [[nodiscard]] fs::path saved(const char* name, const std::string& bytes) const {
        const fs::path path = fs::path(folder_.path().toStdString()) / name;
        std::ofstream(path, std::ios::binary) << bytes;
        return path;
    }

private Q_SLOTS:
    void readsWhatOtherProgramsWrote_data() {
        QTest::addColumn<QString>("lastChannel");
        QTest::addColumn<bool>("statesRate");
        QTest::addColumn<QString>("warning");
        QTest::newRow("numpy/rows.npy") << "Channel 3 " << true << "is taken as the time";
        QTest::newRow("numpy/columns.npy") << "Channel 2 " << false << "";
        QTest::newRow("numpy/fortran.npy") << "Channel 2 " << false << "";
        QTest::newRow("numpy/fields.npy") << "Fy " << true << "";
        QTest::newRow("numpy/named.npz") << "Fy " << true << "\"notes\" is left out: it holds Python objects";
        QTest::newRow("numpy/packed.npz") << "Fy " << true << "";
        QTest::newRow("plain-hdf5/groups.h5") << "Fy N" << true << "";
        QTest::newRow("plain-hdf5/matrix.h5") << "Fy " << true << "";
        QTest::newRow("plain-hdf5/table.h5") << "Fy " << true << "";
        QTest::newRow("workbook/sheets.xlsx")
            << "Fy N" << true << "also has 2 \"Cut 2\" (2 × 40 samples at 1000 Hz)";
        QTest::newRow("workbook/clock.xlsx") << "Fy N" << true << "";
    }

    void readsWhatOtherProgramsWrote() {
        QFETCH(const QString, lastChannel);
        QFETCH(const bool, statesRate);
        QFETCH(const QString, warning);
        const fs::path path = samplePath(QTest::currentDataTag());
        QCOMPARE(readWhole(path).neededRate, !statesRate);
        const WholeRecording whole =
            readWhole(path, {.rateHz = statesRate ? std::nullopt : std::optional(2000.0)});
        QCOMPARE(whole.error.c_str(), "");
        QVERIFY2(warning.isEmpty() ? whole.warnings.empty() : mentions(whole.warnings, warning.toStdString()),
                 whole.warnings.c_str());
        QCOMPARE(whole.info.rateHz, 2000.0);
        QVERIFY(whole.channels == sampleForces());
        QCOMPARE(QString::fromStdString(whole.info.channels[1].name + ' ' + whole.info.channels[1].unit),
                 lastChannel);
    }

    void aHeadersLengthIsCheckedAgainstTheFiles() {
        const std::string array = contentsOf(samplePath("numpy/rows.npy"));
        const WholeRecording cut = readBytes(array.substr(0, array.size() - 100));
        QVERIFY(mentions(cut.warnings, "cut short after 107 of its 120 values"));
        QCOMPARE(cut.indices.size(), 35U);
        QVERIFY(mentions(readBytes(array + array).warnings,
                         fmt::format("byte {}: the array ends here", array.size())));
        QVERIFY(mentions(readWhole(samplePath("plain-hdf5/unfinished.h5")).warnings,
                         "only 2 of its 4 chunks were written"));
        for (const char* name : {"workbook/sheets.xlsx", "numpy/named.npz", "plain-hdf5/groups.h5"}) {
            const std::string bytes = contentsOf(samplePath(name));
            QVERIFY2(mentions(readBytes(bytes.substr(0, bytes.size() / 2)).error, "cut short"), name);
        }
    }

    void aSheetIsChosenByNameOrNumberAndNamedInMessages() {
        QCOMPARE(readWhole(samplePath("workbook/sheets.xlsx"), {.group = "Cut 2"}).info.rateHz, 1000.0);
        QCOMPARE(readWhole(samplePath("workbook/sheets.xlsx"), {.group = "2"}).info.rateHz, 1000.0);
        const std::string rows = sheetOf("t,a\n0,1.234\n0.001,987\n0.002,5");
        QVERIFY((readBytes(workbookOf({{"A", rows}})).channels[0] == std::vector<double>{1.234, 987, 5}));
        for (const char* cell : {"<c t='e'><v>#DIV/0!</v></c>", "<c><f>1/2</f></c>"}) {
            const std::string more =
                fmt::format("<row r='7'><c><v>0.003</v></c>{}</row>", cell) + sheetOf("0.004,1");
            QVERIFY2(mentions(readBytes(workbookOf({{"A", rows + more}})).error, "sheet \"A\", row 7: "),
                     cell);
        }
        std::string changed = workbookOf({{"A", rows}});
        changed[changed.find("987")] = '8';
        QVERIFY(mentions(readBytes(changed).error, "the packed data is damaged"));
    }

    void numbersStoredAsTextAreReadHoweverMany() {
        std::string texts;
        std::string rows;
        constexpr int count = 40'000;
        for (int row = 0; row < count; ++row) {
            texts += fmt::format("<si><t>{},5</t></si>", row);
            rows += fmt::format("<row><c t='s'><v>{}</v></c></row>", row * 7 % count);
        }
        const WholeRecording whole = readBytes(workbookOf({{"A", rows}}, texts), {.rateHz = 1000.0});
        QCOMPARE(whole.indices.size(), std::size_t{count});
        for (std::size_t row = 0; row < whole.indices.size(); ++row) {
            QCOMPARE(whole.channels[0][row], static_cast<double>(row * 7 % count) + 0.5);
        }
    }

    void gzipChangesNothing() {
        for (const char* name : {"text/german.csv", "text/utf16.txt", "lvm/segments.lvm",
                                 "uff/text-and-binary.uff", "numpy/fortran.npy"}) {
            const std::string bytes = contentsOf(samplePath(name));
            const WholeRecording plain = readBytes(bytes, {.rateHz = 100.0});
            const WholeRecording packed =
                readBytes(gzipOf(bytes.substr(0, 50)) + gzipOf(bytes.substr(50)), {.rateHz = 100.0});
            QVERIFY2(packed.error.empty() && !plain.indices.empty() && packed.indices == plain.indices, name);
            QCOMPARE(packed.channels.back().back(), plain.channels.back().back());
        }
    }

    void channelsThatLieFarApartAreReadSideBySideFromGzip() {
        const fs::path path = saved("long.uff", "");
        Block block(0, 3, 30'000);
        for (std::size_t index = 0; index < 3 * block.frames(); ++index) {
            block.channel(index % 3)[index / 3] = static_cast<double>(index);
        }
        const auto writer = createRecording(path, {1000.0, {{"a"}, {"b"}, {"c"}}});
        writer->write(block);
        writer->finish();
        const WholeRecording whole = readBytes(gzipOf(contentsOf(path)));
        QCOMPARE(whole.channels.size(), 3U);
        for (std::size_t channel = 0; channel < 3; ++channel) {
            QVERIFY(std::ranges::equal(whole.channels[channel], block.channel(channel)));
        }
    }

    void gzipThatIsCutShortOrChangedIsToldOf() {
        std::string packed = gzipOf(responseRows("Time (ms)", 1.0));
        const WholeRecording part = readBytes(packed.substr(0, packed.size() / 2));
        QVERIFY(mentions(part.warnings, "the packed file is cut short") && part.indices.size() > 50);
        packed[packed.size() - 6] = static_cast<char>(~packed[packed.size() - 6]);
        QVERIFY(mentions(readBytes(packed).error, "the packed data is damaged"));
        const std::string response = gzipOf(responseRows("Hz", 1.0));
        QVERIFY(
            mentions(failureOf([&] { loadFrf(saved("part.gz", response.substr(0, response.size() / 2))); }),
                     "cut short"));
    }

    void anArchiveThatUnpacksPastTheLimitIsRefused() {
        const std::string member = gzipOf(QByteArray("0.5\n").repeated(1 << 18).toStdString());
        QVERIFY(mentions(readBytes(QByteArray::fromStdString(member).repeated(2000).toStdString()).error,
                         "which is the limit"));
        std::string book = workbookOf({{"A", sheetOf("1\n2")}});
        constexpr std::size_t sizeInEntry = 24;
        book.replace(book.find("PK\x01\x02") + sizeInEntry, 4, littleEndian(2'000'000'000, 4));
        QVERIFY(mentions(readBytes(book).error, "which is the limit"));
    }

    void theUnitOfAFrequencyIsUsedOrRefused() {
        for (const auto& [heading, hertz] : {std::pair{"Frequency (CPM)", 1.0 / 60},
                                             {"f [kHz]", 1000.0},
                                             {"freq_khz", 1000.0},
                                             {"Frequency (rad/s)", 0.5 / std::numbers::pi},
                                             {"Frequency [1/min]", 1.0 / 60}}) {
            const fs::path path = saved("response.csv", responseRows(heading, hertz));
            QVERIFY2(isFrfFile(path) && std::abs(loadFrf(path).frf.frequenciesHz[100] - 800.0) < 1e-9,
                     heading);
        }
        QVERIFY(mentions(
            failureOf([&] { loadFrf(saved("orders.csv", responseRows("Frequency (orders)", 100.0))); }),
            "is in \"orders\""));
    }

    void everyTableMayBeAWorkbookOrPacked() {
        const std::string notes = sheetOf("Notes\nAll dry");
        const fs::path responses = saved("tap.xlsx", workbookOf({{"Notes", notes},
                                                                 {"X", sheetOf(responseRows("Hz", 1.0))},
                                                                 {"Y", sheetOf(responseRows("Hz", 2.0))}}));
        QVERIFY(isFrfFile(responses));
        QCOMPARE(loadFrf(responses).frf.frequenciesHz.front(), 400.0);
        QVERIFY(mentions(loadFrf(responses).warnings.front(), "2 \"Y\""));
        QCOMPARE(loadFrf(responses, {.sheet = "y"}).frf.frequenciesHz.front(), 200.0);

        const std::string cuts = "rpm,depth_mm,observed\n9000,1.125,stable\n9500,2,chatter\n";
        for (const std::string& bytes :
             {workbookOf({{"Notes", notes}, {"Cuts", sheetOf(cuts)}}), gzipOf(cuts)}) {
            const std::vector<Observation> loaded = loadTestCuts(saved("cuts", bytes));
            QCOMPARE(loaded.size(), 2U);
            QCOMPARE(loaded[0].depth.value_or(0.0), 0.001125);
        }
    }

    void aCellThatIsNoNumberIsAnErrorInAList() {
        const std::string recording = saved("a.csv", "1\n").filename().string();
        for (const char* cell : {"#DIV/0!", "#N/A", "#NAME?", "inf", "NaN", "?"}) {
            const fs::path list =
                saved("list.csv", fmt::format("file,label,rpm\n{},stable,{}\n", recording, cell));
            QVERIFY2(mentions(failureOf([&] { loadCutList(list); }), "line 2: rpm must be a number"), cell);
            const fs::path cuts = saved(
                "cuts.csv", fmt::format("rpm,depth_mm,observed,measured_hz\n9000,1,chatter,{}\n", cell));
            QVERIFY2(mentions(failureOf([&] { loadTestCuts(cuts); }), "line 2: measured_hz must be a number"),
                     cell);
        }
    }

    void aListKeepsThePlanOfATablesColumns() {
        const std::vector<LabelledCut> cuts{
            {.file = saved("a.csv", "1\n"), .columns = parseColumnPlan("time:ms,sensor")}};
        saveCutList(cuts, saved("kept.csv", ""));
        QVERIFY(loadCutList(cuts[0].file.parent_path() / "kept.csv").at(0).columns == cuts[0].columns);
    }
};

CHATTER_TEST(ArchivesTest)
#include "archives_test.moc"
