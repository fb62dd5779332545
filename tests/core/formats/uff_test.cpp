#include "core/formats/uff/dataset_writer.h"
#include "core/formats/uff/fields.h"
#include "core/formats/uff/uff_file.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QTest>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

using namespace chatter;
using namespace chatter::test;
namespace fs = std::filesystem;

namespace {

/// Exact in a float, and in six digits.
double sampleAt(std::size_t index) {
    return (index % 2 == 0 ? 0.25 : -0.25) * static_cast<double>(index + 1);
}

std::vector<double> samples(std::size_t count) {
    std::vector<double> values(count);
    std::ranges::generate(values, [index = std::size_t{0}]() mutable { return sampleAt(index++); });
    return values;
}

/// A dataset laid out by the format's description, with none of the product's code.
struct Made {
    std::string name = "Mic";
    std::size_t count = 20;
    int function = 1;
    bool wide = false;
    int byteOrder = 0;   ///< 0 for text
    bool uneven = false; ///< and then five samples are lost after the tenth
    bool wideX = false;
    int direction = 0;
    double start = 0.0;
    double step = 1.0 / 51'200;
    std::string timeUnit = "s";
    std::string unit = "Pa";

    [[nodiscard]] std::string header() const {
        return fmt::format("Run 1\nNONE\nNONE\nNONE\nNONE\n"
                           "{:5}         0    0         0 {:<10}{:10}{:4} NONE               0   0\n"
                           "{:10}{:10}{:10}{:13.5E}{:13.5E}  0.00000E+00\n"
                           "        17    0    0    0 Time                 {}\n"
                           "        12    0    0    0 NONE                 {}\n"
                           "         0    0    0    0 NONE                 NONE\n"
                           "         0    0    0    0 NONE                 NONE\n",
                           function, name, 7, direction, wide ? 4 : 2, count, uneven ? 0 : 1, start,
                           uneven ? 0.0 : step, timeUnit, unit);
    }

    [[nodiscard]] std::string number(double value, bool isWide) const {
        if (byteOrder == 0) {
            // As many digits as fit, so that a negative number touches the one before.
            return isWide ? fmt::format("{:20.13E}", value) : fmt::format("{:13.6E}", value);
        }
        const std::uint64_t bits = isWide ? std::bit_cast<std::uint64_t>(value)
                                          : std::bit_cast<std::uint32_t>(static_cast<float>(value));
        std::string bytes;
        for (unsigned shift = 0; shift < (isWide ? 64U : 32U); shift += 8) {
            bytes.insert(byteOrder == 1 ? bytes.size() : 0, 1, static_cast<char>(bits >> shift));
        }
        return bytes;
    }

    [[nodiscard]] std::string bytes() const {
        std::string values;
        const std::size_t perLine = (wide ? 4U : 6U) / (uneven ? 2U : 1U);
        for (std::size_t index = 0; index < count; ++index) {
            values += uneven ? number(step * static_cast<double>(index < 10 ? index : index + 5), wideX) : "";
            values += number(sampleAt(index), wide);
            values += byteOrder == 0 && ((index + 1) % perLine == 0 || index + 1 == count) ? "\n" : "";
        }
        const std::string binary = fmt::format(
            "b{:6}     2          11{:12}     0     0           0           0", byteOrder, values.size());
        return "    -1\n    58" + (byteOrder == 0 ? "" : binary) + '\n' + header() + values + "    -1\n";
    }
};

std::string replaced(std::string text, std::string_view old, std::string_view with) {
    for (std::size_t place = text.find(old); place != std::string::npos;
         place = text.find(old, place + with.size())) {
        text.replace(place, old.size(), with);
    }
    return text;
}

std::vector<Made> everyLayout() {
    std::vector<Made> layouts{{.wide = true, .byteOrder = 1, .uneven = true, .wideX = true}};
    for (const int byteOrder : {0, 1, 2}) {
        for (const int kind : {0, 1, 2, 3}) {
            layouts.push_back({.wide = kind % 2 == 1, .byteOrder = byteOrder, .uneven = kind >= 2});
        }
    }
    return layouts;
}

const std::string millimetres =
    "    -1\n   164\n         5mm (milli newton)            2\n"
    "  1.00000000000000000D+03  1.00000000000000000D+03  1.00000000000000000D+00\n"
    "  2.73150000000000000D+02\n    -1\n";

} // namespace

class UffTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    fs::path path_ = fs::path(folder_.path().toStdString()) / "made.dat";

    WholeRecording read(std::string_view bytes, const ReadOptions& options = {}) {
        fs::remove(path_);
        std::ofstream(path_, std::ios::binary) << bytes;
        return readWhole(path_, options, 7);
    }

private Q_SLOTS:
    void readsFortranNumbers() {
        QCOMPARE(fortranNumber(" 1.5D+03").value_or(0.0), 1500.0);
        QCOMPARE(fortranNumber("-1.5-103").value_or(0.0), -1.5e-103);
        QCOMPARE(fortranNumber("+.5E-001").value_or(0.0), 0.05);
        QCOMPARE(fortranNumber("1,5E+01").value_or(0.0), 15.0);
        QVERIFY(std::isnan(fortranNumber("*****").value_or(0.0)));
        QVERIFY(!fortranNumber("1.5E") && !fortranNumber("1.5-2.5") && !fortranNumber(" "));
    }

    void readsEveryPrecisionByteOrderAndSpacing() {
        for (const Made& made : everyLayout()) {
            const WholeRecording whole = read(made.bytes());
            QCOMPARE(whole.error.c_str(), "");
            QCOMPARE(whole.info.rateHz, 51'200.0);
            QCOMPARE(whole.info.channels[0].name.c_str(), "Mic");
            QCOMPARE(whole.info.channels[0].unit.c_str(), "Pa");
            QVERIFY(whole.channels[0] == samples(20));
            QCOMPARE(whole.indices[10], made.uneven ? 15 : 10);
            QVERIFY(made.uneven ? mentions(whole.warnings, "jump in time") : whole.warnings.empty());
        }
    }

    void readsAFileAsItWasSavedAgain() {
        const std::string plain = Made{}.bytes();
        std::string wide = "\xFF\xFE";
        for (const char letter : plain) {
            wide += {letter, '\0'};
        }
        for (const std::string& bytes :
             {replaced(plain, "\n", "\r\n"), replaced(plain, "\n", "\r"), replaced(plain, "\n", "\r\r\n"),
              replaced(plain, "\n", "   \n"), "\xEF\xBB\xBF\n" + plain + "\n\x1A", wide,
              replaced(replaced(plain, "E+00", "E+000 "), "E-01", "E-001 "), replaced(plain, "E+00", "D+00"),
              replaced(plain, "-5.000000E+00\n", "-5.000000E+00 0.000000E+00\n")}) {
            const WholeRecording whole = read(bytes);
            QCOMPARE((whole.error + whole.warnings).c_str(), "");
            QVERIFY(whole.channels[0] == samples(20));
        }
        QCOMPARE(read(Made{.unit = "m/s\xB2"}.bytes()).info.channels[0].unit.c_str(), "m/s²");
    }

    void aColumnThatStartsWithMinusOneIsNoUniversalFile() {
        QVERIFY(read("    -1\n    58\n    12\n   NaN\n    -1\n", {.rateHz = 100.0}).indices.size() == 5);
    }

    void skipsOtherDatasetsAndTakesTheirUnits() {
        const std::string others =
            "    -1\n   151\nmodel\n    -1\n    -1\n    82\n        -1\n    -1\n"
            "    -1\n  2414b     1     2           1           8\nx\n\n    -1\n    -1\n";
        const WholeRecording whole = read(others + millimetres + Made{.unit = "NONE"}.bytes() +
                                          Made{.name = "G", .unit = "g"}.bytes());
        QCOMPARE((whole.error + whole.warnings).c_str(), "");
        QCOMPARE(whole.info.channels[0].unit.c_str(), "m/s²");
        QCOMPARE(whole.channels[0][0], 0.25e-3);
        QCOMPARE(whole.channels[1][0], 0.25);
        QCOMPARE(read(Made{.step = 0.5, .timeUnit = "ms"}.bytes()).info.rateHz, 2000.0);
        QVERIFY(mentions(read(others).error, "no dataset 58"));
    }

    void offersOtherRatesLengthsAndStartsAsGroups() {
        const std::string bytes = Made{.direction = 1}.bytes() + Made{.name = "Slow", .step = 0.001}.bytes() +
                                  Made{.byteOrder = 2, .direction = -3}.bytes() +
                                  Made{.name = "Short", .count = 9}.bytes() +
                                  Made{.name = "Late", .start = 2.0}.bytes();
        const WholeRecording first = read(bytes);
        QCOMPARE(first.info.channels.size(), 2U);
        QCOMPARE(first.info.channels[1].name.c_str(), "Mic 7-Z");
        QVERIFY(first.channels[1] == samples(20));
        QVERIFY(mentions(first.warnings, "Slow"));
        QCOMPARE(openRecording(path_)->groups().size(), 4U);
        QCOMPARE(read(bytes, {.group = "Slow"}).info.rateHz, 1000.0);
        QCOMPARE(read(bytes, {.group = "3"}).indices.size(), 9U);
    }

    void refusesWhatIsNoRecordingWithItsReason() {
        QVERIFY(mentions(read(Made{.function = 4}.bytes()).error, "(FRF), not a recording"));
        QVERIFY(mentions(read(Made{.function = 2}.bytes()).error, "a spectrum"));
        QVERIFY(mentions(read(Made{.function = 0, .timeUnit = "Hz"}.bytes()).error, "a spectrum"));
        QVERIFY(mentions(read(Made{.function = 6}.bytes() + Made{}.bytes()).warnings, "a coherence"));
        QVERIFY(read(Made{.step = 0.0}.bytes()).neededRate);
    }

    void everyTruncationGivesWhatIsWholeAndSaysSo() {
        for (const Made& made : everyLayout()) {
            const std::string bytes = made.bytes();
            const std::size_t firstValue = bytes.find(made.header()) + made.header().size();
            std::size_t most = 0;
            // The header is the same in every layout.
            for (std::size_t size = made.wide || made.uneven ? firstValue : 20; size + 1 < bytes.size();
                 ++size) {
                const WholeRecording whole = read(bytes.substr(0, size), {.rateHz = 51'200.0});
                QVERIFY2(mentions(whole.error + whole.warnings, "cut short") ||
                             size < firstValue - made.header().size(),
                         (std::to_string(size) + whole.error).c_str());
                QVERIFY2(whole.indices.size() >= most, whole.error.c_str());
                most = whole.indices.size();
                QVERIFY(most == 0 || whole.channels[0] == samples(most));
            }
            QCOMPARE(most, 20U);
        }
    }

    void namesThePlaceAndCauseOfDamage() {
        const std::string text = Made{}.bytes();
        const std::string binary = Made{.byteOrder = 1}.bytes();
        const std::vector<std::pair<std::string, std::string>> cases{
            {replaced(text, "1.750000E+00", "1.75oops0+00"), "line 15: the line that starts"},
            {replaced(text, " 1.750000E+00", ""), "line 16: this line and the one before differ"},
            {replaced(text, "2        20", "3        20"), "line 9: the type of the values is 3"},
            {replaced(text, "2        20", "2       -20"), "line 9: -20 is no count"},
            {replaced(text, "2        20", "2        12"), "line 16: the dataset should end here"},
            {text + "rubbish\n", "line 19: \"rubbish\" stands where a dataset should open"},
            {replaced(binary, "b     1     2", "b     1     1"),
             "line 2: the binary values are of number format 1"},
            {replaced(binary, "2        20", "29999999999"), "line 13: the header gives 9999999999 values"},
            {replaced(binary, "2        20", "2        19"),
             fmt::format("byte {}: the dataset", binary.size() - 11)},
            {replaced(Made{.uneven = true}.bytes(), "1.171875E-04", "1.171875E-05"),
             "line 16: the times go backwards"}};
        for (const auto& [bytes, message] : cases) {
            const std::string error = read(bytes).error;
            QVERIFY2(mentions(error, message), (message + " / " + error).c_str());
        }
    }

    void trustsNoClaimedSize() {
        const auto boast = [](const Made& made) {
            return replaced(made.bytes(), "2        20", "29999999999");
        };
        for (const std::string& bytes :
             {boast({}), replaced(boast({.byteOrder = 1}), "          80", " 39999999996")}) {
            const WholeRecording whole = read(bytes);
            QVERIFY2(mentions(whole.warnings, "20 of its 9999999999 values"), whole.error.c_str());
            QVERIFY(whole.channels[0] == samples(20));
        }
    }

    void seededDamageGivesAMessageOrNoMoreThanThereWas() {
        std::mt19937 random(58);
        for (const Made& made : everyLayout()) {
            for (int round = 0; round < 150; ++round) {
                std::string bytes = millimetres + made.bytes() + made.bytes();
                const std::string noise(random() % 3,
                                        static_cast<char>(round % 2 == 0 ? random() : '0' + random() % 10));
                bytes.replace(20 + random() % (bytes.size() - 20), random() % 4, noise);
                const WholeRecording whole = read(bytes);
                QVERIFY2(whole.error.empty() || whole.error.starts_with(path_.string()), whole.error.c_str());
                QVERIFY(whole.indices.size() <= made.count);
            }
        }
    }

    void anFrfReadsBackEqual() {
        for (int kind = 0; kind < 8; ++kind) {
            const UffHeader header{.text = {"Tool tip", "", "", "", "Größe"},
                                   .function = UffFunction::Frf,
                                   .response = {"Spitze ä", 3, -2},
                                   .reference = {"Hammer", 4, 2},
                                   .complex = true,
                                   .doublePrecision = kind % 2 == 0,
                                   .even = kind / 2 % 2 == 0,
                                   .count = 11,
                                   .start = 10.0,
                                   .step = 0.5,
                                   .abscissa = {UffQuantity::Frequency, "Frequency", "Hz"},
                                   .numerator = {UffQuantity::Displacement, "Größe", "µm"},
                                   .denominator = {UffQuantity::ExcitationForce, "", "N"}};
            const auto valueAt = [](std::size_t index) {
                return UffValue{10.0 + 0.5 * static_cast<double>(index),
                                {sampleAt(index), sampleAt(index + 5)}};
            };
            OutputFile output(path_);
            UffDatasetWriter writer(output, header, kind < 4 ? UffEncoding::Text : UffEncoding::Binary);
            for (std::size_t index = 0; index < 11; ++index) {
                writer.add(valueAt(index));
            }
            writer.finish();
            output.commit();

            std::vector<std::string> warnings;
            const UffFile file(path_, warnings);
            QVERIFY(warnings.empty());
            QVERIFY(file.datasets().at(0).header == header);
            UffValues values(file.datasets()[0]);
            for (std::size_t index = 0; index < 11; ++index) {
                const UffValue value = values.next();
                QVERIFY(value.x == valueAt(index).x && value.y == valueAt(index).y);
            }
        }
    }

    void readsAMeasuredFrfButNotAsARecording() {
        const auto path = measuredData("formats/non_ascii_header.uff");
        if (!path) {
            QSKIP("the measured data is absent");
        }
        QVERIFY(mentions(readWhole(*path).error, "FRF"));
        std::vector<std::string> warnings;
        const UffFile file(*path, warnings);
        QVERIFY(file.datasets().at(0).header.complex);
        QCOMPARE(file.datasets()[0].header.count, 6);
    }
};

CHATTER_TEST(UffTest)
#include "uff_test.moc"
