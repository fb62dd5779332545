#include "core/base/error.h"
#include "core/process/parameters.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/stability/judge_cuts.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <fstream>
#include <random>

using namespace chatter;

namespace {

ParameterPath pathOf(const Setup& setup, std::string_view key) {
    return findParameter(setup, key).value();
}

Parameter parameter(const Setup& setup, std::string_view key) {
    return parameterAt(setup, pathOf(setup, key)).value();
}

std::vector<Observation> cutsIn(const QByteArray& bytes) {
    const QTemporaryDir folder;
    const std::string path = folder.path().toStdString() + "/cuts.csv";
    std::ofstream(path, std::ios::binary).write(bytes.data(), bytes.size());
    return loadTestCuts(path);
}

} // namespace

class SetupEditingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void modeKeepsWhatItWasGivenBy() {
        Setup setup = loadSetup("wheel-basic");
        QVERIFY(!setParameter(setup, pathOf(setup, "frequency_hz"), 600));
        const double stiffness = std::pow(twoPi * 600, 2);
        QCOMPARE(setup.modes[0].stiffness, stiffness);
        QVERIFY(setupText(setup).find("mass_kg = 1\n") != std::string::npos);

        QVERIFY(!unsetParameter(setup, pathOf(setup, "mass_kg")));
        QVERIFY(!setParameter(setup, pathOf(setup, "frequency_hz"), 300));
        QVERIFY(std::abs(setup.modes[0].stiffness / stiffness - 1) < 1e-10);
        QVERIFY(std::abs(parameter(setup, "mass_kg").implied.value() - 4) < 1e-9);
        QVERIFY(setupText(setup).find("mass_kg") == std::string::npos);
    }

    void dullingAndGrindingRatioReplaceEachOther() {
        Setup setup = loadSetup("wheel-basic");
        QVERIFY(!setParameter(setup, pathOf(setup, "grinding_ratio"), 100));
        QVERIFY(parameter(setup, "dulling_j_per_m5").values.empty());
        QVERIFY(std::abs(parameter(setup, "dulling_j_per_m5").implied.value() - 4.46e21) < 0.005e21);
        QVERIFY(!unsetParameter(setup, pathOf(setup, "grinding_ratio")));
        QVERIFY(std::abs(parameter(setup, "grinding_ratio").implied.value() - 100) < 1e-6);
    }

    void waysToSpaceGritsReplaceEachOther() {
        Setup setup = loadSetup("grit-20-listed");
        QVERIFY(!setParameter(setup, pathOf(setup, "pitch_seed"), 7));
        QVERIFY(parameter(setup, "pitch_deg").values.empty());
        QVERIFY(!setParameter(setup, pathOf(setup, "pitch_scatter"), 0.2));
        QVERIFY(parameter(setup, "pitch_seed").values.empty());
    }

    void impossibleChangeNamesItsPlaceAndChangesNothing() {
        const Setup original = loadSetup("milling-1dof-slot");
        Setup setup = original;
        QCOMPARE(setParameter(setup, pathOf(setup, "diameter_mm"), 1).value().path.key, "radial_depth_mm");
        QCOMPARE(english(setParameter(setup, pathOf(setup, "teeth"), 2.5).value().cause),
                 "must be a whole number, not 2.5");
        QVERIFY(setParameter(setup, pathOf(setup, "damping_ratio"), 0));
        QVERIFY(setParameter(setup, pathOf(setup, "mass_kg"), std::nan("")));
        QVERIFY(setParameter(setup, pathOf(setup, "direction"), 2));
        QVERIFY(setParameter(setup, {"mode", 5, "frequency_hz"}, 100));
        QVERIFY(unsetParameter(setup, pathOf(setup, "teeth")));
        QVERIFY(removeMode(setup, 0));
        QVERIFY(setup == original);
        QVERIFY(!addMode(setup) && setup.modes.size() == 2);
        QVERIFY(!removeMode(setup, 1) && setup == original);
    }

    void editedSetupsSurviveSavingExactly() {
        const QTemporaryDir folder;
        const std::string file = folder.path().toStdString() + "/saved.toml";
        std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
        for (const ExampleSetup& example : exampleSetups()) {
            Setup setup = loadSetup(example.name);
            QVERIFY(parseSetup(setupText(setup), "text") == setup);
            setup.name = "Fräser \"7\"\\ '''\n\t\x7f# [x]";
            int changes = 0;
            for (const Parameter& each : parametersOf(setup)) {
                const auto [low, high] = each.key->allowed;
                const std::vector values(each.kind == ParameterKind::Range ? 2 : 1,
                                         std::uniform_real_distribution(low, high)(random));
                changes += setParameter(setup, each.path, values) ? 0 : 1;
            }
            QVERIFY(changes > 10);
            saveSetup(setup, file);
            QVERIFY(loadSetup(file) == setup);
        }
    }

    void savedNumbersHaveNoRoundingNoise() {
        Setup setup = loadSetup("wheel-makino-g7");
        QVERIFY(!setParameter(setup, pathOf(setup, "width_mm"), 0.1 + 0.2));
        const QByteArray text = QByteArray::fromStdString(setupText(setup));
        for (const char* line : {"width_mm = 0.3\n", "mass_kg = 4.633\n", "feed_mm_per_min = 100\n"}) {
            QVERIFY2(text.contains(line), text.constData());
        }
        QVERIFY(!text.contains("grain"));
    }

    void wheelNeedsExactlyOneMeasureOfDulling() {
        const QByteArray text = QByteArray::fromStdString(setupText(loadSetup("wheel-makino-g7")));
        QVERIFY_THROWS_EXCEPTION(Error, parseSetup((text + "dulling_j_per_m5 = 4e21").toStdString(), "text"));
        QVERIFY_THROWS_EXCEPTION(
            Error, parseSetup(QByteArray(text).replace("grinding_ratio", "#").toStdString(), "text"));
    }

    void modelIsRightOn22OfThePublishedCuts() {
        const auto judged = judgeCuts(loadSetup("wheel-makino-g7"), loadTestCuts("wheel-makino-g7"));
        QCOMPARE(judged.size(), 30U);
        QCOMPARE(std::ranges::count(judged, std::optional(true), &JudgedCut::right), 22);
        QVERIFY(std::abs(judged[0].predicted.chatterHz.value() - 460.07) < 0.4);
        QVERIFY_THROWS_EXCEPTION(Error, judgeCuts(loadSetup("turning-two-modes"), {judged[0].cut}));
    }

    void cutsReadAlikeHoweverTheyWereSaved_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::newRow("plain") << QByteArray(
            "case,rpm,depth_mm,observed,width_mm\nÄ,2102,0.25,chatter,5.125");
        QTest::newRow("German Excel") << QByteArray(
            "sep=;\r\nTrials;;\r\nName;RPM;Depth "
            "(mm);Observed;width_mm;Notes\r\n\xC4;2.102;0,25;Unstable;5,125;\"a;\nb\"\r\n;;;\r\n");
        QTest::newRow("tabs") << QByteArray("\xEF\xBB\xBFrpm\tdepth_mm\tobserved\twidth_mm\tcase\tmeasured_"
                                            "hz\n# x\n2,102\t0.25\tchatter\t5.125\tÄ\tn/a\n");
    }

    void cutsReadAlikeHoweverTheyWereSaved() {
        QFETCH(const QByteArray, text);
        const std::vector<Observation> cuts = cutsIn(text);
        QCOMPARE(cuts.size(), 1U);
        QCOMPARE(cuts[0].name, "Ä");
        QVERIFY((pointOf(cuts[0]) == OperatingPoint{2102, 0.25 * millimetre}));
        QCOMPARE(cuts[0].outcome, Outcome::Chatter);
        QCOMPARE(cuts[0].settings.at(0).second, 5.125);
        QVERIFY(!cuts[0].chatterHz);
    }

    void badCutsAreRefusedWithLineAndCause_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QByteArray>("message");
        const auto row = [](const char* text, const char* message) {
            QTest::newRow(message) << QByteArray(text) << QByteArray(message);
        };
        row("", "line 1: there is no column rpm");
        row("rpm,depth_mm,observed\n", "line 1: there is no cut");
        row("rpm,depth_mm,observed,grindng_ratio\n1,1,none,1", "did you mean grinding_ratio?");
        row("rpm,depth_mm,observed\n\n1,1,loud", "line 3: observed must be");
        row("rpm,depth_mm,observed\n1,-1,none", "line 2: depth_mm must be above 0");
        row("rpm,depth_mm,observed,measured_hz\n1,1,chatter,#N/A", "line 2: measured_hz must be a number");
        row("rpm,depth_mm,observed\n1,0,5,none", "line 2: this row has more cells");
    }

    void badCutsAreRefusedWithLineAndCause() {
        QFETCH(const QByteArray, text);
        QFETCH(const QByteArray, message);
        try {
            cutsIn(text);
            QFAIL("accepted");
        } catch (const Error& error) {
            QVERIFY2(QByteArray(error.what()).contains(message), error.what());
        }
    }
};

CHATTER_TEST(SetupEditingTest)
#include "setup_editing_test.moc"
