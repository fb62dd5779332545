// tap --ring, on recordings written from the formula of a damped oscillator.
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonObject>
#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;

namespace {

constexpr double ringDamping = 0.025;

/// A column for each frequency, struck three times. One of 0 Hz holds only noise.
std::string ringTable(const std::string& headings, std::initializer_list<double> frequenciesHz) {
    Random random(1);
    std::string text = "time (s)," + headings + "\n";
    for (int sample = 0; sample < 30000; ++sample) {
        const double since = std::fmod(std::max(0.0, sample / 20000.0 - 0.2), 0.45);
        text += std::to_string(sample / 20000.0);
        for (const double hz : frequenciesHz) {
            const double phase = twoPi * hz * since;
            text += "," + std::to_string(0.002 * random.noise() +
                                         0.7 * std::exp(-ringDamping * phase) *
                                             std::sin(phase * std::sqrt(1.0 - ringDamping * ringDamping)));
        }
        text += "\n";
    }
    return text;
}

} // namespace

class TapRingTest : public QObject {
    Q_OBJECT

    QString written(const QString& name, const std::string& text) {
        std::ofstream(folder_.filePath(name).toStdString()) << text;
        return folder_.filePath(name);
    }

    QTemporaryDir folder_;

private Q_SLOTS:
    void givesFrequencyAndDampingButNoStiffness() {
        const QString table = written(u"one.csv"_s, ringTable("sound", {1100.0}));
        const QString sound = folder_.filePath(u"one.wav"_s);
        QCOMPARE(runCli({u"convert"_s, table, sound}).exitCode, 0);
        for (const QString& file : {table, sound}) {
            const auto run = runCli({u"tap"_s, file, u"--ring"_s, u"--json"_s});
            QVERIFY2(run.exitCode == 0, run.errors.constData());
            const QJsonObject result = run.jsonLines().value(0);
            QCOMPARE(result[u"hits"].toInt(), 3);
            QCOMPARE(result[u"modes"].toArray().size(), 1);
            const QJsonObject mode = result[u"modes"].toArray().at(0).toObject();
            VERIFY_WITHIN(mode[u"frequency_hz"].toDouble(), 1100.0, 0.001);
            VERIFY_WITHIN(mode[u"damping_ratio"].toDouble(), ringDamping, 0.02);
            QVERIFY(mode[u"stiffness_n_per_m"].isNull());
        }
        const auto without = runCli({u"tap"_s, sound});
        QVERIFY(without.exitCode == 2 && without.errors.contains("--ring"));
    }

    void takesTheChannelThatRingsOrTheOneNamed() {
        const QString file =
            written(u"three.csv"_s, ringTable("hammer (N),left,right", {700.0, 0.0, 1100.0}));
        QCOMPARE(runCli({u"tap"_s, file, u"--ring"_s, u"--json"_s})
                     .jsonLines()
                     .value(0)
                     .value(u"channel")
                     .toString(),
                 u"right"_s);
        const auto silent = runCli({u"tap"_s, file, u"--ring"_s, u"--response"_s, u"left"_s});
        QVERIFY(silent.exitCode == 1 && silent.errors.contains("three.csv: No strike was found"));
        QCOMPARE(runCli({u"tap"_s, file, u"--ring"_s, u"--response"_s, u"9"_s}).exitCode, 2);
    }

    void doesNotTakeAnUnnamedForceForTheRing() {
        const QString hits = folder_.filePath(u"hits.chatter"_s);
        const QString table = folder_.filePath(u"hits.csv"_s);
        QCOMPARE(runCli({u"monitor"_s, u"--source"_s, u"hammer:milling-demo?speed=0&seconds=1"_s,
                         u"--record"_s, hits})
                     .exitCode,
                 0);
        QCOMPARE(runCli({u"convert"_s, hits, table}).exitCode, 0);
        QFile named(table);
        QVERIFY(named.open(QIODevice::ReadOnly) && named.readLine().contains("force"));
        const QString unnamed = written(u"unnamed.csv"_s, "time (s),a,b\n" + named.readAll().toStdString());
        const QJsonObject result = runCli({u"tap"_s, unnamed, u"--ring"_s, u"--json"_s}).jsonLines().value(0);
        QCOMPARE(result[u"channel"].toString(), u"b"_s);
        VERIFY_WITHIN(result[u"modes"].toArray().at(0).toObject().value(u"frequency_hz").toDouble(),
                      loadSetup("milling-demo").modes.at(0).frequencyHz, 0.002);
    }

    void tunesASetupsPredictedModesAndKeepsItsComments() {
        const std::string text = setupText(loadSetup("milling-from-tool")) + "# mine\n";
        const QString setup = written(u"mill.toml"_s, text);
        const double hz =
            0.93 * std::ranges::min(loadSetup(setup.toStdString()).modes, {}, [](const Mode& mode) {
                       return mode.stiffness * mode.dampingRatio;
                   }).frequencyHz;
        const QString file = written(u"tool.csv"_s, ringTable("sound", {hz}));
        const auto run = runCli({u"tap"_s, file, u"--ring"_s, u"--direction"_s, u"y"_s, u"--out"_s, setup});
        QVERIFY2(run.exitCode == 0, run.errors.constData());
        QVERIFY(std::ranges::any_of(loadSetup(setup.toStdString()).modes, [&](const Mode& mode) {
            return mode.basis == Basis::Rung && mode.direction == Direction::Y &&
                   std::abs(mode.frequencyHz / hz - 1.0) < 0.002;
        }));
        QFile saved(setup);
        QVERIFY(saved.open(QIODevice::ReadOnly) && saved.readAll().contains("# mine"));

        const QString absent = folder_.filePath(u"absent.toml"_s);
        const auto refused = runCli({u"tap"_s, file, u"--ring"_s, u"--out"_s, absent});
        QVERIFY(refused.exitCode == 1 && refused.errors.contains("dimensions") && !QFile::exists(absent));
        QCOMPARE(runCli({u"tap"_s, file, u"--ring"_s, u"--out"_s, folder_.filePath(u"a.uff"_s)}).exitCode, 2);
    }
};

CHATTER_TEST(TapRingTest)
#include "tap_ring_test.moc"
