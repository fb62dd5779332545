// The tap command, on hits and responses computed from the formulas of one mode.
#include "core/base/random.h"
#include "core/formats/frf_file.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>
#include <fmt/core.h>

#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;

namespace {

constexpr double modeHz = 600.0;
constexpr double damping = 0.03;
constexpr double stiffness = 2e7;

/// A half-sine pulse, and the displacement by Duhamel's integral.
/// The probe gives `gain` times that, and `offset` and `noise` in m.
std::string record(double hit, double gain, double offset = 0.0, double noise = 1e-9) {
    constexpr double step = 1.0 / 25600.0;
    constexpr int start = 500;
    constexpr int width = 10;
    const double omega = twoPi * modeHz;
    const double damped = omega * std::sqrt(1.0 - damping * damping);
    const auto force = [hit](int row) {
        return row > start && row < start + width ? hit * std::sin(pi * (row - start) / width) : 0.0;
    };
    Random random(3);
    std::string text = "time (s),hammer (N),probe (m)\n";
    for (int row = 0; row < 8000; ++row) {
        double motion = 0.0;
        for (int past = start; past < std::min(row, start + width); ++past) {
            const double age = (row - past) * step;
            motion += force(past) * step * omega * omega / (stiffness * damped) *
                      std::exp(-damping * omega * age) * std::sin(damped * age);
        }
        text += fmt::format("{},{},{}\n", row * step, force(row) + 0.02 * random.noise(),
                            gain * motion + offset + noise * random.noise());
    }
    return text;
}

std::string response(double naturalHz) {
    std::string text = "Hz,Re (m/N),Im (m/N)\n";
    for (int hz = 0; hz < 2000; hz += 2) {
        const double ratio = hz / naturalHz;
        const auto value = 1.0 / (stiffness * std::complex(1.0 - ratio * ratio, 2.0 * damping * ratio));
        text += fmt::format("{},{},{}\n", hz, value.real(), value.imag());
    }
    return text;
}

double errorOf(const QJsonObject& result, const QString& key, double expected) {
    return std::abs(result[u"modes"_s][0][key].toDouble() / expected - 1.0);
}

QByteArray contents(const QString& name) {
    QFile file(name);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

class TapCommandTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString written(const QString& name, const std::string& text) {
        std::ofstream(folder_.filePath(name).toStdString()) << text;
        return folder_.filePath(name);
    }

private Q_SLOTS:
    void averagesTheHitsOfSeveralRecords() {
        const QString out = folder_.filePath(u"frf.uff"_s);
        const auto run = runCli({u"tap"_s, written(u"a.csv"_s, record(200.0, 1.0)),
                                 written(u"b.csv"_s, record(250.0, 1.0)), u"--out"_s, out, u"--json"_s});
        QVERIFY2(run.exitCode == 0, run.errors.constData());
        const QJsonObject result = run.jsonLines().value(0);
        QCOMPARE(result[u"hits"_s].toInt(), 2);
        QCOMPARE(result[u"modes"_s].toArray().size(), 1);
        QCOMPARE_LT(errorOf(result, u"frequency_hz"_s, modeHz), 0.005);
        QCOMPARE_LT(errorOf(result, u"stiffness_n_per_m"_s, stiffness), 0.05);
        QCOMPARE_LT(errorOf(result, u"mass_kg"_s, stiffness / std::pow(twoPi * modeHz, 2)), 0.05);
        QCOMPARE(loadFrf(out.toStdString()).frf.addedDecay, 0.0);
        QCOMPARE_LT(
            errorOf(runCli({u"tap"_s, out, u"--json"_s}).jsonLines().value(0), u"damping_ratio"_s, damping),
            0.05);
    }

    void makesASetupAndThenChangesOneDirection() {
        const QString out = folder_.filePath(u"new.toml"_s);
        const auto first = runCli(
            {u"tap"_s, written(u"y.csv"_s, response(900.0)), u"--direction"_s, u"y"_s, u"--out"_s, out});
        QVERIFY2(first.exitCode == 0 && first.errors.contains("example"), first.errors.constData());
        QVERIFY(contents(out).contains("EDIT THIS"));
        written(u"new.toml"_s, contents(out).replace("teeth = 4", "teeth = 3 # mine").toStdString());
        const Setup before = loadSetup(out.toStdString());
        QCOMPARE(before.modes.size(), 1U);

        const auto second = runCli({u"tap"_s, written(u"x1.csv"_s, response(590.0)),
                                    written(u"x2.csv"_s, response(610.0)), u"--out"_s, out, u"--json"_s});
        QCOMPARE(second.jsonLines().value(0).value(u"tests"_s).toInt(), 2);
        const Setup after = loadSetup(out.toStdString());
        QCOMPARE(after.modes.size(), 2U);
        QCOMPARE_LT(std::abs(after.modes[0].frequencyHz - 600.0), 1.0);
        QVERIFY(after.modes[1] == before.modes[0] && after.modes[1].direction == Direction::Y);
        QVERIFY(after.process == before.process);
        QCOMPARE_GT(after.uncertainty.frequency, 0.01);
        QVERIFY(contents(out).contains("teeth = 3 # mine"));
    }

    void neverWritesOverAnInputOrABrokenSetup() {
        const QString input = written(u"in.csv"_s, response(modeHz));
        QCOMPARE(runCli({u"tap"_s, input, u"--out"_s, folder_.filePath(u"./in.csv"_s)}).exitCode, 2);
        QCOMPARE(contents(input).toStdString(), response(modeHz));
        const QString broken = written(u"broken.toml"_s, "format = ");
        QCOMPARE(runCli({u"tap"_s, input, u"--out"_s, broken}).exitCode, 1);
        QCOMPARE(contents(broken), "format = ");
        QCOMPARE(runCli({u"tap"_s, input, u"--direction"_s, u"w"_s}).exitCode, 2);
    }

    void namesWhyThereAreNoModes() {
        const QList<std::pair<QStringList, const char*>> cases{
            {{written(u"1.csv"_s, record(0.0, 1.0))}, "no hit"},
            {{written(u"2.csv"_s, record(200.0, 1.0)), u"--force"_s, u"2"_s, u"--response"_s, u"1"_s,
              u"--response-unit"_s, u"m"_s},
             "swapped"},
            {{written(u"3.csv"_s, record(200.0, 0.0, 0.0, 0.0))}, "dead sensor"},
            {{written(u"4.csv"_s, record(200.0, 0.0, 1e-4, 0.0))}, "dead sensor"},
            {{written(u"5.csv"_s, record(200.0, 0.0))}, "dead sensor"}};
        for (const auto& [arguments, cause] : cases) {
            const auto run = runCli(QStringList{u"tap"_s} + arguments);
            QVERIFY2(run.exitCode == 1 && run.errors.toLower().contains(cause), run.errors.constData());
            QVERIFY(run.output.isEmpty());
        }
    }

    void takesEveryMeasuredFile() {
        const std::filesystem::path folder = test::measuredData("taps").value_or("");
        if (folder.empty()) {
            QSKIP("the measured data are absent");
        }
        for (const auto& entry : std::filesystem::directory_iterator(folder)) {
            const auto run = runCli({u"tap"_s, QString::fromStdString(entry.path()), u"--json"_s});
            QVERIFY2(run.exitCode == 0, run.errors.constData());
            QVERIFY2(!run.jsonLines().value(0).value(u"modes"_s).toArray().empty(), entry.path().c_str());
        }
    }
};

CHATTER_TEST(TapCommandTest)
#include "tap_command_test.moc"
