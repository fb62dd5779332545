#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QJsonArray>
#include <QTest>

#include <numbers>

using namespace chatter::test;
using namespace Qt::StringLiterals;

class BestCommandTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void everyCutKeepsItsMarginAtNearbySpeeds() {
        const QJsonArray cuts =
            runCli(u"best milling-1dof-slot --rpm 8000:24000 --margin 30 --json"_s.split(u' '))
                .jsonLines()
                .at(0)[u"cuts"]
                .toArray();
        QVERIFY(cuts.size() > 1);
        double removal = INFINITY;
        for (const QJsonValue cut : cuts) {
            const double rpm = cut[u"rpm"].toDouble();
            QVERIFY(rpm >= 8000.0 && rpm <= 24000.0 && std::fmod(rpm, 10.0) == 0.0);
            const double product = cut[u"depth_mm"].toDouble() * cut[u"width_mm"].toDouble() *
                                   cut[u"feed_mm_per_min"].toDouble() / 1000.0;
            VERIFY_WITHIN(cut[u"removal_cm3_per_min"].toDouble(), product, 1e-6);
            QCOMPARE_LE(product, std::exchange(removal, product));
            const QString speeds = u"%1:%2:5"_s.arg(0.99 * rpm).arg(1.01 * rpm);
            double lowest = INFINITY;
            for (const QJsonValue row :
                 runCli({u"limit"_s, u"milling-1dof-slot"_s, u"--rpm"_s, speeds, u"--json"_s})
                     .jsonLines()
                     .at(0)[u"rows"]
                     .toArray()) {
                lowest = std::min(lowest, row[u"limit_mm"].toDouble());
            }
            const double share = cut[u"depth_mm"].toDouble() / lowest;
            QVERIFY2(share <= 0.701 && share > 0.55, qPrintable(u"%1 at %2"_s.arg(share).arg(rpm)));
        }
    }

    void materialAndFlutesBoundIt() {
        const QString setup = QString::fromStdString(sourcePath("tests/fixtures/notes-format-1.toml"));
        const QJsonObject best = runCli({u"best"_s, setup, u"--solver"_s, u"zero-order"_s, u"--json"_s})
                                     .jsonLines()
                                     .at(0)[u"cuts"]
                                     .toArray()
                                     .at(0)
                                     .toObject();
        const double topRpm = 75.0 / (std::numbers::pi * 0.012);
        QVERIFY(best[u"rpm"].toDouble() <= topRpm && best[u"rpm"].toDouble() > 0.98 * topRpm);
        VERIFY_WITHIN(best[u"feed_mm_per_min"].toDouble(), best[u"rpm"].toDouble() * 4 * 0.05, 1e-6);
        QCOMPARE(best[u"depth_mm"].toDouble(), 0.8);
        QCOMPARE(best[u"limited_by"].toString(), u"flute_length");

        const CliResult none = runCli({u"best"_s, setup, u"--rpm"_s, u"8000:9000"_s});
        QVERIFY2(none.exitCode == 0 && none.output.isEmpty() && none.errors.contains("75 m/min"),
                 none.errors.constData());
    }

    void wrongUsageIsNamed() {
        for (const auto& [line, cause] :
             {std::pair{"best milling-demo --margin 90", "--margin"},
              {"best milling-demo --rpm 9000:100", "--rpm"},
              {"chart turning-bar-30 --rpm 1:2:2 --depth 1:2:2 --out a.png --size 9x9", "--size"},
              {"chart turning-bar-30 --rpm 1:2:2 --depth 1:2:2 --out a.csv --style lines", "--style"}}) {
            const CliResult result = runCli(QString::fromUtf8(line).split(u' '));
            QVERIFY2(result.exitCode == 2 && result.errors.contains(cause), line);
        }
    }
};

CHATTER_TEST(BestCommandTest)
#include "best_command_test.moc"
