// score, through the command line. `band-rms` alarms at the end of each tenth of a second that holds a loud
// tone, so the made recordings' results are known beforehand.
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QDir>
#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <numbers>

using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

/// Six seconds of a tone at 1130 Hz. In the second channel its RMS is 1.3 within the bursts and else 0.1, as
/// it always is in the first.
QByteArray recording(const QList<std::pair<double, double>>& bursts, bool timed = true) {
    constexpr double rateHz = 4000.0;
    QByteArray text = timed ? "time,far,acc\n" : "far,acc\n";
    for (int index = 0; index < 6 * rateHz; ++index) {
        const double time = index / rateHz;
        const double tone = std::numbers::sqrt2 * std::sin(2.0 * std::numbers::pi * 1130.0 * time);
        const bool loud = std::ranges::any_of(
            bursts, [&](const auto& burst) { return time >= burst.first && time < burst.second; });
        text += (timed ? QByteArray::number(time, 'f', 5) + ',' : QByteArray()) +
                QByteArray::number(0.1 * tone) + ',' + QByteArray::number((loud ? 1.3 : 0.1) * tone) + '\n';
    }
    return text;
}

void write(const QString& name, const QByteArray& bytes) {
    QFile file(name);
    QVERIFY(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
}

CliResult run(const QString& words) {
    return runCli(words.split(u' '));
}

CliResult score(const QByteArray& list, const QString& options = u" --json"_s) {
    write(u"shop/list.csv"_s, list);
    return run(u"score shop/list.csv --method band-rms --band 900:1400 --threshold 1"_s + options);
}

QJsonObject rowOf(const CliResult& result, int index) {
    return result.jsonLines().value(0)[u"rows"].toArray().at(index).toObject();
}

QString outcomeOf(const CliResult& result, int index) {
    return rowOf(result, index)[u"outcome"].toString();
}

constexpr const char* mixedList = "file,rpm,teeth,rate_hz,label,from_s,to_s,chatter_hz,note\n"
                                  "grows.csv,3000,4,,chatter,2,6,1130,\n"
                                  "grows.csv,3000,4,,chatter,0.5,4.5,1000,labelled too early\n"
                                  "calm.csv,3000,4,,chatter,1,3,,\n"
                                  "../knocks.csv,3000,4,4000,none,,,0,\n"
                                  "grows.csv,3000,4,,none,0,2,,before the chatter\n";

} // namespace

class ScoreCommandTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(QDir::setCurrent(folder_.path()) && QDir().mkpath(u"shop/list"_s));
        write(u"shop/list/grows.csv"_s, recording({{2.0, 6.0}}));
        write(u"shop/calm.csv"_s, recording({}));
        write(u"shop/knocks.csv"_s, recording({{1.0, 1.5}, {4.0, 4.5}}, false));
        write(u"shop/damaged.wav"_s, "RIFF\1\1\1\1WAVEfmt "_ba);
    }

    void givesEachRowAndTheTotals() {
        const CliResult result = score(mixedList);
        QCOMPARE(result.exitCode, 0);
        const QJsonObject proper = rowOf(result, 0);
        QCOMPARE(proper[u"file"].toString(), u"grows.csv"_s);
        QCOMPARE(proper[u"proper_hit"], true);
        QCOMPARE(proper[u"tone_right"], true);
        QCOMPARE(proper[u"delay_s"].toDouble(), 0.1);
        QCOMPARE(proper[u"alarmed_percent"].toDouble(), 97.5);
        QCOMPARE(proper[u"stable_percent"].toDouble(), 2.5);
        QCOMPARE(rowOf(result, 1)[u"shortfalls"].toArray(),
                 (QJsonArray{u"late"_s, u"brief"_s, u"wrong-tone"_s}));
        QCOMPARE(outcomeOf(result, 2), u"called-stable"_s);
        QVERIFY(rowOf(result, 2)[u"delay_s"].isNull());
        QCOMPARE(outcomeOf(result, 3), u"false-alarm"_s);
        QCOMPARE(outcomeOf(result, 4), u"quiet"_s);

        const QJsonObject totals = result.jsonLines().value(0);
        QCOMPARE(totals[u"cuts"], 5);
        QCOMPARE(totals[u"hits"], 2);
        QCOMPARE(totals[u"proper_hits"], 1);
        QCOMPARE(totals[u"chatter_called_stable"], 1);
        QCOMPARE(totals[u"unknowns"], 0);
        QCOMPARE(totals[u"false_alarms"], 2);
        QCOMPARE(totals[u"false_alarm_cuts"], 1);
        QCOMPARE(totals[u"false_alarms_per_hour"].toDouble(), 2 * 3600 / 8.0);
        QCOMPARE(totals[u"alarmed_percent"].toDouble(), 100 * (3.9 + 2.4) / 10);
        QCOMPARE(totals[u"longest_delay_s"].toDouble(), 1.6);
    }

    void saysTheSameInWords() {
        const QByteArray text = score(mixedList, {}).output;
        for (const char* words :
             {"grows.csv (line 2): proper hit; alarm at 1130 Hz (listed 1130 Hz), delay 0.10 s",
              "(line 3): hit, but late and brief and not at the listed tone",
              "(line 4): chatter called stable; alarmed 0 %, green 100 %",
              "(line 5): 2 false alarms at 1130 Hz, from 1.10 s", "(line 6): rightly quiet",
              "2, of which 1 proper", "2 in 1 cut, or 900.0 an hour"}) {
            QVERIFY2(text.contains(words), text.constData());
        }
    }

    void takesTheListsChannelsUnlessOverruled() {
        const QByteArray list =
            "file;label;from_s;channels\ngrows.csv;chatter;2,5;1\ngrows.csv;chatter;2,5;acc\n";
        const CliResult listed = score(list);
        QCOMPARE(outcomeOf(listed, 0), u"called-stable"_s);
        QCOMPARE(rowOf(listed, 1)[u"delay_s"].toDouble(), -0.4);
        QCOMPARE(outcomeOf(score(list, u" --json --channels 2"_s), 0), u"hit"_s);
    }

    void aRowThatFailsLosesNoOther() {
        const CliResult result =
            score("file,label,from_s,to_s\ngone.csv,chatter\ndamaged.wav,none\nknocks.csv,none\n"
                  "calm.csv,none,7\ngrows.csv,chatter,2,60\n");
        QCOMPARE(result.exitCode, 1);
        int index = 0;
        for (const QString& cause : {u"gone.csv"_s, u"damaged.wav"_s, u"rate_hz"_s, u"ends at 6 s"_s}) {
            const QJsonObject row = rowOf(result, index);
            QVERIFY2(row[u"error"].toString().contains(cause), result.output.constData());
            QVERIFY(row[u"outcome"].isNull());
            QCOMPARE(row.keys(), rowOf(result, 4).keys());
            QVERIFY(result.errors.contains("list.csv, line " + QByteArray::number(2 + index++)));
        }
        QCOMPARE(rowOf(result, 4)[u"to_s"], 6);
        QCOMPARE(rowOf(result, 4)[u"warnings"].toArray().size(), 1);
        const QJsonObject totals = result.jsonLines().value(0);
        QCOMPARE(totals[u"failed"], 4);
        QCOMPARE(totals[u"cuts"], 1);
        QCOMPARE(totals[u"proper_hits"], 1);
        QVERIFY(totals[u"false_alarms_per_hour"].isNull());
    }

    void aCellThatIsNoNumberIsRefusedWithItsPlace() {
        for (const QByteArray& column : {"rpm"_ba, "from_s"_ba, "chatter_hz"_ba}) {
            for (const QByteArray& cell : {"high"_ba, "#REF!"_ba, "inf"_ba}) {
                const CliResult result =
                    score("file,label," + column + "\ncalm.csv,none,n/a\ngrows.csv,chatter," + cell + '\n');
                QCOMPARE(result.exitCode, 1);
                QVERIFY2(result.errors.contains("list.csv, line 3: " + column + " must be a number"),
                         result.errors.constData());
                QVERIFY(result.output.isEmpty());
            }
        }
    }

    void wrongUsageExitsWithTwo() {
        QCOMPARE(run(u"score shop/list.csv --method auto,band-rms"_s).exitCode, 2);
        QCOMPARE(score("file,label,channels\ncalm.csv,none,9\n").exitCode, 2);
    }

    // `revolution` cannot work without a speed. The bar is stable up to about 0.9 mm.
    void noSpeedWithholdsTheListsAndTheSessions() {
        QCOMPARE(run(u"monitor --source sim:turning-bar-35?rpm=1400&depth=0.4&rate=6400&speed=0&seconds=5 "
                     "--method revolution --record bar.chatter"_s)
                     .exitCode,
                 0);
        QCOMPARE(run(u"convert bar.chatter bar.csv"_s).exitCode, 0);
        write(u"bars.csv"_s, "file,label,rpm\nbar.csv,none,1400\nbar.chatter,none,\n");
        const CliResult told = run(u"score bars.csv --method revolution --json"_s);
        const CliResult untold = run(u"score bars.csv --method revolution --json --no-speed"_s);
        for (const int index : {0, 1}) {
            QCOMPARE(outcomeOf(told, index), u"quiet"_s);
            QCOMPARE(outcomeOf(untold, index), u"unknown"_s);
            QVERIFY(rowOf(untold, index)[u"reason"].toString().contains(u"spindle speed"));
        }
    }
};

CHATTER_TEST(ScoreCommandTest)
#include "score_command_test.moc"
