#include "core/formats/text/short_number.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QStringEncoder>
#include <QTest>

#include <bit>
#include <cmath>
#include <random>

using namespace chatter;
using namespace chatter::test;

namespace {

const QByteArray names = "Time (s),Fx (N),Fy (N)\n";
const QByteArray rows = "0,1.5,-2\n0.001,1234.5,0.25\n0.002,-0.125,7\n0.003,4,8.5\n";
const QByteArray clean = names + rows;

QByteArray swapped(QByteArray text, const char* before, const char* after) {
    return text.replace(before, after);
}

QByteArray german(const QByteArray& text, const char* separator = ";") {
    return swapped(swapped(text, ",", separator), ".", ",");
}

QByteArray encoded(QStringConverter::Encoding encoding, const QByteArray& text) {
    return QStringEncoder(encoding)(QString::fromUtf8(text));
}

QByteArray withTimes(const char* heading, const QByteArrayList& times) {
    QByteArray text = heading + names.mid(names.indexOf(','));
    const QByteArrayList lines = rows.split('\n');
    for (qsizetype row = 0; row < times.size(); ++row) {
        text += times[row] + lines[row].mid(lines[row].indexOf(',')) + '\n';
    }
    return text;
}

/// A tone at `rateHz`, with `lost` rows taken out of the middle.
std::string timedRows(double rateHz, double start, char notation, int digits, int count, int lost = 0) {
    QByteArray text = "Time (s),a\n";
    for (int row = 0; row < count + lost; ++row) {
        if (row < count / 2 || row >= count / 2 + lost) {
            text += QByteArray::number(start + row / rateHz, notation, digits) + ',' +
                    QByteArray::number(std::sin(row), 'f', 2) + '\n';
        }
    }
    return text.toStdString();
}

} // namespace

class TextReaderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theQuickWayToReadANumberAgreesWithTheLibrary() {
        constexpr std::string_view letters = "00112345678999..--+eE,n";
        std::mt19937 random(7);
        for (int round = 0; round < 500'000; ++round) {
            std::string text(random() % 22, '0');
            // Every second text is mostly digits.
            std::ranges::generate(text, [&] {
                return letters[random() % (round % 2 == 0 && random() % 4 != 0 ? 14 : letters.size())];
            });
            double quick = 0.0;
            double usual = 0.0;
            const char* const end = text.data() + text.size();
            const bool sameEnd =
                readNumber(text.data(), end, quick) == std::from_chars(text.data(), end, usual);
            QVERIFY2(sameEnd && std::bit_cast<std::uint64_t>(quick) == std::bit_cast<std::uint64_t>(usual),
                     text.c_str());
        }
    }

    void readsEverySpellingAlike_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<bool>("named");
        const auto add = [](const char* name, const QByteArray& text, bool named = true) {
            QTest::newRow(name) << text << named;
        };
        add("clean", clean);
        add("CR LF", swapped(clean, "\n", "\r\n"));
        add("CR", swapped(clean, "\n", "\r"));
        add("no last line end", clean.chopped(1));
        add("blank rows", "\n" + swapped(clean, "\n", "\n\n,,\n"));
        add("tabs", swapped(clean, ",", "\t"));
        add("spaces", swapped(clean, ",", " "));
        add("aligned", "  " + swapped(swapped(clean, ",", "    "), "\n", " \n  "));
        add("comma and space", swapped(clean, ",", ", "));
        add("trailing separator", swapped(clean, "\n", ",\n"));
        add("decimal comma", german(clean));
        add("decimal comma and tabs", german(clean, "\t"));
        add("decimal comma and spaces", german(clean, " "));
        add("quoted decimal comma",
            '"' + swapped(swapped(german(clean), ";", "\",\""), "\n", "\"\n\"").chopped(1));
        add("sep line", "sep=;\n" + german(clean));
        add("thousands", swapped(clean, "1234.5", "\"1,234.5\""));
        add("German thousands", swapped(german(clean), "1234,5", "1.234,5"));
        add("French thousands", swapped(german(clean), "1234,5", "1\u202f234,5"));
        add("signs", swapped(swapped(clean, "-", "−"), ",7", ",+7.0E+00"));
        add("UTF-8 mark", "\xEF\xBB\xBF" + clean);
        add("UTF-16", encoded(QStringConverter::Utf16LE, clean).prepend("\xFF\xFE"));
        add("UTF-16 unmarked", encoded(QStringConverter::Utf16BE, clean));
        add("title", "Slot 3, 6000 rpm\n2024\n\n" + clean);
        add("comments", "# rig 2\n# " + names + swapped(rows, "0.002", "# note, 1\n0.002"));
        add("units row", "Time,Fx,Fy\n[s],[N],[N]\n" + rows);
        add("wrapped names", "\"Time\n(s)\",\"Fx\n[N]\",Fy [N]\n" + rows);
        add("DynoWare", "DynoWare,Version 2.5\nTime:, \nSampling rate [Hz]:,1000\nCycles:,1\nCycle No:,1\n"
                        "Time,Fx,Fy\ns,N,N\n" +
                            rows);
        add("full-width brackets", swapped(swapped(clean, "(", "（"), ")", "）"));
        add("Windows-1251", withTimes("\xC2\xF0\xE5\xEC\xFF (\xEC\xF1)", {"0", "1", "2", "3"}));
        add("no header", rows, false);
        add("numbered columns", "0,1,2\n" + swapped(rows, "-2\n", "-2.0\n"), false);
        add("milliseconds", withTimes("time_ms", {"10", "11", "12", "13"}));
        add("microseconds in Windows-1252", withTimes("Zeit [\xB5s]", {"0", "1000", "2000", "3000"}));
        add("midnight", withTimes("Stamp", {"2024-03-01T23:59:59.998Z", "2024-03-01T23:59:59.999Z",
                                            "2024-03-02T00:00:00.000Z", "2024-03-02T00:00:00.001Z"}));
        add("Unix milliseconds",
            withTimes("timestamp", {"1700000000000", "1700000000001", "1700000000002", "1700000000003"}));
        add("index and time", withTimes(",Time (s)", {"0,0", "1,0.001", "2,0.002", "3,0.003"}));
        add("rate in the header", "Sample rate: 1 kHz\n" + withTimes("Sample", {"1", "2", "3", "4"}));
    }

    void readsEverySpellingAlike() {
        QFETCH(QByteArray, text);
        QFETCH(bool, named);
        const WholeRecording whole = readBytes(text.toStdString(), {}, 3);
        QCOMPARE(whole.error.c_str(), "");
        QCOMPARE(whole.warnings.c_str(), "");
        QCOMPARE(whole.info.rateHz, 1000.0);
        QVERIFY((whole.channels ==
                 std::vector<std::vector<double>>{{1.5, 1234.5, -0.125, 4}, {-2, 0.25, 7, 8.5}}));
        QVERIFY((whole.indices == std::vector<std::int64_t>{0, 1, 2, 3}));
        QCOMPARE(whole.info.channels[1].name.c_str(), named ? "Fy" : "Channel 2");
        QCOMPARE(whole.info.channels[1].unit.c_str(), named ? "N" : "");
    }

    void aDateBesideATimeWithADecimalCommaDoesNotMakeTheCommaTheSeparator() {
        const WholeRecording whole = readBytes("Datum;Zeit;a\n29.02.2024;10:00:00,25;1,5\n"
                                               "29.02.2024;10:00:00,50;7\n29.02.2024;10:00:00,75;2\n");
        QCOMPARE(whole.info.rateHz, 4.0);
        QVERIFY((whole.channels == std::vector<std::vector<double>>{{1.5, 7, 2}}));
    }

    void refusesWithPlaceAndCause_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QByteArray>("message");
        const auto add = [](const char* name, const QByteArray& text, const QByteArray& message) {
            QTest::newRow(name) << text << message;
        };
        add("word", swapped(clean, "0.25", "abc"), "line 3: \"abc\" in column 3 is not a number");
        add("word in the first row", swapped(clean, "1.5", "abc"), "line 2: \"abc\"");
        add("extra cell", swapped(clean, "0.25", "0,25"), "line 3: the row has 4 cells");
        add("commas for both", swapped(clean, ".", ","), "separator or a decimal mark");
        add("two marks", swapped(german(clean), "-0,125", "-0.125"), "line 4: \"-0.125\"");
        add("thousands or decimals", "a;b\n1.234;5\n987;6\n",
            "line 2: \"1.234\" in column 1 could be 1234 or 1.234");
        add("thousands or decimals between tabs", "x\ty\n1.234\t5\n987\t6\n", "line 2: the point");
        add("failed formula", swapped(clean, "0.25", "#DIV/0!"),
            "line 3: \"#DIV/0!\" in column 3 is not a number");
        add("failed formula first", "a,b\n1.5,2\n#WERT!,3\n0.5,4\n", "line 3: \"#WERT!\" in column 1");
        add("word in the only column", "a\n1.5\n2\n1\nabc\n0.5\n2.5\n", "line 5: \"abc\"");
        add("spectrum", "f (Hz),a\n1,2.5\n2,3.5\n3,1.5\n", "spectrum");
        add("only names", names, "no row of numbers");
        add("endless line", QByteArray(200'000, '1'), "line 1: the line is longer");
        add("too many channels", (QByteArray("1.5,").repeated(300) + '\n').repeated(3), "at most 256");
        add("empty", "", "empty");
        add("binary", QByteArray("\x01\x02\x03\x04", 4).repeated(50), "neither");
        add("LVM whose header never ends", "LabVIEW Measurement\t\n" + rows, "the header never ends");
    }

    void refusesWithPlaceAndCause() {
        QFETCH(QByteArray, text);
        QFETCH(QByteArray, message);
        const std::string error = readBytes(text.toStdString(), {.rateHz = 1000.0}).error;
        QVERIFY2(mentions(error, "cut.csv") && mentions(error, message.toStdString()), error.c_str());
    }

    void asksForTheRateWhereNoneIsKnown_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<double>("second");
        QTest::newRow("signals only") << QByteArray("0.1,1\n0.5,2\n0.6,3\n0.2,4\n") << 0.5;
        QTest::newRow("one rising column") << QByteArray("0.1\n0.2\n0.3\n0.4\n") << 0.2;
        QTest::newRow("one column, decimal comma") << QByteArray("a\n0,1\n-0,25\n3\n0,4\n") << -0.25;
        QTest::newRow("a ramp that is no time") << QByteArray("x (mm),F\n0.1,1\n0.2,5\n0.3,2\n") << 0.2;
        QTest::newRow("torque named T") << QByteArray("T,F\n0.4,1\n0.2,5\n0.3,2\n") << 0.2;
        QTest::newRow("row counter") << QByteArray("1,0.5\n2,0.75\n3,0.1\n") << 0.75;
        QTest::newRow("whole times, no unit") << QByteArray("time,a\n0,0.5\n2,0.75\n4,0.1\n") << 0.75;
    }

    void asksForTheRateWhereNoneIsKnown() {
        QFETCH(QByteArray, text);
        QFETCH(double, second);
        QVERIFY(readBytes(text.toStdString()).neededRate);
        const WholeRecording whole = readBytes(text.toStdString(), {.rateHz = 500.0});
        QCOMPARE(whole.error.c_str(), "");
        QCOMPARE(whole.info.rateHz, 500.0);
        QCOMPARE(whole.channels[0][1], second);
    }

    void marksMissingValuesAndWarnsOnce() {
        for (const char* cell : {"", "NaN", "-inf", "#N/A", "1.#QNAN", "1e999"}) {
            const WholeRecording whole = readBytes(swapped(clean, "1234.5", cell).toStdString());
            QVERIFY2(mentions(whole.warnings, "line 3: column 2 has no finite value"), cell);
            QCOMPARE(std::ranges::count(whole.warnings, '\n'), 1);
            QVERIFY(std::isnan(whole.channels[0][1]));
            QCOMPARE(whole.channels[1][1], 0.25);
        }
    }

    void leavesOutAFooterOrACutRowAndSaysSo() {
        for (const char* tail : {"0.004,1", "0.004,1,2e-", "\nMean,309.9,3.4\nEnd of export\n"}) {
            const WholeRecording whole = readBytes((clean + tail).toStdString());
            QCOMPARE(whole.indices.size(), 4U);
            QVERIFY2(mentions(whole.warnings, tail[0] == '\n' ? "line 7" : "line 6"), tail);
        }
    }

    void saysSoIfADamagedFirstRowPassesForHeader() {
        const WholeRecording whole = readBytes((names + "ca. " + rows).toStdString());
        QVERIFY(mentions(whole.warnings, "line 2"));
        QCOMPARE(whole.info.channels[0].name.c_str(), "Fx");
    }

    void leavesOutATextColumnAndSaysSo() {
        const WholeRecording whole = readBytes("t,State,a\n0,run,1.5\n0.001,\"a, b\",2\n0.002,,3\n");
        QVERIFY((whole.channels == std::vector<std::vector<double>>{{1.5, 2, 3}}));
        QVERIFY(mentions(whole.warnings, "\"State\""));
    }

    void tellsRoundedTimesFromLostSamples_data() {
        QTest::addColumn<double>("rateHz");
        QTest::addColumn<double>("start");
        QTest::addColumn<char>("notation");
        QTest::addColumn<int>("digits");
        QTest::addColumn<int>("lost");
        QTest::newRow("exact") << 10'000.0 << 5.0 << 'f' << 4 << 1;
        QTest::newRow("microseconds") << 48'000.0 << 0.0 << 'f' << 6 << 1;
        QTest::newRow("steps of 1, 1, 1, 2") << 8000.0 << 0.0 << 'f' << 4 << 3;
        QTest::newRow("steps of 6 and 7") << 1651.0 << 2.0 << 'f' << 4 << 1;
        QTest::newRow("a few rows share a time") << 12'800.0 << 0.0 << 'f' << 4 << 5;
        QTest::newRow("many rows share a time") << 20'000.0 << 0.0 << 'f' << 3 << 200;
        QTest::newRow("six digits, passing 100 s") << 10'000.0 << 98.5 << 'g' << 6 << 50;
        QTest::newRow("not a whole rate") << 1234.5 << -1.0 << 'g' << 17 << 1000;
    }

    void tellsRoundedTimesFromLostSamples() {
        QFETCH(double, rateHz);
        QFETCH(double, start);
        QFETCH(char, notation);
        QFETCH(int, digits);
        QFETCH(int, lost);
        constexpr int count = 20'000;
        const WholeRecording sound = readBytes(timedRows(rateHz, start, notation, digits, count));
        QCOMPARE((sound.error + sound.warnings).c_str(), "");
        QCOMPARE(sound.info.rateHz, rateHz);
        QCOMPARE(sound.indices.back(), count - 1);

        const WholeRecording broken = readBytes(timedRows(rateHz, start, notation, digits, count, lost));
        QVERIFY2(mentions(broken.warnings, "jump in time"), broken.error.c_str());
        QCOMPARE(broken.info.rateHz, rateHz);
        // Rounded times tell the length of a jump to a sample.
        QVERIFY(std::abs(broken.indices.back() - (count - 1 + lost)) <= (lost > 1 ? 1 : 0));
    }

    void findsAnUnnamedTimeThoughRoundedOrBroken() {
        for (const std::string& text :
             {timedRows(10'000.0, 0.0, 'f', 2, 5000), timedRows(10'000.0, 0.0, 'f', 4, 3000, 400)}) {
            const WholeRecording whole = readBytes(text.substr(text.find('\n')));
            QCOMPARE(whole.info.rateHz, 10'000.0);
            QCOMPARE(whole.channels.size(), 1U);
        }
    }

    void doesNotTakeASlowSignalForTime() {
        QByteArray text;
        for (int row = 0; row < 3000; ++row) {
            text += QByteArray::number(std::sin(row / 4000.0), 'f', 8) + ",0.5\n";
        }
        QVERIFY(readBytes(text.toStdString()).neededRate);
    }

    void refusesATimeThatGoesBackwards() {
        QVERIFY(mentions(readBytes((clean + "0.001,1,1\n").toStdString()).error,
                         "cut.csv, line 6: the time goes backwards"));
        QVERIFY(mentions(readBytes((clean + clean).toStdString()).error,
                         "cut.csv, line 7: the time goes backwards"));
    }

    void refusesARateThatChanges() {
        const std::string faster = timedRows(1250.0, 3.0, 'f', 6, 1000);
        const std::string text = timedRows(1000.0, 0.0, 'f', 6, 3000) + faster.substr(faster.find('\n'));
        QVERIFY(mentions(readBytes(text).error, "sample rate has changed"));
    }

    void aGivenRateWinsWithAWarning() {
        const WholeRecording whole = readBytes(clean.toStdString(), {.rateHz = 2000.0});
        QCOMPARE(whole.info.rateHz, 2000.0);
        QCOMPARE(whole.indices.back(), 3);
        QVERIFY(mentions(whole.warnings, "1000 Hz"));
    }
};

CHATTER_TEST(TextReaderTest)
#include "text_reader_test.moc"
