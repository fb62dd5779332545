#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter::test;
using namespace Qt::StringLiterals;

class LearnCommandTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString file(const QString& name, const QByteArray& text) {
        QFile out(folder_.filePath(name));
        out.open(QIODevice::WriteOnly);
        out.write(text);
        return out.fileName();
    }

    static CliResult learn(const QString& cuts, const QStringList& more = {}) {
        return runCli(QStringList{u"learn"_s, u"milling-from-tool"_s, u"--cuts"_s, cuts, u"--rpm"_s,
                                  u"6000:14000"_s, u"--json"_s} +
                      more);
    }

private Q_SLOTS:
    void aTableWithNoRowsGivesThePriorAndAWarning() {
        const CliResult result =
            learn(file(u"none.csv"_s, "rpm,depth_mm,observed\n"), {u"--max-depth"_s, u"2"_s});
        QCOMPARE(result.exitCode, 0);
        const QJsonObject answer = result.jsonLines().at(0);
        QVERIFY(answer[u"best"][u"p_stable"].toDouble() >= 0.9 &&
                answer[u"next"][u"p_stable"].toDouble() < 0.9);
        QVERIFY(answer[u"next"][u"depth_mm"].toDouble() <= 2.0 &&
                answer[u"next"][u"rpm"].toDouble() <= 14000.0);
        QVERIFY(answer[u"warnings"][0].toString().contains(u"no cuts"));
        QVERIFY(answer[u"modes"][0][u"stiffness_n_per_m"].toDouble() > 0.0);
        QVERIFY(answer[u"p_stable"].isArray());
    }

    void cutsMoveTheChanceOfEachRowAskedFor() {
        const QStringList asked{u"--predict"_s,
                                file(u"asked.csv"_s, "rpm,depth_mm\n12000,1.8\n9000,3\n12000,40\n")};
        const QString cuts = file(
            u"cuts.csv"_s, "rpm,depth_mm,observed,measured_hz\n12000,2,stable,\n9000,2.5,chatter,2900\n");
        const CliResult result = learn(cuts, asked);
        const QJsonArray chances = result.jsonLines().at(0)[u"p_stable"].toArray();
        QCOMPARE(chances.size(), 3);
        QVERIFY(chances[0].toDouble() > 0.85 && chances[1].toDouble() < 0.15);
        QVERIFY(chances[2].toDouble() > 0.0 && chances[2].toDouble() < 0.05);
        QCOMPARE(learn(cuts, asked).output, result.output);
        QVERIFY(learn(cuts, asked + QStringList{u"--seed"_s, u"2"_s}).output != result.output);
        // As a German spreadsheet saves it.
        const QString saved = file(u"saved.csv"_s, "\xEF\xBB\xBFRPM;Depth (mm);Observed;Measured (Hz)\r\n"
                                                   "12000;2,0;Stable;\r\n9000;2,5;Chatter;2900\r\n");
        QCOMPARE(learn(saved, asked).output, result.output);
    }

    void nextIsNullWhenNoTestIsWorthMaking() {
        const QJsonObject answer =
            learn(file(u"one.csv"_s, "rpm,depth_mm,observed\n14000,1.3,stable\n"), {u"--max-depth"_s, u"1"_s})
                .jsonLines()
                .at(0);
        QCOMPARE(answer[u"best"][u"depth_mm"].toDouble(), 1.0);
        QVERIFY(answer[u"next"].isNull());
    }

    void writesTheChart() {
        const QString cuts = file(u"two.csv"_s, "rpm,depth_mm,observed\n12000,3,stable\n9000,4,chatter\n");
        QCOMPARE(learn(cuts, {u"--out"_s, folder_.filePath(u"chart.svg"_s)}).exitCode, 0);
        QFile picture(folder_.filePath(u"chart.svg"_s));
        QVERIFY(picture.open(QIODevice::ReadOnly) && picture.readAll().contains("try next"));
        const QString table = folder_.filePath(u"width.csv"_s);
        QCOMPARE(
            runCli(u"chart milling-from-tool --layer chance --rpm 12000 --width 3:12:2 --at-depth 3 --cuts"_s
                       .split(u' ') +
                   QStringList{cuts, u"--out"_s, table})
                .exitCode,
            0);
        QFile rows(table);
        QVERIFY(rows.open(QIODevice::ReadOnly));
        QCOMPARE(rows.readLine(), "rpm,width_mm,stable,chance\n");
        QVERIFY(rows.readLine().startsWith("12000,3,1,9"));
        QVERIFY(rows.readLine().startsWith("12000,12,0,"));
    }

    void badInputNamesItsPlace() {
        const CliResult word =
            learn(file(u"word.csv"_s, "rpm,depth_mm,observed\n9000,1,stable\n9000,2,loud\n"));
        QVERIFY(word.exitCode == 1 && word.errors.contains("word.csv") && word.errors.contains("3"));
        const CliResult wide =
            learn(file(u"wide.csv"_s, "case,rpm,depth_mm,observed,radial_depth_mm\nA7,9000,1,stable,13\n"));
        QVERIFY(wide.exitCode == 1 && wide.errors.contains("A7"));
        const QString cuts = file(u"kept.csv"_s, "rpm,depth_mm,observed\n");
        QCOMPARE(learn(cuts, {u"--out"_s, cuts}).exitCode, 2);
        QCOMPARE(runCli(u"learn milling-from-tool --rpm 20000:30000"_s.split(u' ')).exitCode, 2);
    }

    void adviceFromDimensionsHasItsChances() {
        const QString sound = folder_.filePath(u"cut.wav"_s);
        QCOMPARE(runCli(u"simulate milling-from-tool --rpm 12000 --depth 5 --seconds 3 --out"_s.split(u' ')
                        << sound)
                     .exitCode,
                 0);
        const QJsonObject answer =
            runCli(u"detect --setup milling-from-tool --rpm 12000 --depth 5 --json"_s.split(u' ') << sound)
                .jsonLines()
                .at(0);
        QCOMPARE(answer[u"verdict"].toString(), u"chatter");
        QCOMPARE(answer[u"p_stable"].toArray().size(), answer[u"speeds_rpm"].toArray().size());
        QVERIFY(answer[u"p_stable"][0].toDouble() > 0.0 && answer[u"safe_depths_mm"][0].toDouble() > 0.0);
    }
};

CHATTER_TEST(LearnCommandTest)
#include "learn_command_test.moc"
