// The default detector on logs with columns that are no sensor, lost rows and unsteady time stamps.
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "tests/core/detect/made_signal.h"
#include "tests/support/test_table.h"

#include <QTemporaryFile>
#include <QTest>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

constexpr double rateHz = 2000.0;
constexpr double toneHz = 733.0;
constexpr std::size_t rows = 8000;

/// The text of a row from its number and the sensor's value; empty to lose it.
using RowText = std::function<QString(std::size_t, double)>;

QString decimal(double value) {
    return QString::number(value, 'f', 6);
}

QString timeAnd(std::size_t row, double value) {
    return decimal(static_cast<double>(row) / rateHz) + u',' + decimal(value);
}

AnalysisSummary analyseLog(const QString& heading, const RowText& textOf, bool chatters = true,
                           std::size_t blockFrames = 8192, const std::vector<std::string>& channels = {}) {
    MadeSignal signal(rows / rateHz, 0.01, rateHz);
    signal.tone(constant(200.0), between(0.5, 99.0, 0.3))
        .tone(constant(400.0), between(0.5, 99.0, 0.15))
        .tone(constant(toneHz), between(2.0, 99.0, chatters ? 0.6 : 0.0));
    QTemporaryFile file;
    file.open();
    file.write((heading + u'\n').toUtf8());
    for (std::size_t row = 0; row < rows; ++row) {
        const QString text = textOf(row, signal.block.channel(0)[row]);
        file.write((text.isEmpty() ? text : text + u'\n').toUtf8());
    }
    file.close();
    const auto reader = openRecording(file.fileName().toStdString());
    Analysis analysis(reader->info(), {.channels = channels, .conditions = {6000.0, 2}});
    while (const std::optional<Block> block = reader->read(blockFrames)) {
        analysis.push(*block);
    }
    AnalysisSummary summary = analysis.summary();
    std::ranges::copy(reader->leftOutColumns(), std::back_inserter(summary.ignoredChannels));
    return summary;
}

bool hearsTheTone(const AnalysisSummary& found) {
    return found.episodes.size() == 1 && std::abs(found.chatterHz.value_or(0.0) / toneHz - 1.0) < 0.01;
}

} // namespace

Q_DECLARE_METATYPE(RowText)

class UntidyLogsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aColumnThatIsNoSensorIsLeftOutAndNamed_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<RowText>("cell");
        const auto add = [](const char* kind, const QString& name, const RowText& cell) {
            QTest::newRow(kind) << name << cell;
        };
        add("speed", u"rpm"_s,
            [](std::size_t row, double) { return QString::number(5990 + row * row % 19); });
        add("counter", u"c"_s, [](std::size_t row, double) { return QString::number(row % 256); });
        add("time stamp", u"c"_s,
            [](std::size_t row, double) { return QString::number(500 * row + row % 7); });
        add("slow", u"c"_s, [](std::size_t row, double) { return row % 200 == 0 ? u"6000"_s : QString(); });
        add("held", u"c"_s, [](std::size_t row, double) { return QString::number(5990 + row / 200 % 3); });
        add("empty", u"c"_s, [](std::size_t, double) { return QString(); });
    }
    void aColumnThatIsNoSensorIsLeftOutAndNamed() {
        QFETCH(QString, name);
        QFETCH(RowText, cell);
        const RowText text = [&](std::size_t row, double value) {
            return timeAnd(row, value) + u',' + cell(row, value);
        };
        for (const std::size_t blockFrames : {37U, 8192U}) {
            const AnalysisSummary found = analyseLog(u"time,a,"_s + name, text, true, blockFrames);
            QVERIFY(hearsTheTone(found));
            QCOMPARE(found.ignoredChannels, std::vector{name.toStdString()});
            QCOMPARE(found.lostSamples, 0);
        }
        QCOMPARE(analyseLog(u"time,a,"_s + name, text, false).verdict, CutState::Stable);
    }

    void aChannelThatTheUserChoseIsNeverLeftOut() {
        const RowText text = [](std::size_t row, double value) {
            return timeAnd(row, 0.0) + u',' + decimal(value);
        };
        const AnalysisSummary found = analyseLog(u"time,a,speed"_s, text, true, 8192, {"a", "speed"});
        QVERIFY(hearsTheTone(found) && found.ignoredChannels.empty());
    }

    void aLoudAxisDoesNotHideChatterOnAnother() {
        const RowText text = [](std::size_t row, double value) {
            return timeAnd(row, value) + u',' +
                   decimal(500.0 * std::sin(0.1 * twoPi * static_cast<double>(row)));
        };
        QVERIFY(hearsTheTone(analyseLog(u"time,x (g),y (g)"_s, text)));
    }

    void lostRowsAreCountedAndTheRestIsJudged() {
        const RowText text = [](std::size_t row, double value) {
            return row % 200 == 77 ? QString() : timeAnd(row, value);
        };
        const AnalysisSummary found = analyseLog(u"time,a"_s, text);
        QVERIFY(hearsTheTone(found));
        QCOMPARE(found.lostSamples, 40);
        QCOMPARE(analyseLog(u"time,a"_s, text, false).verdict, CutState::Stable);
    }

    void halfOfTheRowsMissingGivesNoVerdict() {
        const RowText text = [](std::size_t row, double value) {
            return row % 200 >= 100 ? QString() : timeAnd(row, value);
        };
        QCOMPARE(analyseLog(u"time,a"_s, text).reasonCode, "lost-data");
    }

    void jitteringTimeStampsChangeNothing_data() {
        QTest::addColumn<double>("steps");
        QTest::addColumn<bool>("seldom");
        for (const double steps : {0.3, 0.6, 0.95}) {
            QTest::addRow("late by up to %.2f steps", steps) << steps << false;
            QTest::addRow("seldom late by %.2f steps", steps) << steps << true;
        }
    }
    void jitteringTimeStampsChangeNothing() {
        QFETCH(double, steps);
        QFETCH(bool, seldom);
        Random random(3);
        const RowText text = [&](std::size_t row, double value) {
            const double draw = random.uniform(0.0, 1.0);
            const double late = steps * (!seldom ? draw : draw < 0.01 ? 1.0 : 0.05 * draw);
            return decimal((static_cast<double>(row) + late) / rateHz) + u',' + decimal(value);
        };
        const AnalysisSummary found = analyseLog(u"time,a"_s, text);
        QVERIFY(hearsTheTone(found));
        QCOMPARE(found.lostSamples, 0);
        QCOMPARE(analyseLog(u"time,a"_s, text, false).verdict, CutState::Stable);
    }
};

CHATTER_TEST(UntidyLogsTest)
#include "untidy_logs_test.moc"
