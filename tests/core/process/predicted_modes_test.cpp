#include "core/base/random.h"
#include "core/base/units.h"
#include "core/dynamics/weakest_mode.h"
#include "core/process/parameters.h"
#include "core/process/predicted_modes.h"
#include "core/process/stick_out_gain.h"
#include "core/process/structure_edit.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

using namespace chatter;

namespace {

constexpr const char* turnedCut = "format = 1\n[turning]\nkf_n_per_mm2 = 500\nfeed_mm_per_rev = 0.1\n";
constexpr const char* ownMode =
    "[[mode]]\nfrequency_hz = 900\ndamping_ratio = 0.03\nstiffness_n_per_m = 8e6\n";

Setup turnedWith(const std::string& more) {
    return parseSetup(turnedCut + more, "bar.toml");
}

Setup clampedRod(double lengthMm, double diameterMm, const std::string& material) {
    return turnedWith("[tool]\nholder = 'rigid'\nspindle = 'rigid'\nflute_length_mm = 0\nmaterial = '" +
                      material + "'\nstickout_mm = " + std::to_string(lengthMm) +
                      "\nshank_diameter_mm = " + std::to_string(diameterMm));
}

std::vector<Mode> modesAlong(std::vector<Mode> modes, Direction direction = Direction::X) {
    std::erase_if(modes, [&](const Mode& mode) { return mode.direction != direction; });
    return modes;
}

Mode weakestInX(const Setup& setup) {
    return weakestMode(modesAlong(setup.modes));
}

bool survivesSaving(const Setup& setup) {
    return parseSetup(setupText(setup), "saved") == setup;
}

double middleOf(std::vector<double> values) {
    std::ranges::sort(values);
    return values.at(values.size() / 2);
}

} // namespace

class PredictedModesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void plainRodsMatchBeamTheory() {
        struct Rod {
            const char* material;
            double modulus;
            double density;
            double length;
            double diameter;
        };
        for (const auto& [material, modulus, density, length, diameter] :
             {Rod{"steel", 205e9, 7850.0, 0.125, 0.01}, Rod{"steel", 205e9, 7850.0, 0.6, 0.03},
              Rod{"carbide", 580e9, 14'500.0, 0.08, 0.006}, Rod{"carbide", 580e9, 14'500.0, 0.015, 0.001}}) {
            const Setup rod = clampedRod(length / millimetre, diameter / millimetre, material);
            const double bending = modulus * pi * std::pow(diameter, 4) / 64.0;
            const double perLength = density * pi * diameter * diameter / 4.0;
            const Mode& first = rod.modes.at(0);
            VERIFY_WITHIN(naturalFrequency(first), 3.5160 / length / length * std::sqrt(bending / perLength),
                          0.01);
            VERIFY_WITHIN(first.stiffness, 3.5160 * 3.5160 / 4.0 * bending / std::pow(length, 3), 0.01);
            VERIFY_WITHIN(receptance(rod.modes, Direction::X, 0.0).real(),
                          std::pow(length, 3) / 3.0 / bending, 0.01);
            QVERIFY(first.dampingRatio >= 0.005 && first.spread.frequency >= 0.045);
        }
    }

    void everyAssemblyHasAFewPlausibleModes() {
        const Setup example = loadSetup("milling-from-tool");
        for (int holder = 0; holder < 4; ++holder) {
            for (int spindle = 0; spindle < 5; ++spindle) {
                const Setup setup = withValue(withValue(example, "holder", holder), "spindle", spindle);
                const std::vector<Mode> inX = modesAlong(setup.modes);
                QVERIFY(inX.size() >= 2 && inX.size() <= 4 && setup.modes.size() == 2 * inX.size());
                const Mode weakest = weakestMode(inX);
                QVERIFY(weakest.dampingRatio > 0.01 && weakest.dampingRatio < 0.06);
                QVERIFY(weakest.spread.frequency > 0.07 && weakest.basis == Basis::Predicted);
            }
        }
    }

    void extremeToolsStillGiveModesThatAFileCanHold() {
        for (const auto& [length, diameter] :
             {std::pair(0.1, 10'000.0), {10'000.0, 100.0}, {1.0, 0.01}, {0.1, 0.01}, {10'000.0, 10'000.0}}) {
            for (const int holder : {0, 4, 6}) {
                Setup setup = withValue(withValue(clampedRod(length, diameter, "brass"), "holder", holder),
                                        "spindle", holder);
                QVERIFY(!setup.modes.empty() && std::isfinite(setup.modes.at(0).spread.frequency));
                setup = withValue(setup, "damping_ratio", 0.5);
                QVERIFY(!hasPredictedModes(setup) && survivesSaving(setup));
            }
        }
    }

    void predictionFollowsEditsAndIsNotWritten() {
        const Setup example = loadSetup("milling-from-tool");
        QVERIFY(setupText(example).find("[[mode]]") == std::string::npos && survivesSaving(example));
        QVERIFY(withValue(example, "kt_n_per_mm2", 900.0).modes == example.modes);
        for (const auto& [key, value] :
             {std::pair("stickout_mm", 70.0), {"diameter_mm", 8.0}, {"material", 1.0}}) {
            const Setup softer = withValue(example, key, value);
            QVERIFY(weakestInX(softer).stiffness < 0.7 * weakestInX(example).stiffness &&
                    survivesSaving(softer));
        }
        const Setup typed = withValue(example, "frequency_hz", 700.0);
        QVERIFY(!hasPredictedModes(typed) && typed.modes.size() == example.modes.size() &&
                survivesSaving(typed));
        QVERIFY(withValue(typed, "stickout_mm", 70.0).modes == typed.modes);
        QVERIFY(withPredictedModes(typed) == example);
    }

    void modesOfItsOwnAreLeftAlone() {
        const std::string ofWorkpiece = std::string(ownMode) + "body = 'workpiece'\n";
        const std::string bar = "[tool]\nstickout_mm = 100\nshank_diameter_mm = 20\n";
        QCOMPARE(turnedWith(ownMode + bar).modes.size(), 1U);
        QCOMPARE(turnedWith(ofWorkpiece + "[tool]\nstickout_mm = 100\n").modes.size(), 1U);
        const Setup beside = turnedWith(ofWorkpiece + bar);
        QVERIFY(hasPredictedModes(beside) && beside.modes[0].body == Body::Workpiece &&
                survivesSaving(beside));
        const Setup chucked = turnedWith(ownMode + bar + "holder = 'chuck'");
        QVERIFY(chucked.modes.back().body == Body::Workpiece && hasPredictedModes(chucked));
    }

    void directionThatWasNotTappedStaysPredicted() {
        const std::array tapped{Mode{Direction::Y, 2500.0, 0.03, 9e6, false, Body::Tool, Basis::Measured}};
        const Setup mixed = withModes(loadSetup("milling-from-tool"), {Direction::Y}, tapped);
        QVERIFY(mixed.modes[0] == tapped[0] && survivesSaving(mixed) &&
                directionToCopy(mixed) == Direction::Y);
        QVERIFY(weakestInX(withValue(mixed, "stickout_mm", 70.0)).frequencyHz <
                weakestInX(mixed).frequencyHz);
        QVERIFY(!hasPredictedModes(withDirectionCopied(mixed, Direction::Y)));
    }

    void impossibleToolsAreRefusedWithTheirLine() {
        for (const auto& [text, cause] : std::initializer_list<std::pair<std::string, const char*>>{
                 {"[tool]\nmaterial = 'steel'", "line 5: there is no mode"},
                 {"[tool]\nstickout_mm = 50", "line 5: shank_diameter_mm must be given"},
                 {"[tool]\nstickout_mm = 50\nholder = 'vice'", "line 7: holder must be \"shrink\""},
                 {"[tool]\nstickout_mm = 500\nshank_diameter_mm = 2",
                  "line 6: stickout_mm cannot exceed 100"},
                 {"[tool]\nstickout_mm = 50\nshank_diameter_mm = 9\nbore_diameter_mm = 9",
                  "line 8: bore_diameter_mm"},
                 {std::string(ownMode) + "basis = 'predicted'", "stickout_mm must be given"},
                 {std::string(ownMode) + "[ring]\nstruck_at_mm = 5\nx_hz = 900",
                  "x_damping_ratio needs one value"}}) {
            const QString refusal = test::refusalOf([&given = text] { turnedWith(given); });
            QVERIFY2(refusal.contains(QLatin1String(cause)), qPrintable(refusal));
        }
    }

    void drawnMachinesScatterAsTheSpreadSays() {
        const Setup bar = loadSetup("turning-boring-bar");
        // Each has one mode that is clearly the weakest, by which it is known in a drawn machine.
        const Setup mill = withValue(loadSetup("milling-from-tool"), "stickout_mm", 70.0);
        Random random(7);
        for (const Setup& setup : {bar, mill, clampedRod(125, 10, "steel")}) {
            const Mode typical = weakestInX(setup);
            int within = 0;
            for (int draw = 0; draw < 400; ++draw) {
                const Mode drawn = weakestMode(modesAlong(drawnModes(setup, random)));
                within +=
                    std::abs(std::log(drawn.frequencyHz / typical.frequencyHz)) < typical.spread.frequency
                        ? 1
                        : 0;
            }
            // 68 % of a normal distribution.
            VERIFY_NEAR(within / 400.0, 0.68, 0.13);
        }
        const std::vector<Mode> drawn = drawnModes(mill, random);
        QVERIFY(modesAlong(drawn).at(0).frequencyHz != modesAlong(drawn, Direction::Y).at(0).frequencyHz);
    }

    void ringSetsFrequencyAndDampingAndKeepsTheMass() {
        const Setup example = loadSetup("milling-from-tool");
        const Mode before = weakestInX(example);
        const double heardHz = std::round(0.9 * before.frequencyHz);
        const Setup rung =
            withRing(example, std::array{Mode{Direction::X, heardHz, 0.012}, Mode{Direction::X, 50.0, 0.01}});
        const Mode after = weakestInX(rung);
        QVERIFY(after.basis == Basis::Rung && after.frequencyHz == heardHz && after.dampingRatio == 0.012);
        VERIFY_WITHIN(modalMass(after), modalMass(before), 2e-3);
        QVERIFY(after.spread.frequency < 0.02 && survivesSaving(rung));
        const Mode across = weakestMode(modesAlong(rung.modes, Direction::Y));
        QVERIFY(across.frequencyHz == heardHz && across.spread.frequency > after.spread.frequency);
        Random random(1);
        std::vector<double> misses(51);
        std::ranges::generate(misses, [&] {
            return std::abs(weakestMode(modesAlong(drawnModes(rung, random))).frequencyHz / heardHz - 1.0);
        });
        QVERIFY(middleOf(misses) > 0.003 && middleOf(misses) < 0.02);

        const Setup longer = withValue(rung, "stickout_mm", 52.0);
        QVERIFY(weakestInX(longer).basis == Basis::Predicted && survivesSaving(longer));
        VERIFY_NEAR(weakestInX(longer).frequencyHz /
                        weakestInX(withValue(example, "stickout_mm", 52.0)).frequencyHz,
                    0.9, 0.02);
        QVERIFY(withValue(longer, "stickout_mm", 50.0) == rung);
        QVERIFY(withValue(rung, "diameter_mm", 10.0) == withValue(example, "diameter_mm", 10.0));
    }

    void ringNeedsSomethingThatSuppliesAStiffness() {
        const std::array heard{Mode{Direction::X, 990.0, 0.02}};
        const Mode typed = withRing(turnedWith(ownMode), heard).modes.at(0);
        QVERIFY(typed == (Mode{Direction::X, 990.0, 0.02, 9.68e6}));
        const auto refusal = [&](const Setup& setup, std::span<const Mode> modes) {
            return test::refusalOf([&] { static_cast<void>(withRing(setup, modes)); });
        };
        const Setup demo = loadSetup("milling-demo");
        QVERIFY(refusal(demo, heard).contains(u"gives no stiffness"));
        QVERIFY(!hasExampleModes(withRing(withValue(demo, "stickout_mm", 100.0), heard)));
        QVERIFY(refusal(loadSetup("milling-from-tool"), std::array{Mode{Direction::X, 60.0, 0.02}})
                    .contains(u"near a mode"));
        QVERIFY(refusal(turnedWith(ownMode), {}).contains(u"strike it again"));
    }

    /// The hidden machines come from the same model, so a real one will gain less.
    void tapOfOneToolBringsAnotherCloser() {
        const Setup tapped = loadSetup("milling-from-tool");
        const Setup other = withValue(withValue(tapped, "diameter_mm", 16.0), "stickout_mm", 70.0);
        const int machines = qEnvironmentVariableIsSet("CHATTER_ALL_SPINDLES") ? 200 : 15;
        std::array<std::vector<double>, 2> frequency;
        std::array<std::vector<double>, 2> peak;
        for (int machine = 0; machine < machines; ++machine) {
            const auto truthOf = [&](const Setup& setup) {
                Random random(5000U + static_cast<std::uint64_t>(machine));
                return modesAlong(drawnModes(setup, random));
            };
            const Setup refined = withSpindleFit(other, withSpindleFrom(tapped, truthOf(tapped)).tool.fit);
            QVERIFY(survivesSaving(refined));
            const Mode truth = weakestMode(truthOf(other));
            for (std::size_t after = 0; after < 2; ++after) {
                const Mode mode = weakestInX(after == 1 ? refined : other);
                frequency.at(after).push_back(std::abs(std::log(mode.frequencyHz / truth.frequencyHz)));
                peak.at(after).push_back(std::abs(
                    std::log(mode.stiffness * mode.dampingRatio / truth.stiffness / truth.dampingRatio)));
            }
        }
        qInfo("median error of frequency %.3f -> %.3f, of the peak %.3f -> %.3f", middleOf(frequency[0]),
              middleOf(frequency[1]), middleOf(peak[0]), middleOf(peak[1]));
        QVERIFY(middleOf(frequency[1]) < 0.5 * middleOf(frequency[0]));
        QVERIFY(middleOf(peak[1]) < 0.7 * middleOf(peak[0]));
    }

    void fitNarrowsOnlyItsOwnKindOfSpindle() {
        const Setup example = loadSetup("milling-from-tool");
        std::vector<Mode> tap = modesAlong(example.modes);
        std::ranges::for_each(tap, [](Mode& mode) { mode.spread = {}; });
        const Setup refined = withSpindleFrom(example, tap);
        QVERIFY(weakestInX(refined).spread.frequency < 0.8 * weakestInX(example).spread.frequency);
        QVERIFY(withValue(refined, "spindle", 2).modes == withValue(example, "spindle", 2).modes);
        const auto refusal = [](const Setup& setup, const Mode& mode) {
            return test::refusalOf([&] { static_cast<void>(withSpindleFrom(setup, {&mode, 1})); });
        };
        QVERIFY(refusal(example, {Direction::X, 3000.0, 0.02, 5e4}).contains(u"no plausible spindle"));
        QVERIFY(refusal(example, {Direction::X, 3000.0, 0.02, 0.0}).contains(u"with their stiffness"));
        QVERIFY(refusal(loadSetup("milling-demo"), tap[0]).contains(u"stick-out"));
    }

    void gainOfAClampedRodGoesWithTheCubeOfItsLength() {
        const std::vector<StickOutGain> gains = stickOutGains(clampedRod(200, 10, "steel"), 0.02);
        QCOMPARE(gains.size(), 6U);
        for (const StickOutGain& gain : gains) {
            VERIFY_WITHIN(gain.typical, std::pow(0.2 / gain.stickOut, 3), 0.02);
        }
    }
};

CHATTER_TEST(PredictedModesTest)
#include "predicted_modes_test.moc"
