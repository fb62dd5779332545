#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>

using namespace chatter;
using namespace Qt::StringLiterals;

class ModesCommandTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void predictsAClampedRod() {
        const QTemporaryDir folder;
        QFile file(folder.filePath(u"rod.toml"_s));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(
            "format = 1\n[milling]\nteeth = 2\ndiameter_mm = 10\nradial_depth_mm = 5\ndirection = 'up'\n"
            "kt_n_per_mm2 = 800\nkn_n_per_mm2 = 200\nfeed_mm_per_tooth = 0.1\n[tool]\nstickout_mm = 125\n"
            "flute_length_mm = 0\nmaterial = 'steel'\nholder = 'rigid'\nspindle = 'rigid'\n");
        file.close();
        const QJsonObject result = test::runCli({u"modes"_s, file.fileName(), u"--json"_s}).jsonLines().at(0);
        QCOMPARE(result[u"basis"].toString(), u"predicted");
        const QJsonObject first = result[u"modes"].toArray().at(0).toObject();
        // The published rod has 200 GPa and 7800 kg/m³.
        VERIFY_WITHIN(first[u"frequency_hz"].toDouble(), 451.8 * std::sqrt(205.0 / 200.0 * 7800.0 / 7850.0),
                      2e-3);
        QVERIFY(first[u"spread"][u"frequency_percent"].toDouble() >= 4.5);
    }

    void namesTheBasisOfOtherModes() {
        const QString tapped = QString::fromStdString(test::sourcePath("tests/fixtures/notes-format-1.toml"));
        const QString typed = QString::fromStdString(test::sourcePath("tests/fixtures/format-1.toml"));
        for (const auto& [setup, basis] :
             {std::pair(u"milling-demo"_s, u"example"_s), {tapped, u"measured"_s}, {typed, u"typed"_s}}) {
            const QJsonObject result = test::runCli({u"modes"_s, setup, u"--json"_s}).jsonLines().at(0);
            QCOMPARE(result[u"basis"].toString(), basis);
            QVERIFY(result[u"modes"].toArray().at(0)[u"spread"].isNull());
        }
    }

    void everyAnswerFromPredictedModesSaysSo() {
        const QTemporaryDir folder;
        for (const QString& line :
             {u"modes"_s, u"point --rpm 900 --depth 1"_s, u"point --rpm 900 --depth 1 --json"_s,
              u"limit --rpm 900"_s, u"best --rpm 900:1000"_s, u"forces --rpm 900 --depth 0.1"_s,
              u"damping --rpm 200 --depth 5"_s,
              u"chart --rpm 900:1000:4 --depth 0:1:4 --out "_s + folder.filePath(u"chart.csv"_s),
              u"simulate --rpm 900 --depth 1 --seconds 0.2 --out "_s + folder.filePath(u"cut.wav"_s)}) {
            QStringList arguments = line.split(u' ');
            arguments.insert(1, u"turning-boring-bar"_s);
            const test::CliResult result = test::runCli(arguments);
            QVERIFY2(result.exitCode == 0 &&
                         (result.output + result.errors).contains("never a chart to cut by"),
                     qPrintable(line + QString::fromUtf8(result.errors)));
        }
    }
};

CHATTER_TEST(ModesCommandTest)
#include "modes_command_test.moc"
