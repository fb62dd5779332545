#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QDir>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

CliResult run(const QString& line, const QStringList& more = {}) {
    return runCli(line.split(u' ') + more,
                  {{u"DISPLAY"_s, {}}, {u"QT_QPA_PLATFORM"_s, u"xcb"_s}, {u"LC_ALL"_s, u"C.UTF-8"_s}});
}

QByteArray contents(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

/// The figures are the published ones for wheel-basic and for the 30 cuts on a Makino G7.
class StabilityCommandsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void pointTellsTheThreeClasses() {
        const auto at = [](int depthMm) {
            return run(u"point wheel-basic --rpm 3100 --json --depth %1"_s.arg(depthMm)).jsonLines().value(0);
        };
        const QJsonObject stable = at(19);
        QCOMPARE(stable[u"stable"], true);
        QVERIFY(stable[u"gain_margin_db"].toDouble() > 0.0);
        const QJsonObject finite = at(20);
        QCOMPARE(finite[u"class"], u"finite"_s);
        QCOMPARE(finite[u"unstable_roots"], 2);
        QVERIFY(std::abs(finite[u"chatter_hz"].toDouble() - 257.5094) < 0.01);
        const QJsonObject infinite = at(21);
        QCOMPARE(infinite[u"stable"], false);
        QCOMPARE(infinite[u"class"], u"infinite"_s);
        QCOMPARE(infinite[u"waves"], 5);
        QVERIFY(infinite[u"gain_margin_db"].isNull());
        QVERIFY(!infinite[u"cure"].toString().isEmpty());
        QVERIFY(run(u"point wheel-basic --rpm 3100 --depth 21"_s)
                    .output.startsWith("3100 rpm, 21 mm: infinitely unstable"));
    }

    void limitListsTheStableBands() {
        const QList<QByteArray> lines = run(u"limit wheel-basic --rpm 2000:3100:2"_s).output.split('\n');
        QCOMPARE(lines.value(0), "rpm,lower_mm,lower_hz,upper_mm,upper_hz");
        const QList<QByteArray> first = lines.value(1).split(',');
        QCOMPARE(first.value(0), "2000");
        QVERIFY(std::abs(first.value(1).toDouble() - 4.555) < 0.001);
        // The published 333.74 Hz is 0.011 Hz below this root of the characteristic equation, found with
        // SciPy.
        QVERIFY(std::abs(first.value(2).toDouble() - 333.7511) < 0.001);

        const QJsonObject cutShort =
            run(u"limit wheel-basic --rpm 3100 --max-depth 19 --json"_s).jsonLines().value(0);
        const QJsonObject band = cutShort[u"rows"].toArray().last().toObject();
        QCOMPARE(band[u"rpm"], 3100);
        QVERIFY(band[u"upper_mm"].isNull());
    }

    /// The figures are those of limits.csv.
    void limitGivesTheLobesBySolver() {
        const auto row = [](const QString& options) {
            const CliResult result = run(u"limit grit-50-deep-up --rpm 1000 "_s + options);
            const QList<QByteArray> lines = result.output.split('\n');
            const bool clean = lines.value(0) == "rpm,limit_mm,chatter_hz" && result.errors.isEmpty();
            return clean ? lines.value(1).split(',') : QList<QByteArray>();
        };
        const auto near = [](const QByteArray& text, double value) {
            return std::abs(text.toDouble() / value - 1.0) < 0.005;
        };
        const QList<QByteArray> averaged = row(u"--solver zero-order --max-depth 100"_s);
        QVERIFY(near(averaged.value(1), 56.85695) && near(averaged.value(2), 432.2646));
        QCOMPARE(row(u"--solver zero-order"_s), (QList<QByteArray>{"1000", "", ""}));
        QVERIFY(near(row(u"--harmonics 0 --max-depth 100"_s).value(1), 56.85695));
        QVERIFY(near(row(u"--solver multi-frequency"_s).value(1), 46.40844));
        QVERIFY(near(row(u"--solver exact"_s).value(1), 46.40844));
    }

    void limitWarnsOfASpeedItCannotSolve() {
        const CliResult result = run(u"limit milling-4-flutes --rpm 20 --solver multi-frequency"_s);
        QCOMPARE(result.exitCode, 0);
        QVERIFY(result.errors.contains("20 rpm") && result.errors.contains("does not converge"));
        QVERIFY(result.output.endsWith("\n20,0,\n"));
    }

    void pointAndChartGiveTheMultiplier() {
        // By limits.csv this speed is stable up to 8.21 mm, where the period doubles.
        const QString cut = u"milling-1dof-light --rpm 15000 --depth 8.5"_s;
        const QJsonObject point = run(u"point --json "_s + cut).jsonLines().value(0);
        QCOMPARE(point[u"stable"], false);
        QCOMPARE(point[u"solver"], u"exact"_s);
        QCOMPARE(point[u"kind"], u"flip"_s);
        QVERIFY(point[u"multiplier"].toDouble() > 1.0);

        const QTemporaryDir folder;
        const QString file = folder.filePath(u"chart.csv"_s);
        run(u"chart --layer multiplier "_s + cut, {u"--out"_s, file});
        QVERIFY(contents(file).startsWith("rpm,depth_mm,stable,multiplier\n15000,8.5,0,"));
        const double charted = contents(file).split(',').last().trimmed().toDouble();
        QVERIFY(std::abs(charted / point[u"multiplier"].toDouble() - 1.0) < 0.01);
    }

    void chartWritesATable() {
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"chart.csv"_s);
        const auto table = [&](const QString& layer) {
            run(u"chart wheel-basic --rpm 3100:3100:1 --depth 19:21:3"_s + layer, {u"--out"_s, file});
            return contents(file);
        };
        QCOMPARE(table({}), "rpm,depth_mm,stable\n3100,19,1\n3100,20,0\n3100,21,0\n");
        QCOMPARE(table(u" --layer class"_s),
                 "rpm,depth_mm,stable,class\n3100,19,1,stable\n3100,20,0,finite\n3100,21,0,infinite\n");
        QVERIFY(table(u" --layer gain-margin"_s).endsWith("3100,21,0,-inf\n"));
    }

    void chartDrawsPicturesWithNoDisplay() {
        const QTemporaryDir folder;
        for (const auto& [name, sign] :
             {std::pair{u"a.PNG"_s, "\x89PNG"}, {u"a.svg"_s, "Growth rate"}, {u"a.pdf"_s, "%PDF"}}) {
            const CliResult result =
                run(u"chart wheel-basic --rpm 500:5000:40 --depth 0:30:20 --layer growth --out"_s,
                    {folder.filePath(name)});
            QCOMPARE(result.exitCode, 0);
            QCOMPARE(result.errors, "");
            QVERIFY(contents(folder.filePath(name)).contains(sign));
        }
    }

    void chartCountsTestCutsAndNeverOverwritesThem() {
        const QTemporaryDir folder;
        const QString cuts = folder.filePath(u"cuts.csv"_s);
        QVERIFY(QFile::copy(
            QString::fromStdString(sourcePath("resources/examples/wheel-makino-g7.csv").string()), cuts));
        const QString line = u"chart wheel-makino-g7 --rpm 1000:4000:9 --depth 0:6:9 --json --cuts"_s;
        QCOMPARE(run(line, {cuts, u"--out"_s, cuts}).exitCode, 2);
        const QJsonObject result =
            run(line, {cuts, u"--out"_s, folder.filePath(u"a.svg"_s)}).jsonLines().value(0);
        QCOMPARE(result[u"cuts"][u"count"], 30);
        QCOMPARE(result[u"cuts"][u"right"], 22);
        QVERIFY(contents(folder.filePath(u"a.svg"_s)).contains("measured chatter"));
    }

    void wrongUsageIsRefusedWithItsCause_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QByteArray>("cause");
        const auto row = [](const char* line, const char* cause) {
            QTest::newRow(line) << QString::fromUtf8(line) << QByteArray(cause);
        };
        row("point wheel-basic --rpm 3100 --depth 500", "radius");
        row("point wheel-basic --rpm 0 --depth 5", "--rpm");
        row("point wheel-basic --rpm 3100 --depth 5 --solver guess", "exact");
        row("point wheel-basic --rpm 3100 --depth 5 --solver zero-order", "Use exact");
        row("point grit-500-scattered --rpm 100 --depth 5 --solver exact", "Use zero-order");
        row("limit milling-4-flutes --rpm 9000 --harmonics 100000", "limit of 200");
        row("limit milling-4-flutes --rpm 9000 --harmonics 5 --solver exact", "multi-frequency");
        row("chart turning-two-modes --rpm 900 --depth 1 --out @a.csv --layer waves", "growth");
        row("limit wheel-basic --rpm 1000:2000", "A:B:N");
        row("limit wheel-basic --rpm 2000:1000:5", "lower end");
        row("limit wheel-basic --rpm 1000:2000:2.5", "whole");
        row("chart wheel-basic --rpm 1:9:1e12 --depth 1:2:2 --out @a.csv", "limit");
        row("chart wheel-basic --rpm 1:9:9000 --depth 1:2:9000 --out @a.csv", "limit");
        row("chart wheel-basic --rpm 1:9:2 --depth 1:2:2 --out @a.gif", ".png");
        row("chart wheel-basic --rpm 900 --depth 1:2:2 --out @a.png", "two");
        row("chart wheel-basic --rpm 1:9:2 --depth 1:2:2 --out @a.csv --layer grow", "growth");
    }

    void wrongUsageIsRefusedWithItsCause() {
        QFETCH(QString, line);
        QFETCH(QByteArray, cause);
        const QTemporaryDir folder;
        const CliResult result = runCli(line.split(u' ').replaceInStrings(u"@"_s, folder.path() + u'/'));
        QCOMPARE(result.exitCode, 2);
        QVERIFY2(result.errors.contains(cause), result.errors.constData());
        QVERIFY(result.output.isEmpty() && QDir(folder.path()).isEmpty());
    }
};

CHATTER_TEST(StabilityCommandsTest)
#include "stability_commands_test.moc"
