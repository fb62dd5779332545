#include "core/advise/point_advice.h"
#include "core/base/error.h"
#include "core/base/random.h"
#include "core/formats/frf_file.h"
#include "core/process/grit/grit.h"
#include "core/process/milling/milling.h"
#include "core/process/parameters.h"
#include "core/process/structure_edit.h"
#include "core/process/turning/turning.h"
#include "core/process/wheel/wheel.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/planning/uncertainty.h"
#include "core/tap/modal_fit.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <algorithm>
#include <fstream>

using namespace chatter;

namespace {

namespace fs = std::filesystem;

constexpr double deepest = 0.1;

Setup lathe() {
    return {.name = "Bar",
            .modes = {{Direction::X, 420.0, 0.03, 8e6}, {Direction::X, 1300.0, 0.02, 4e7}},
            .process = Turning{.kf = 1.4e9, .feedPerRev = 1e-4}};
}

Setup mill() {
    return {
        .name = "Mill",
        .modes = {{Direction::X, 900.0, 0.02, 9e6},
                  {Direction::X, 1500.0, 0.03, 2e7},
                  {Direction::Y, 960.0, 0.025, 8e6}},
        .process = Milling{
            .teeth = 3, .diameter = 0.012, .radialDepth = 0.003, .kt = 6e8, .kn = 2e8, .feedPerTooth = 1e-4}};
}

/// `noise` is in m/N. With it come an accelerometer's drift, and noise that grows as the hammer's force ends.
Frf sampled(const Setup& setup, Direction direction, double noise = 0.0) {
    Frf frf{.lowHz = 2.0, .highHz = 5000.0};
    Random random(7);
    for (int line = 1; line <= 2500; ++line) {
        const double hz = 2.0 * line;
        const double size = noise * (1.0 + std::pow(100.0 / hz, 2) + std::pow(hz / 3000.0, 6));
        const std::complex error{random.uniform(-size, size), random.uniform(-size, size)};
        frf.frequenciesHz.push_back(hz);
        frf.receptance.push_back(receptance(setup.modes, direction, {0.0, twoPi * hz}) + error -
                                 noise * std::pow(200.0 / hz, 2));
    }
    return frf;
}

Setup measured(const Setup& setup, double noise = 0.0) {
    Setup result = withResponse(setup, {Direction::X}, sampled(setup, {Direction::X}, noise));
    return result.modes.empty() ? result
                                : withResponse(result, {Direction::Y}, sampled(setup, {Direction::Y}, noise));
}

std::vector<double> limits(const Setup& setup, Solver solver, Interval rpm, int count) {
    const auto model = makeModel(setup, {solver});
    std::vector<double> found(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i) {
        found[static_cast<std::size_t>(i)] =
            limitAt(*model, std::lerp(rpm.low, rpm.high, i / (count - 1.0)), deepest, {});
    }
    return found;
}

double worstError(const Setup& frf, const Setup& modal, Solver solver, Interval rpm, int count) {
    const std::vector<double> found = limits(frf, solver, rpm, count);
    const std::vector<double> wanted = limits(modal, solver, rpm, count);
    double worst = 0.0;
    for (std::size_t i = 0; i < found.size(); ++i) {
        worst = std::max(worst, std::abs(found[i] / wanted[i] - 1.0));
    }
    qInfo("worst error %.2f %%", worst / percent);
    return worst;
}

} // namespace

class MeasuredResponseTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void givesTheLobesOfItsModes() {
        QVERIFY(worstError(measured(lathe()), lathe(), Solver::Exact, {500, 9000}, 200) < 0.01);
        QVERIFY(worstError(measured(mill()), mill(), Solver::ZeroOrder, {3000, 25000}, 200) < 0.01);
        QVERIFY(worstError(measured(mill()), mill(), Solver::MultiFrequency, {6000, 25000}, 20) < 0.01);
    }

    void standsBesideModes() {
        const Setup mixed = withResponse(mill(), {Direction::Y}, sampled(mill(), Direction::Y));
        QCOMPARE(mixed.modes.size(), 2U);
        QVERIFY(worstError(mixed, mill(), Solver::ZeroOrder, {3000, 25000}, 100) < 0.01);
    }

    void servesAWheelOfGrits() {
        Setup wheel = lathe();
        wheel.process = GritRegeneration{.radius = 0.05, .depth = 0.006, .grits = 8, .kt = 2e9, .kn = 4e9};
        QVERIFY(worstError(measured(wheel), wheel, Solver::ZeroOrder, {500, 3000}, 50) < 0.01);
    }

    void noiseAndDriftMakeNoLobes() {
        // A hundredth of the peak in mid-band, and far more than the peak at the lowest lines.
        constexpr double noise = 2e-8;
        QVERIFY(worstError(measured(lathe(), noise), lathe(), Solver::Exact, {500, 9000}, 200) < 0.1);
        QVERIFY(worstError(measured(mill(), noise), mill(), Solver::ZeroOrder, {3000, 25000}, 200) < 0.1);
        QVERIFY(worstError(measured(mill(), noise), mill(), Solver::MultiFrequency, {6000, 25000}, 20) < 0.1);
    }

    void agreesWithTheModesFittedToARealTool() {
        const auto file = test::measuredData("taps/tool-frf.txt");
        if (!file) {
            QSKIP("The measured data is absent.");
        }
        const Frf frf = loadFrf(*file).frf;
        const std::vector<Mode> modes = fitModes(frf).modes;
        const auto apart = [&](const Setup& setup, Solver solver, int count) {
            const Setup direct = withResponse(withResponse(setup, {Direction::X}, frf), {Direction::Y}, frf);
            const Setup fitted = withModes(withModes(setup, {Direction::X}, modes), {Direction::Y}, modes);
            const double one = std::ranges::min(limits(direct, solver, {12000, 25000}, count));
            const double other = std::ranges::min(limits(fitted, solver, {12000, 25000}, count));
            qInfo("measured %.3f mm, fitted %.3f mm", one / millimetre, other / millimetre);
            return std::abs(other / one - 1.0);
        };
        QVERIFY(apart(mill(), Solver::ZeroOrder, 400) < 0.1);
        QVERIFY(apart(mill(), Solver::MultiFrequency, 20) < 0.1);
        QVERIFY(apart(lathe(), Solver::Exact, 400) < 0.1);
    }

    void whatNeedsModesSaysSo() {
        const Setup setup = measured(mill());
        QVERIFY(test::refusalOf([&] { makeModel(setup, {Solver::Exact}); }).contains(u"needs modes"));
        QVERIFY(test::refusalOf([&] {
                    runShortSimulation(setup, 9000, 0.001, {});
                }).contains(u"measured response"));
        Setup wheel = lathe();
        wheel.process = WheelRegeneration();
        QVERIFY(test::refusalOf([&] { measured(wheel); }).contains(u"fitted modes"));
    }

    void guidesWithoutAnyMode() {
        Setup setup = measured(lathe());
        const auto model = makeModel(setup);
        const OperatingPoint point{2000, 0.005};
        QVERIFY(advisePoint(*model, setup, point, model->solve(point), {})->nearestStable);
        QVERIFY(!model->nyquist(point).loci.empty());
        setup.uncertainty.damping = 0.2;
        const auto band = solveUncertainty(setup, {}, {{1000, 3000, 20}, {1e-4, 2e-3, 40}}, {});
        QVERIFY(std::ranges::count(band->doubtful, 1) > 40);
        Setup both = setup;
        QVERIFY(!addMode(both));
        QCOMPARE(both.modes.at(0).body, Body::Workpiece);
        const Mode rough = withoutResponse(setup, 0).modes.at(0);
        QVERIFY(std::abs(rough.frequencyHz / 420.0 - 1.0) < 0.01);
        QVERIFY(std::abs(rough.stiffness / 8e6 - 1.0) < 0.15);
    }

    void isSavedBesideTheSetup() {
        const QTemporaryDir scratch;
        const fs::path folder = scratch.path().toStdString();
        std::ofstream(folder / "a-x.uff") << "mine";
        saveSetup(measured(mill()), folder / "a.toml");
        saveSetup(measured(mill()), folder / "a.toml");
        QCOMPARE(fs::file_size(folder / "a-x.uff"), 4U);
        QCOMPARE(std::distance(fs::directory_iterator(folder), {}), 4);
        const Setup loaded = loadSetup(folder / "a.toml");
        QVERIFY(worstError(loaded, mill(), Solver::ZeroOrder, {3000, 25000}, 50) < 0.01);
        QVERIFY(parseSetup(setupText(loaded), "text") == loaded);

        fs::create_directory(folder / "other");
        saveSetup(loaded, folder / "other/b.toml");
        QVERIFY(loadSetup(folder / "other/b.toml") == loaded);
        fs::remove(folder / "a-y.uff");
        QVERIFY(test::refusalOf([&] { loadSetup(folder / "other/b.toml"); }).contains(u"a-y.uff"));
    }

    void mistakesAreRefusedWithTheirLine() {
        const QTemporaryDir scratch;
        const fs::path folder = scratch.path().toStdString();
        saveFrf(sampled(lathe(), Direction::X), folder / "x.uff");
        const auto with = [&](const std::string& tables) {
            return test::refusalOf([&] {
                parseSetup("format = 1\n[turning]\nkf_n_per_mm2 = 1400\nfeed_mm_per_rev = 0.1\n" + tables,
                           (folder / "s.toml").string());
            });
        };
        const std::string good = "[[frf]]\nfile = 'x.uff'\n";
        QCOMPARE(with(good), QString());
        QVERIFY(with("[frf]\n").contains(u"line 5: each measured"));
        QVERIFY(with("[[frf]]\n").contains(u"line 5: this frf table needs file"));
        QVERIFY(with("[[frf]]\nfile = 'gone.uff'\n").contains(u"line 6: "));
        QVERIFY(with(good + "lines = []\n").contains(u"line 7: give this frf table file or lines"));
        QVERIFY(with("[[frf]]\nlines = [[1, 0, 0],\n[1, 0, 0]]\n").contains(u"line 7: lines must"));
        QVERIFY(with("[[frf]]\nlines = [[1, 0, nan]]\n").contains(u"line 6: lines must"));
        QVERIFY(with("[[frf]]\nlines = [1, 0, 0]\n").contains(u"line 6: lines must"));
        QVERIFY(
            with("[[frf]]\nlines = [[1, 0, 0]]\n").contains(u"line 6: the measured response has too few"));
        QVERIFY(with(good + "direction = 'y'\n").contains(u"line 7: direction must"));
        QVERIFY(with(good + good).contains(u"line 7: direction x has"));
        QVERIFY(with(good + "[[mode]]\nfrequency_hz = 400\ndamping_ratio = 0.1\nmass_kg = 1\n")
                    .contains(u"line 7: direction is that of a measured"));
    }
};

CHATTER_TEST(MeasuredResponseTest)
#include "measured_response_test.moc"
