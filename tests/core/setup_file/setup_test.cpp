#include "core/base/error.h"
#include "core/base/units.h"
#include "core/process/milling/milling.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/test_table.h"

#include <QDir>
#include <QScopeGuard>
#include <QStringEncoder>
#include <QTemporaryDir>
#include <QTest>

#include <fstream>

using namespace chatter;

namespace {

const QByteArray mode = "[[mode]]\n"
                        "frequency_hz = 500\n"
                        "damping_ratio = 0.02\n"
                        "mass_kg = 2\n";

const QByteArray milling = "format = 1\n"
                           "name = \"Fräser\"\n" +
                           mode + // lines 3 to 6
                           "[milling]\n"
                           "teeth = 3\n"
                           "diameter_mm = 12\n"
                           "radial_depth_mm = 6\n" // line 10
                           "direction = \"up\"\n"
                           "kt_n_per_mm2 = 800\n"
                           "kn_n_per_mm2 = 200\n"
                           "feed_mm_per_tooth = 0.1\n";

const QByteArray grits = "format = 1\n" + mode + // to line 5
                         "[grit_regeneration]\nwheel_radius_mm = 110\ndepth_mm = 6\ngrits = 3\n"
                         "direction = \"up\"\nkt_n_per_mm2 = 600\nkn_n_per_mm2 = 200\n";

const QByteArray turningTable = "[turning]\nkf_n_per_mm2 = 500\nfeed_mm_per_rev = 0.2\n";

QByteArray changed(const char* before, const char* after) {
    return QByteArray(milling).replace(before, after);
}

std::filesystem::path saved(const QTemporaryDir& folder, const char* name, const QByteArray& bytes) {
    std::filesystem::path path = std::filesystem::path(folder.path().toStdString()) / name;
    std::ofstream(path, std::ios::binary).write(bytes.data(), bytes.size());
    return path;
}

QByteArray refusalOf(const std::filesystem::path& path) {
    try {
        loadSetup(path);
    } catch (const Error& error) {
        return error.what();
    }
    return "accepted";
}

} // namespace

class SetupTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void valuesArriveInSi() {
        const QByteArray text = milling +
                                "ka_n_per_mm2 = 90\nrunout_mm = 0.01\npitch_deg = [110, 120, 130.0]\n"
                                "[machine]\nmax_rpm = 8000\nmax_cutting_speed_m_per_min = 300\n"
                                "power_kw = 7.5\nspindle_override_percent = [50, 120]\n";
        const Setup setup = parseSetup(text.toStdString(), "text");
        QCOMPARE(setup.modes.at(0).stiffness, 2 * std::pow(twoPi * 500, 2));
        QCOMPARE(setup.modes.at(0).direction, Direction::X);
        const auto& cutter = setup.process.as<Milling>();
        QCOMPARE(cutter.teeth, 3);
        QCOMPARE(cutter.radialDepth, 0.006);
        QCOMPARE(cutter.direction, CutDirection::Up);
        QCOMPARE(cutter.kt, 8e8);
        QCOMPARE(cutter.ka.value(), 9e7);
        QCOMPARE(cutter.runout, 1e-5);
        QCOMPARE(cutter.pitches.at(1), twoPi / 3);
        QCOMPARE(setup.machine.maxCuttingSpeed.value(), 5.0);
        QCOMPARE(setup.machine.power.value(), 7500.0);
        QCOMPARE(setup.machine.spindleOverride.value().high, 1.2);
        QVERIFY(!setup.machine.minRpm);
    }

    void aMistakeIsRefusedWithItsLineAndCause_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<int>("line");
        QTest::addColumn<QByteArray>("cause");
        const auto row = [](const char* name, const QByteArray& text, int line, const char* cause) {
            QTest::newRow(name) << text << line << QByteArray(cause);
        };
        row("misspelt key", changed("damping_ratio", "dampning_ratio"), 5, "did you mean damping_ratio?");
        row("key without unit", changed("kt_n_per_mm2", "Kt"), 12, "did you mean kt_n_per_mm2?");
        row("misspelt table", changed("[milling]", "[miling]"), 7, "did you mean milling?");
        row("foreign key", milling + "coolant = true", 15, "use one of teeth, ");
        row("missing key", changed("teeth = 3\n", ""), 7, "lacks teeth");
        row("no damping", changed("0.02", "0"), 5, "damping_ratio must be from");
        row("damping in percent", changed("0.02", "2"), 5, "not 2");
        row("negative mass", changed("mass_kg = 2", "mass_kg = -2"), 6, "not -2");
        row("nan", changed("= 500", "= nan"), 4, "not nan");
        row("quoted number", changed("= 500", "= \"500 Hz\""), 4, "must be a number");
        row("decimal comma", changed("0.02", "0,02"), 5, "decimal point");
        row("half a tooth", changed("= 3", "= 2.5"), 8, "whole number");
        row("too many teeth", changed("= 3", "= 9000000000"), 8, "to 200");
        row("mass and stiffness", changed("mass_kg", "stiffness_n_per_m = 1e7\nmass_kg"), 3, "exactly one");
        row("neither", changed("mass_kg = 2", ""), 3, "exactly one");
        row("single brackets", changed("[[mode]]", "[mode]"), 3, "double brackets");
        row("wrong word", changed("\"up\"", "\"climb\""), 11, "\"up\" or \"down\"");
        row("wider than the cutter", changed("_mm = 6", "_mm = 13"), 10, "diameter, 12 mm");
        row("pitch count", milling + "pitch_deg = [180, 180]", 15, "3 teeth, not 2");
        row("pitch sum", milling + "pitch_deg = [100, 120, 130]", 15, "not 350");
        row("crossed speeds", milling + "[machine]\nmin_rpm = 9\nmax_rpm = 8", 16, "exceed max_rpm");
        row("crossed override", milling + "[machine]\nfeed_override_percent = [9, 8]", 16, "[low, high]");
        row("two processes", milling + turningTable, 7, "one process");
        row("no process", "format = 1\n" + mode, 1, "no process");
        row("no mode", "format = 1\n" + turningTable, 1, "no mode");
        row("turning in y", "format = 1\n" + mode + "direction = \"y\"\n" + turningTable, 6, "one direction");
        row("too many modes", "format = 1\n" + mode.repeated(65) + turningTable, 258, "at most 64");
        row("exponent without feed", grits + "force_exponent = 0.8", 13, "needs the feed");
        row("grit count", grits + "pitch_deg = [180, 180]", 13, "3 grits, not 2");
        row("two spacings", grits + "pitch_seed = 1\npitch_scatter = 0.2", 14, "give only one");
        row("half a seed", grits + "pitch_seed = 1.5", 13, "whole number");
        row("past the axis", QByteArray(grits).replace("= 6\n", "= 111\n"), 8, "radius, 110 mm");
        row("certain of nothing", milling + "[uncertainty]\ndamping_percent = 100", 16, "to 90");
        row("newer format", changed("format = 1", "format = 2\nnovelty = 1"), 1, "newer");
        row("empty", "", 1, "format = 1");
    }
    void aMistakeIsRefusedWithItsLineAndCause() {
        QFETCH(QByteArray, text);
        QFETCH(int, line);
        QFETCH(QByteArray, cause);
        const QTemporaryDir folder;
        const QByteArray message = refusalOf(saved(folder, "cut.toml", text));
        QVERIFY2(message.contains("cut.toml, line " + QByteArray::number(line) + ":"), message.constData());
        QVERIFY2(message.contains(cause), message.constData());
    }

    void aFileSavedOnWindowsReadsTheSame_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QString text = QString::fromUtf8(changed("\n", "\r\n"));
        const auto encoded = [&text](QStringEncoder::Encoding encoding) -> QByteArray {
            return QStringEncoder(encoding, QStringEncoder::Flag::WriteBom).encode(text);
        };
        QTest::newRow("UTF-8 with BOM") << encoded(QStringEncoder::Utf8);
        QTest::newRow("UTF-16 LE") << encoded(QStringEncoder::Utf16LE);
        QTest::newRow("UTF-16 BE") << encoded(QStringEncoder::Utf16BE);
        QTest::newRow("Windows-1252") << text.toLatin1();
    }
    void aFileSavedOnWindowsReadsTheSame() {
        QFETCH(QByteArray, bytes);
        const QTemporaryDir folder;
        const Setup setup = loadSetup(saved(folder, "cut.toml", bytes));
        QCOMPARE(setup.name, "Fräser");
        QCOMPARE(setup.process.as<Milling>().feedPerTooth, 1e-4);
    }

    void examplesLoadFromAnyFolderUnlessAFileHasTheirName() {
        const QTemporaryDir folder;
        const auto back = qScopeGuard([start = QDir::currentPath()] { QDir::setCurrent(start); });
        QDir::setCurrent(folder.path());
        for (const ExampleSetup& example : exampleSetups()) {
            QVERIFY(!loadSetup(example.name).modes.empty());
        }
        QCOMPARE(teethOf(loadSetup("milling-4-flutes.toml")), 4);
        saved(folder, "milling-4-flutes", milling);
        QCOMPARE(teethOf(loadSetup("milling-4-flutes")), 3);
        QVERIFY(refusalOf("milling-4-flute").contains("did you mean milling-4-flutes?"));
    }
};

CHATTER_TEST(SetupTest)
#include "setup_test.moc"
