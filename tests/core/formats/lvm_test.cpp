// LabVIEW measurement files written from NI's description of the format.
#include "tests/support/built_files.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>

using namespace chatter;
using namespace chatter::test;

namespace {

std::string start(const std::string& xColumns) {
    return "LabVIEW Measurement|\nSeparator|Tab\nX_Columns|" + xColumns + "\n***End_of_Header***|\n|\n";
}

std::string header(const std::string& interval, const std::string& clock = "10:00:00.0") {
    return "Channels|2||\nSamples|2|2|\nTime|" + clock + "|" + clock +
           "|\nY_Unit_Label|N|\xB0"
           "C|\nDelta_X|" +
           interval + "|" + interval + "|\n***End_of_Header***|||\nX_Value|Fx|T|Comment\n";
}

std::string spelt(std::string text, char separator = '\t', char mark = '.') {
    std::ranges::replace(text, '.', mark);
    std::ranges::replace(text, '|', separator);
    return text;
}

const std::string repeated = start("No") + header("0.001000") + "|1.50|5.25|start\n|2.50|6.25\n|\n" +
                             header("0.001000", "10:00:00.002") +
                             "***Start_Special***\n9|9|9\n***End_Special***\n|3.50|7.25\n|4.50|8.25\n";

} // namespace

class LvmTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsRepeatedHeadingsHoweverSpelt() {
        const std::string windows =
            QByteArray::fromStdString(spelt(repeated)).replace("\n", "\r\n").toStdString();
        for (const std::string& text : {spelt(repeated), spelt(repeated, ','), spelt(repeated, '\t', ','),
                                        windows, "\xEF\xBB\xBF" + spelt(repeated)}) {
            const WholeRecording whole = readBytes(text);
            QCOMPARE(whole.error + whole.warnings, "");
            QCOMPARE(whole.channels, (std::vector<Values>{{1.5, 2.5, 3.5, 4.5}, {5.25, 6.25, 7.25, 8.25}}));
            QCOMPARE(whole.info.rateHz, 1000.0);
            QCOMPARE(whole.info.channels[1].unit, "°C");
        }
    }

    void findsTheRateBehindARoundedInterval() {
        for (const auto& [printed, rateHz] : {std::pair{"0.000977", 1024.0},
                                              {"0.000333", 3000.0},
                                              {"0.000195", 5120.0},
                                              {"0.000122", 8192.0},
                                              {"3.906250E-5", 25600.0}}) {
            QCOMPARE(readBytes(spelt(start("No") + header(printed) + "|1|2\n|3|4\n")).info.rateHz, rateHz);
        }
    }

    void trustsTheTimeColumnOverTheInterval() {
        const WholeRecording whole = readBytes(spelt(
            start("One") + header("1.000000") + "0.000|1|2\n0.002||4\n0.004|1|2\n0.006|1|2\n0.020|1|2\n"));
        QCOMPARE(whole.info.rateHz, 500.0);
        QCOMPARE(whole.indices, (std::vector<std::int64_t>{0, 1, 2, 3, 10}));
        QVERIFY(std::isnan(whole.channels[0][1]));
        QVERIFY(mentions(whole.warnings, "Delta_X says 1 Hz") && mentions(whole.warnings, "missing"));
    }

    void showsAPauseBetweenSegments() {
        const std::string rows = "|1|2\n|3|4\n";
        QCOMPARE(readBytes(spelt(start("No") + header("0.001") + rows + header("0.001", "10:00:05") + rows))
                     .indices,
                 (std::vector<std::int64_t>{0, 1, 5000, 5001}));
    }

    void offersOtherRatesAsGroups() {
        const std::string text = spelt(start("Multi") + "Channels|2\nSamples|2||1\nDelta_X|0.01||0.02\n"
                                                        "***End_of_Header***\nX_Value|a|X_Value|b|Comment\n"
                                                        "0|1|0|7\n0.01|2||\n0.02|3|0.02|8\n0.03|4\n");
        QCOMPARE(readBytes(text).channels, (std::vector<Values>{{1, 2, 3, 4}}));
        const WholeRecording slow = readBytes(text, {.group = "b"});
        QCOMPARE(slow.channels, (std::vector<Values>{{7, 8}}));
        QCOMPARE(slow.info.rateHz, 50.0);
    }

    void survivesDamage() {
        const std::string text = spelt(repeated);
        QCOMPARE(faultUnderDamage(text, text.find("Channels")), "");
        const WholeRecording cut = readBytes(text.substr(0, text.size() - 2));
        QCOMPARE(cut.channels[1].back(), 7.25);
        QVERIFY(mentions(cut.warnings, "cut short"));
        QVERIFY(mentions(readBytes(spelt(start("No") + header("0.001") + "|1|2\n|3|x4\n")).error, "line 14"));
    }
};

CHATTER_TEST(LvmTest)
#include "lvm_test.moc"
