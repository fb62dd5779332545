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

constexpr double chatterHz = 1130.0;

/// Four teeth at 3000 rpm from 0.5 s on, with a strong tone between the harmonics from 2 s on.
QByteArray millingCut(bool chatters) {
    constexpr double rateHz = 8000.0;
    std::mt19937 random(1);
    std::normal_distribution noise(0.0, 0.02);
    QByteArray text = "Time (s),Accel (g)\n";
    for (int index = 0; index < 4 * rateHz; ++index) {
        const double time = index / rateHz;
        const double turn = 2.0 * std::numbers::pi * time;
        double value = noise(random) + (chatters && time > 2.0 ? 4.0 * std::sin(turn * chatterHz) : 0.0);
        for (int harmonic = 1; harmonic <= 6 && time > 0.5; ++harmonic) {
            value += std::sin(turn * 200.0 * harmonic + harmonic) / harmonic;
        }
        text += QByteArray::number(time, 'f', 6) + ',' + QByteArray::number(value) + '\n';
    }
    return text;
}

} // namespace

class InfoDetectTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    void save(const QString& name, const QByteArray& bytes) {
        QFile file(name);
        QVERIFY(file.open(QIODevice::WriteOnly));
        QCOMPARE(file.write(bytes), bytes.size());
    }

    static CliResult run(const char* words, const QMap<QString, QString>& environment = {}) {
        return runCli(QString::fromUtf8(words).split(u' ', Qt::SkipEmptyParts), environment);
    }

private Q_SLOTS:
    void initTestCase() {
        QVERIFY(QDir::setCurrent(folder_.path()));
        save(u"small.csv"_s, "Zeit [ms];Gr\xF6\xDF"
                             "e [N];b\n0;1,5;NaN\n0,5;-2,5;NaN\n1;4;NaN\n");
        save(u"bare.csv"_s, "0.5\n-0.5\n0.25\n");
        save(u"chatter.csv"_s, millingCut(true));
        save(u"stable.csv"_s, millingCut(false));
    }

    void infoDescribesAFileInAGermanLocale() {
        const CliResult result = run("info small.csv --json", {{u"LC_ALL"_s, u"de_DE.UTF-8"_s}});
        QCOMPARE(result.exitCode, 0);
        const QJsonObject info = result.jsonLines().value(0);
        QCOMPARE(info[u"rate_hz"].toDouble(), 2000.0);
        QCOMPARE(info[u"samples"].toInt(), 3);
        QCOMPARE(info[u"channels"][0].toObject(), (QJsonObject{{u"name"_s, u"Größe"_s},
                                                               {u"unit"_s, u"N"_s},
                                                               {u"min"_s, -2.5},
                                                               {u"max"_s, 4.0},
                                                               {u"mean"_s, 1.0}}));
        QVERIFY(info[u"channels"][1][u"mean"].isNull());
        QVERIFY(info[u"warnings"][0].toString().contains(u"line 2"));
        QVERIFY(result.errors.startsWith("warning: small.csv, line 2"));
    }

    void exitCodeAndMessageTellWhatHappened_data() {
        QTest::addColumn<int>("exitCode");
        QTest::addColumn<QByteArray>("message");
        const auto add = [](const char* words, int exitCode, const QByteArray& message) {
            QTest::newRow(words) << exitCode << message;
        };
        add("--version", 0, "chatterscope-cli ");
        add("detect --help", 0, "auto: ");
        add("info bare.csv --rate 1e3", 0, "3 samples at 1000 Hz");
        add("detect chatter.csv --rpm 3000 --teeth 4", 0, "Change to");
        add("info absent.wav", 1, "absent.wav");
        add("info .", 1, "folder");
        add("info bare.csv", 1, "--rate");
        add(" ", 2, "info, detect");
        add("inspect", 2, "info, detect");
        add("info", 2, "FILE");
        add("info bare.csv --rate 0", 2, "sample rate");
        add("detect stable.csv --rpm 1,5", 2, "--rpm");
        add("detect stable.csv --speeds 900,,1200", 2, "--speeds");
        add("detect stable.csv --speeds 900,0", 2, "\"0\"");
        add("detect chatter.csv --rpm 3000 --teeth 4 --speeds 3000,3100", 0, "None of the machine's speeds");
        add("detect stable.csv --teeth 2.5", 2, "--teeth");
        add("detect stable.csv --method guess", 2, "auto");
        add("detect stable.csv --channels Fz", 2, "Accel");
        add("detect stable.csv --features ./stable.csv", 2, "overwrite");
    }

    void exitCodeAndMessageTellWhatHappened() {
        QFETCH(int, exitCode);
        QFETCH(QByteArray, message);
        const CliResult result = run(QTest::currentDataTag());
        QCOMPARE(result.exitCode, exitCode);
        QVERIFY2((exitCode == 0 ? result.output : result.errors).contains(message),
                 (result.output + result.errors).constData());
        QVERIFY((exitCode == 0 ? result.errors : result.output).isEmpty());
    }

    void detectGivesALineAFileAndGoesOnAfterAFailure() {
        const CliResult result =
            run("detect chatter.csv absent.csv stable.csv --rpm 3000 --teeth 4 --max-rpm 3000 --json");
        QCOMPARE(result.exitCode, 1);
        const QList<QJsonObject> lines = result.jsonLines();
        QCOMPARE(lines.size(), 2);
        QCOMPARE(lines[0][u"verdict"].toString(), u"chatter"_s);
        QVERIFY(std::abs(lines[0][u"chatter_hz"].toDouble() / chatterHz - 1.0) < 0.01);
        QVERIFY(std::abs(lines[0][u"speeds_rpm"][0].toDouble() / (60.0 * chatterHz / (6 * 4)) - 1.0) < 0.01);
        QVERIFY(std::abs(lines[0][u"episodes"][0][u"alarm_s"].toDouble() - 2.25) <= 0.25);
        QCOMPARE(lines[1][u"file"].toString(), u"stable.csv"_s);
        QCOMPARE(lines[1][u"verdict"].toString(), u"stable"_s);
        QVERIFY(lines[1][u"chatter_hz"].isNull());
    }

    // 60 × 1130 / 4 = 16 950 rpm is one wave a tooth: 5.47 waves at 3100 rpm, 4.99 at 3400 and 3.99 at 4250.
    void adviceKeepsToListedSpeedsAndEachSentenceHasItsCode() {
        const QList<QJsonObject> lines = run("detect chatter.csv stable.csv --rpm 3000 --teeth 4 --speeds "
                                             "3100,3400,4250 --max-rpm 4000 --json")
                                             .jsonLines();
        QCOMPARE(lines.at(0)[u"speeds_rpm"].toArray(), QJsonArray{3400});
        QCOMPARE(lines.at(0)[u"advice_code"].toString(), u"change-speed"_s);
        QCOMPARE(lines.at(1)[u"ignored_channels"], QJsonValue(QJsonArray()));
        for (const QStringView key :
             {u"advice_code", u"reason_code", u"fits_rpm", u"fits_teeth", u"speed_note"}) {
            QVERIFY(lines.at(1)[key].isNull());
        }
    }

    void featuresHoldARowAWindow() {
        QCOMPARE(run("detect chatter.csv --rpm 3000 --teeth 4 --features features.csv").exitCode, 0);
        QFile file(u"features.csv"_s);
        QVERIFY(file.open(QIODevice::ReadOnly));
        const QByteArrayList rows = file.readAll().trimmed().split('\n');
        QVERIFY(rows.front().startsWith("time_s,state,"));
        QCOMPARE(rows.back().count(','), rows.front().count(','));
        QCOMPARE(rows.back().split(',')[1], "chatter");
    }

    void featuresReplaceAnEarlierTableButNoRecording() {
        QCOMPARE(run("detect chatter.csv --features again.csv").exitCode, 0);
        QCOMPARE(run("detect chatter.csv --features again.csv").exitCode, 0);
        QVERIFY(QFile::copy(u"chatter.csv"_s, u"second.csv"_s));
        QCOMPARE(run("detect --features second.csv chatter.csv").exitCode, 2);
        QCOMPARE(QFile(u"second.csv"_s).size(), QFile(u"chatter.csv"_s).size());
    }
};

CHATTER_TEST(InfoDetectTest)
#include "info_detect_test.moc"
