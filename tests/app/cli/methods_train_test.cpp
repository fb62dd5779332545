// The published methods and their training, through the command line.
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>
#include <numbers>
#include <random>

using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

/// Four teeth at 3000 rpm. From 1.5 s on, the acceleration has a tone of this RMS at 1130 Hz, and the
/// forces' vibration is shared 4 : 1 : 1 if that is above 1; else equally. The forces hold no such tone.
QByteArray cut(double toneRms) {
    constexpr double rateHz = 4000.0;
    std::mt19937 random(1);
    std::normal_distribution noise(0.0, 0.01);
    QByteArray text = "Time (s),Fz (N),Fy (N),Fx (N),Acc (g)\n";
    for (int index = 0; index < 3 * rateHz; ++index) {
        const double time = index / rateHz;
        const double turn = 2.0 * std::numbers::pi * time;
        const double teeth = std::sin(200.0 * turn) + 0.5 * std::sin(400.0 * turn);
        const double rms = time < 1.5 ? 0.0 : toneRms;
        text += QByteArray::number(time, 'f', 5);
        for (const double value :
             {100.0 + 10.0 * teeth, 100.0 + 10.0 * teeth, 100.0 + (rms > 1.0 ? 40.0 : 10.0) * teeth,
              teeth + rms * std::numbers::sqrt2 * std::sin(1130.0 * turn)}) {
            text += ',' + QByteArray::number(value + noise(random));
        }
        text += '\n';
    }
    return text;
}

CliResult run(const QString& words) {
    return runCli(words.split(u' '));
}

QJsonObject resultOf(const QString& words) {
    const CliResult result = run(words + u" --json"_s);
    if (result.exitCode != 0) {
        qWarning() << result.errors;
    }
    return result.jsonLines().value(0);
}

void write(const QString& name, const QByteArray& bytes) {
    QFile file(name);
    QVERIFY(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
}

QByteArray contentOf(const QString& name) {
    QFile file(name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

class MethodsTrainTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(QDir::setCurrent(folder_.path()));
        write(u"quiet.csv"_s, cut(0.2));
        write(u"calm.csv"_s, cut(0.25));
        write(u"loud.csv"_s, cut(2.0));
        write(u"louder.csv"_s, cut(2.5));
        write(u"unnamed.csv"_s, "time,a,b\n0,1,2\n0.001,2,3\n0.002,1,2\n");
        write(u"one-class.csv"_s, "file,label\nquiet.csv,stable\ncalm.csv,none\n");
        write(u"list.csv"_s, "file,rpm,teeth,label,from_s\nquiet.csv,3000,4,stable\ncalm.csv,3000,4,none\n"
                             "loud.csv,3000,4,chatter\nlouder.csv,3000,4,chatter,1.6\n");
        write(u"peak.toml"_s, "format = 1\n[peak-ratio]\nthreshold = 0.3\n");
        write(u"lathe.toml"_s,
              "format = 1\n[[mode]]\nfrequency_hz = 1100\ndamping_ratio = 0.03\nstiffness_n_per_m = 5e6\n"
              "[turning]\nkf_n_per_mm2 = 500\nkt_n_per_mm2 = 2000\ndiameter_mm = 30\nfeed_mm_per_rev = 0.15\n"
              "[machine]\nfeed_override_percent = [80, 120]\nmax_cutting_speed_m_per_min = 300\n");
    }

    void theFeedIsThresholdOverRmsWithinTheMachinesLimits() {
        const QString command = u"detect loud.csv --method band-rms --band 900:1400 --threshold 1.4"_s;
        const QJsonObject result = resultOf(command);
        QCOMPARE(result[u"verdict"].toString(), u"chatter"_s);
        QVERIFY(std::abs(result[u"feed_percent"].toDouble() - 70.0) < 1.0);
        QVERIFY(result[u"speeds_rpm"].toArray().isEmpty());
        QVERIFY(run(command).output.contains("Set the feed override to 70 %"));
        QCOMPARE(resultOf(command + u" --setup lathe.toml"_s)[u"feed_percent"].toDouble(), 80.0);
    }

    void chatterWithNoToneStillBringsTheRemedy() {
        const QJsonObject milling =
            resultOf(u"detect loud.csv --method milling-ratio --rpm 3000 --teeth 4"_s);
        QCOMPARE(milling[u"verdict"].toString(), u"chatter"_s);
        QVERIFY(milling[u"chatter_hz"].isNull());
        QVERIFY(milling[u"advice_note"].toString().contains(u"Reduce the depth"));
        // The chart's tone, near 1100 Hz, has over twenty waves a revolution up to the permitted speed.
        const QJsonObject turning =
            resultOf(u"detect loud.csv --method milling-ratio --rpm 3000 --setup lathe.toml --depth 2"_s);
        QCOMPARE(turning[u"advice_code"].toString(), u"speed-will-not-cure"_s);
        QVERIFY(turning[u"advised_depth_mm"].toDouble(2.0) < 2.0);
        const QJsonObject grinding =
            resultOf(u"detect loud.csv --method grinding-ratio --channels Fy,Fx,Fz --set g2_below=1.1"_s);
        QVERIFY(grinding[u"advice_note"].toString().startsWith(u"Lower the speed"));
    }

    void revolutionAdvisesTurningSpeedsWithinTheCuttingSpeed() {
        QCOMPARE(
            run(u"simulate turning-bar-30 --rpm 1700 --depth 2 --seconds 3 --air 1 --out bar.csv"_s).exitCode,
            0);
        const QString command = u"detect bar.csv --method revolution --rpm 1700"_s;
        const double permittedRpm = 300.0 / (std::numbers::pi * 0.030);
        const auto fastest = [](const QJsonObject& result) {
            double most = 0.0;
            for (const auto& speed : result[u"speeds_rpm"].toArray()) {
                most = std::max(most, speed.toDouble());
            }
            return most;
        };
        QVERIFY(fastest(resultOf(command + u" --max-rpm 6000"_s)) > permittedRpm);
        // Up to the permitted speed, the tone of 670 Hz has too many waves for any speed to be held.
        const QJsonObject bounded = resultOf(command + u" --max-rpm 6000 --setup lathe.toml"_s);
        QCOMPARE(bounded[u"speeds_rpm"].toArray(), QJsonArray());
        QCOMPARE(bounded[u"advice_code"].toString(), u"speed-will-not-cure"_s);
    }

    void methodsSideBySideGiveWhatEachGivesAlone() {
        const QString common = u"detect loud.csv --rpm 3000 --teeth 4 --method "_s;
        const QJsonObject all =
            resultOf(common + u"milling-ratio,auto,peak-ratio --channels auto:Acc --features features.csv"_s);
        const QJsonObject alone = resultOf(common + u"auto --channels 4"_s);
        QCOMPARE(all[u"method"].toString(), u"milling-ratio"_s);
        QCOMPARE(alone[u"verdict"].toString(), u"chatter"_s);
        QCOMPARE(all[u"beside"][0][u"episodes"], alone[u"episodes"]);
        QCOMPARE(all[u"beside"][0][u"speeds_rpm"], alone[u"speeds_rpm"]);
        QVERIFY(all[u"beside"][1].toObject().contains(u"growth_rate_per_s"));

        const QByteArrayList rows = contentOf(u"features.csv"_s).split('\n');
        QVERIFY(rows[0].startsWith("time_s,state,method,av1,av2,av3,"));
        const QByteArrayList last = std::find_if(rows.rbegin(), rows.rend(), [](const QByteArray& row) {
                                        return row.contains("milling-ratio");
                                    })->split(',');
        QCOMPARE(last.size(), rows[0].split(',').size());
        QVERIFY(std::abs(last[3].toDouble() - 4.0) < 0.01);
    }

    void monitorNamesTheMethodOfEachState() {
        const CliResult result =
            run(u"monitor --source file:loud.csv?speed=0 --method band-rms,milling-ratio "
                u"--band 900:1400 --threshold 1.4 --rpm 3000 --teeth 4"_s);
        QStringList alarms;
        double feedPercent = 0.0;
        for (const QJsonObject& event : result.jsonLines()) {
            if (event[u"state"] == u"chatter"_s) {
                alarms << event[u"method"].toString();
            } else if (event[u"event"] == u"advice"_s) {
                feedPercent = event[u"feed_percent"].toDouble();
            }
        }
        alarms.sort();
        QCOMPARE(alarms, (QStringList{u"band-rms"_s, u"milling-ratio"_s}));
        QVERIFY(std::abs(feedPercent - 70.0) < 1.0);
    }

    void trainedProfilesServeDetectAndShareAFile() {
        QVERIFY(QFile::copy(u"peak.toml"_s, u"mine.toml"_s));
        const QJsonObject band =
            resultOf(u"train list.csv --method band-rms --band 900:1400 --out mine.toml"_s);
        QCOMPARE(band[u"accuracy"].toDouble(), 1.0);
        QCOMPARE(band[u"confusion"][u"hits"].toInt(), 2);
        const double threshold = band[u"settings"][u"threshold"].toDouble();
        QVERIFY(threshold > 0.3 && threshold < 1.8);
        QVERIFY(
            run(u"train list.csv --method milling-ratio --out mine.toml"_s).output.contains("4 of 4 cuts"));
        QVERIFY(contentOf(u"mine.toml"_s).contains("[peak-ratio]\nthreshold = 0.3\n"));
        for (const QString& method : {u"band-rms"_s, u"milling-ratio"_s}) {
            const QList<QJsonObject> results =
                run(u"detect calm.csv loud.csv --json --profile mine.toml --method "_s + method).jsonLines();
            QCOMPARE(results.value(0)[u"verdict"].toString(), u"stable"_s);
            QCOMPARE(results.value(1)[u"verdict"].toString(), u"chatter"_s);
        }
    }

    void aWrongRequestIsRefusedAndChangesNothing_data() {
        QTest::addColumn<QString>("words");
        QTest::addColumn<int>("exitCode");
        QTest::addColumn<QByteArray>("message");
        const auto row = [](const char* words, const char* message, int exitCode = 2) {
            QTest::newRow(words) << QString::fromUtf8(words) << exitCode << QByteArray(message);
        };
        row("detect loud.csv --threshold 1", "is a setting of --method band-rms");
        row("detect loud.csv --method peak-ratio --band 1:2", "is a setting of --method band-rms");
        row("detect loud.csv --method band-rms --band 2:1", "the lower first");
        row("detect loud.csv --method band-rms,peak-ratio --threshold 1", "--set band-rms.threshold=1");
        row("detect loud.csv --method band-rms --set limit=1", "there is no setting limit");
        row("detect loud.csv --method band-rms --set peak-ratio.threshold=1", "add that to --method");
        row("detect loud.csv --method band-rms --threshold 0", "must be from");
        row("detect loud.csv --profile peak.toml", "it is for --method peak-ratio");
        row("detect loud.csv --method auto,auto", "twice");
        row("detect loud.csv --method milling-ratio --channels 1,1,2", "none twice");
        row("detect unnamed.csv --method band-rms --channels a,b", "not 2; choose from 1 \"a\", 2 \"b\"");
        row("detect unnamed.csv --method milling-ratio", "the signal has only");
        row("detect loud.csv --method peak-ratio --profile peak.toml --features peak.toml", "overwrite");
        row("train list.csv --method auto --out new.toml", "nothing to train");
        row("train one-class.csv --method milling-ratio --out new.toml", "there is no chattering cut");
        row("train list.csv --method band-rms --out new.toml", "half the sample rate");
        row("train list.csv --method milling-ratio --out list.csv", "overwrite");
        row("train list.csv --method milling-ratio --out loud.csv", "overwrite");
        row("train list.csv --method milling-ratio --out lathe.toml", "left as it is", 1);
    }
    void aWrongRequestIsRefusedAndChangesNothing() {
        QFETCH(QString, words);
        QFETCH(int, exitCode);
        QFETCH(QByteArray, message);
        const QString output = words.section(u' ', -1);
        const QByteArray before = contentOf(output);
        const CliResult result = run(words);
        QVERIFY2(result.errors.contains(message), result.errors.constData());
        QCOMPARE(result.exitCode, exitCode);
        QCOMPARE(contentOf(output), before);
    }
};

CHATTER_TEST(MethodsTrainTest)
#include "methods_train_test.moc"
