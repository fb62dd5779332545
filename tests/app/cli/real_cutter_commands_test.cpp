#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QJsonArray>
#include <QTemporaryDir>

using namespace chatter::test;
using namespace Qt::StringLiterals;

namespace {

QJsonObject answerTo(const QString& line, const QStringList& more = {}) {
    return runCli(line.split(u' ') + more + QStringList{u"--json"_s}).jsonLines().value(0);
}

QList<QByteArray> linesIn(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll().trimmed().split('\n') : QList<QByteArray>();
}

} // namespace

/// The figures are those of tests/reference/real-tools.csv.
class RealCutterCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void forcesSaysWhetherItsFiguresHold() {
        const QString out = folder_.filePath(u"forces.csv"_s);
        const QJsonObject cut = answerTo(u"forces milling-wall-error --rpm 7500 --depth 1 --out"_s, {out});
        QCOMPARE(cut[u"stable"], true);
        VERIFY_NEAR(cut[u"mean_fy_n"].toDouble(), 63.97, 0.2);
        VERIFY_NEAR(cut[u"wall_error_um"].toDouble(), -58.49, 0.5);
        for (const char* field : {"peak_n", "power_kw", "torque_nm", "wall_error_range_um", "ra_um"}) {
            QVERIFY2(cut[QLatin1String(field)].toDouble() > 0.0, field);
        }
        QVERIFY(linesIn(out).size() > 300);
        QCOMPARE(answerTo(u"forces milling-deep-pocket --rpm 13396 --depth 14.2"_s)[u"stable"], false);
        QCOMPARE(runCli(u"forces wheel-basic --rpm 3100 --depth 5"_s.split(u' ')).exitCode, 2);
    }

    void saysWhereItAssumesStraightTeeth() {
        const auto says = [](const QString& line) {
            const CliResult result = runCli(line.split(u' '));
            return (result.output + result.errors).contains("straight teeth assumed");
        };
        QVERIFY(says(u"point milling-4-flutes --rpm 9000 --depth 1"_s));
        QVERIFY(says(u"limit milling-4-flutes --rpm 9000"_s));
        QVERIFY(!says(u"point milling-demo --rpm 9000 --depth 1"_s));
        QVERIFY(!says(u"point turning-process-damping --rpm 900 --depth 1"_s));
    }

    /// 6 mm wide, the pocket is stable at a depth of 10 mm and not at 14.2.
    void limitAndChartGoOverTheWidth() {
        const auto rowAt = [](const QString& depth) {
            const auto lines =
                runCli(u"limit milling-deep-pocket --rpm 13396 --at-depth"_s.split(u' ') << depth)
                    .output.split('\n');
            return lines.value(0) == "rpm,width_mm,chatter_hz" ? lines.value(1).split(',')
                                                               : QList<QByteArray>();
        };
        QVERIFY(rowAt(u"10"_s).at(1).toDouble() > 6.0);
        QVERIFY(rowAt(u"14.2"_s).at(1).toDouble() > 1.0 && rowAt(u"14.2"_s).at(1).toDouble() < 6.0);
        QCOMPARE(rowAt(u"0.5"_s).at(1), "");
        const QString out = folder_.filePath(u"width.csv"_s);
        QCOMPARE(
            runCli(u"chart milling-deep-pocket --rpm 13000:14000:3 --width 1:12:12 --at-depth 14.2 --out"_s
                       .split(u' ')
                   << out)
                .exitCode,
            0);
        QCOMPARE(linesIn(out).size(), 37);
        QVERIFY(linesIn(out).front().contains("width_mm"));
    }

    void coefficientsGoIntoASetup() {
        QFile table(folder_.filePath(u"table.csv"_s));
        QVERIFY(table.open(QIODevice::WriteOnly));
        table.write("feed_mm_per_rev,depth_mm,fx_n,fy_n\n0.1,2,240,580\n0.2,2,440,1080\n0.3,2,640,1580\n");
        table.close();
        const QString out = folder_.filePath(u"fitted.toml"_s);
        const QString plot = folder_.filePath(u"fit.svg"_s);
        const QJsonObject fit = answerTo(u"coefficients --setup turning-process-damping"_s,
                                         {table.fileName(), u"--out"_s, out, u"--plot"_s, plot});
        VERIFY_WITHIN(fit[u"kt_n_per_mm2"].toDouble(), 2500.0, 1e-6);
        QVERIFY(fit[u"warnings"].toArray().isEmpty());
        QVERIFY(linesIn(out).contains("kf_n_per_mm2 = 1000") && linesIn(out).contains("kte_n_per_mm = 40"));
        QVERIFY(linesIn(plot).join().contains("<svg"));
    }

    void designsPitchesAndVariationAndDamping() {
        const QJsonObject pitch = answerTo(u"pitch milling-4-flutes --rpm 4000:5000"_s);
        QCOMPARE(pitch[u"pitch_deg"].toArray().size(), 4);
        QVERIFY(pitch[u"limit_after_mm"].toDouble() > 1.5 * pitch[u"limit_before_mm"].toDouble());
        const QJsonObject swing =
            answerTo(u"variation turning-speed-variation --rpm 1000 --acceleration 500"_s);
        QVERIFY(swing[u"acceleration_rpm_per_s"].toDouble() <= 500.0);
        QVERIFY(swing[u"limit_after_mm"].toDouble() > swing[u"limit_before_mm"].toDouble());
        VERIFY_WITHIN(
            answerTo(u"damping turning-process-damping --rpm 1400 --depth 1.13"_s)[u"process_damping_n_per_m"]
                .toDouble(),
            6.11e5, 0.01);
    }
};

CHATTER_TEST(RealCutterCommandsTest)
#include "real_cutter_commands_test.moc"
