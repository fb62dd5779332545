#include "tests/support/paths.h"
#include "tests/support/run_cli.h"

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

QTEST_GUILESS_MAIN(StabilityCommandsTest)
#include "stability_commands_test.moc"
