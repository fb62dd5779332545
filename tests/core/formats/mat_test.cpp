// MAT files built from MathWorks' description of the format, or written by matio.
#include "core/formats/writer.h"
#include "tests/support/built_files.h"
#include "tests/support/test_table.h"

#include <QTest>
#include <hdf5.h>
#include <matio.h>

#include <cmath>

using namespace chatter;
using namespace chatter::test;

namespace {

struct Mat {
    bool big = false;
    bool compressed = false;

    [[nodiscard]] std::string words(std::size_t first, std::size_t second) const {
        return packed<std::uint32_t>({static_cast<double>(first), static_cast<double>(second)}, big);
    }
    [[nodiscard]] std::string element(std::size_t type, const std::string& bytes) const {
        return words(type, bytes.size()) + bytes + std::string((8 - bytes.size() % 8) % 8, '\0');
    }
    [[nodiscard]] std::string array(std::size_t kind, const std::string& name, std::size_t rows,
                                    std::size_t columns, const std::string& contents) const {
        return element(14, element(6, words(kind, 0)) + element(5, words(rows, columns)) + element(1, name) +
                               contents);
    }
    [[nodiscard]] std::string doubles(const std::string& name, std::size_t rows, const Values& values) const {
        return array(6, name, rows, values.size() / rows, element(9, packed<double>(values, big)));
    }
    [[nodiscard]] std::string file(const std::vector<std::string>& variables) const {
        std::string bytes = "MATLAB 5.0 MAT-file";
        bytes.resize(124, ' ');
        bytes += bytesOf(std::uint16_t{0x0100}, big) + (big ? "MI" : "IM");
        for (const std::string& variable : variables) {
            // Qt puts the length before the zlib stream.
            const std::string zipped = qCompress(QByteArray::fromStdString(variable)).mid(4).toStdString();
            bytes += compressed ? words(15, zipped.size()) + zipped : variable;
        }
        return bytes;
    }
};

Values wave(std::size_t count, double offset = 0.0) {
    Values values;
    while (values.size() < count) {
        values.push_back(offset + static_cast<double>(values.size() * values.size() % 97));
    }
    return values;
}

Values joined(Values first, const Values& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Values zipped(const Values& first, const Values& second) {
    Values values;
    for (std::size_t index = 0; index < first.size(); ++index) {
        values.insert(values.end(), {first[index], second[index]});
    }
    return values;
}

std::string nested(const Mat& m) {
    const std::string names =
        m.element(5, bytesOf(4, m.big)) + m.element(1, std::string("Fs\0\0x\0\0\0y\0\0\0", 12));
    // MATLAB stores whole doubles in a smaller type.
    return m.file(
        {m.array(2, "run", 1, 1,
                 names + m.array(6, "", 1, 1, m.element(4, packed<std::uint16_t>({2000}, m.big))) +
                     m.array(10, "", 20, 1, m.element(3, packed<std::int16_t>(wave(20, -50), m.big))) +
                     m.doubles("", 1, wave(20)))});
}

std::string version73(Values values, std::size_t rows) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath(QStringLiteral("a.mat")).toStdString();
    mat_t* const file = Mat_CreateVer(path.c_str(), nullptr, MAT_FT_MAT73);
    std::array<std::size_t, 2> one{1, 1};
    std::array<std::size_t, 2> size{rows, values.size() / rows};
    double interval = 0.0005;
    std::array<matvar_t*, 3> fields{
        Mat_VarCreate("dt", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, one.data(), &interval, 0),
        Mat_VarCreate("x", MAT_C_DOUBLE, MAT_T_DOUBLE, 2, size.data(), values.data(), 0)};
    matvar_t* const run = Mat_VarCreate("run", MAT_C_STRUCT, MAT_T_STRUCT, 2, one.data(), fields.data(), 0);
    Mat_VarWrite(file, run, MAT_COMPRESSION_ZLIB);
    Mat_VarFree(run);
    Mat_Close(file);
    std::ifstream stream(path, std::ios::binary);
    return {std::istreambuf_iterator(stream), {}};
}

const Mat plain;

} // namespace

class MatTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsMatricesEitherWayRound() {
        const Values a = wave(40'000);
        const Values b = wave(40'000, 0.5);
        std::vector files{version73(joined(a, b), a.size()), version73(zipped(a, b), 2)};
        for (const Mat& m : {plain, Mat{true, false}, Mat{false, true}}) {
            files.push_back(m.file({m.doubles("x", a.size(), joined(a, b)), m.doubles("fs", 1, {2000})}));
            files.push_back(m.file({m.doubles("x", 2, zipped(a, b)), m.doubles("SampleRate", 1, {2000})}));
        }
        for (const std::string& bytes : files) {
            const WholeRecording whole = readBytes(bytes);
            QCOMPARE((whole.error + whole.warnings).c_str(), "");
            QVERIFY(whole.channels == (std::vector{a, b}));
            QCOMPARE(whole.info.rateHz, 2000.0);
        }
    }

    void readsStructsAndWholeNumbers() {
        for (const Mat& m : {plain, Mat{true, true}}) {
            const WholeRecording whole = readBytes(nested(m));
            QCOMPARE(whole.channels, (std::vector{wave(20, -50), wave(20)}));
            QCOMPARE(whole.info.rateHz, 2000.0);
            QCOMPARE(whole.info.channels[1].name, "y");
        }
    }

    void takesTheRateFromTimesOrAsks() {
        Values times;
        while (times.size() < 50) {
            times.push_back(static_cast<double>(times.size()) / 12'800.0);
        }
        const std::string x = plain.doubles("x", 1, wave(50));
        for (const std::string& bytes : {plain.file({plain.doubles("t", 50, times), x}),
                                         plain.file({plain.doubles("m", 50, joined(times, wave(50)))}),
                                         plain.file({plain.doubles("m", 2, zipped(times, wave(50)))})}) {
            QCOMPARE(readBytes(bytes).channels, std::vector<Values>{wave(50)});
            QCOMPARE(readBytes(bytes).info.rateHz, 12'800.0);
        }
        QVERIFY(readBytes(plain.file({x, plain.doubles("feed_rate", 1, {300})})).neededRate);
    }

    void offersOtherRatesAsGroups() {
        const std::string bytes =
            plain.file({plain.doubles("acc", 1, wave(20)), plain.doubles("mic", 1, wave(20, 1)),
                        plain.doubles("fs", 1, {100}), plain.doubles("fs_mic", 1, {800})});
        QCOMPARE(readBytes(bytes).info.rateHz, 100.0);
        QCOMPARE(readBytes(bytes, {.group = "mic"}).info.rateHz, 800.0);
    }

    void readsBackWhatItWrites() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath(QStringLiteral("out.mat")).toStdString();
        const auto writer = createRecording(path, {1651.6129, {{"Kraft ü", "m/s²"}, {"=B", ""}}});
        for (const std::int64_t first : {0, 4}) {
            Block block(first, 2, 3);
            std::ranges::fill(block.channel(1), 0.1);
            writer->write(block);
        }
        writer->finish();
        const WholeRecording whole = readWhole(path);
        QCOMPARE(whole.info.rateHz, 1651.6129);
        QCOMPARE(whole.info.channels[0].name + whole.info.channels[0].unit + whole.info.channels[1].name,
                 "Kraft üm/s²=B");
        QVERIFY(whole.indices.size() == 7 && std::isnan(whole.channels[1][3]) && whole.channels[1][6] == 0.1);

        mat_t* const file = Mat_Open(path.c_str(), MAT_ACC_RDONLY);
        matvar_t* const data = Mat_VarRead(file, "data");
        QVERIFY(data != nullptr && data->dims[0] == 7 && static_cast<double*>(data->data)[7] == 0.1);
        Mat_VarFree(data);
        Mat_Close(file);
    }

    void survivesDamage() {
        for (const Mat& m : {plain, Mat{false, true}}) {
            QCOMPARE(faultUnderDamage(nested(m), 128), "");
            const std::string bytes =
                m.file({m.doubles("fs", 1, {100}), m.doubles("x", 2, zipped(wave(40), wave(40, 1)))});
            QCOMPARE(faultUnderDamage(bytes, 128), "");
            const WholeRecording cut = readBytes(bytes.substr(0, bytes.size() - 20));
            QVERIFY(mentions(cut.warnings, "cut short") && cut.channels.size() == 2);
        }
        const std::string boast =
            plain.array(6, "x", 2'000'000'000, 200, plain.element(9, packed<double>({1})));
        QVERIFY(mentions(readBytes(plain.file({boast})).error, "byte 128"));
    }

    void namesTheVariablesThatAForeignGroupHides() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath(QStringLiteral("a.mat")).toStdString();
        std::ofstream(path, std::ios::binary) << version73(wave(40), 20);
        const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
        H5Gclose(H5Gcreate2(file, "settings", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        QVERIFY(H5Ocopy(file, "run/x", file, "y", H5P_DEFAULT, H5P_DEFAULT) >= 0);
        H5Fclose(file);
        const WholeRecording whole = readWhole(path);
        QCOMPARE(whole.channels.size(), 2U);
        QVERIFY2(mentions(whole.warnings, "\"y"), whole.warnings.c_str());
    }

    void survivesDamageToVersion73() { QCOMPARE(faultUnderDamage(version73(wave(40), 20), 128, 500), ""); }
};

CHATTER_TEST(MatTest)
#include "mat_test.moc"
