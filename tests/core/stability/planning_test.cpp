#include "core/advise/chart_adviser.h"
#include "core/advise/live_advice.h"
#include "core/advise/point_advice.h"
#include "core/advise/speed_rule.h"
#include "core/detect/stretch_log.h"
#include "core/process/grit/grit.h"
#include "core/process/materials.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/planning/best_cuts.h"
#include "core/stability/planning/uncertainty.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <condition_variable>

using namespace chatter;

namespace {

bool near(std::optional<double> value, double expected, double tolerance = 1e-9) {
    return value && std::abs(*value / expected - 1.0) < tolerance;
}

/// The limit of one turning mode, by walking its lobes in closed form.
double turningLimit(const Setup& setup, double speedRpm) {
    const Mode& mode = setup.modes.at(0);
    double limit = INFINITY;
    double lastWaves = NAN;
    for (int step = 1; step < 40'000; ++step) {
        const double hz = mode.frequencyHz * (1.0 + step * 2e-5);
        const std::complex<double> g = receptance(setup.modes, Direction::X, {0.0, twoPi * hz});
        const double waves = std::floor(hz / spindleHz(speedRpm) - 0.5 - std::atan(g.imag() / g.real()) / pi);
        if (waves > lastWaves) {
            limit = std::min(limit, -0.5 / (setup.process.as<Turning>().kf * g.real()));
        }
        lastWaves = waves;
    }
    return limit;
}

/// The cells in which some setup within the uncertainty, on a fine comb of frequencies, differs from `setup`.
std::vector<bool> differing(const Setup& setup, const ChartGrid& grid) {
    const Chart nominal = solveChart(*makeModel(setup), grid, Layer::Class).value();
    std::vector<bool> differs(nominal.cells.size());
    for (int step = -10; step <= 10; ++step) {
        for (const double worse : {-1.0, 1.0}) {
            Setup other = setup;
            Mode& mode = other.modes.at(0);
            const double shift = 1.0 + setup.uncertainty.frequency * step / 10;
            mode.frequencyHz *= shift;
            mode.stiffness *= mode.givenByMass ? shift * shift : 1.0;
            mode.stiffness /= 1.0 + worse * setup.uncertainty.cutting;
            mode.dampingRatio *= 1.0 - worse * setup.uncertainty.damping;
            const Chart chart = solveChart(*makeModel(other), grid, Layer::Class).value();
            for (std::size_t i = 0; i < differs.size(); ++i) {
                differs[i] = differs[i] || (chart.cells[i].stability == Stability::Stable) !=
                                               (nominal.cells[i].stability == Stability::Stable);
            }
        }
    }
    return differs;
}

Advice adviceOf(const Setup& setup, const ChatteringCut& cut) {
    return makeChartAdviser(setup)->advise(cut, {});
}

/// Its chart is never solved.
struct StuckAdviser : Adviser {
    [[nodiscard]] int teeth() const override { return 1; }
    [[nodiscard]] Advice adviseUnranked(const ChatteringCut& cut) const override {
        return adviceFor(cut, nullptr);
    }
    [[nodiscard]] Advice advise(const ChatteringCut& /*cut*/, const std::stop_token& stop) const override {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait(lock, stop, [] { return false; });
        return {};
    }
};

} // namespace

class PlanningTest : public QObject {
    Q_OBJECT

    const Setup bar_ = loadSetup("turning-bar-30");
    const ChatteringCut barCut_{.chatterHz = 625, .speedRpm = 5000, .teeth = 1, .depth = 2e-3};

private Q_SLOTS:
    void loadsAreThoseOfTheHandFormulas() {
        // 2000 N/mm² on 2 × 0.15 mm is 600 N, at a radius of 15 mm.
        const MachineLoad turning = machineLoad(bar_, {1000, 2e-3});
        QVERIFY(near(turning.torque, 9.0) && near(turning.power, 600 * pi * 0.03 * 1000 / 60));
        // 14 × 2 mm at 2400 mm/min is 1120 mm³/s, at 0.8 J/mm³.
        Setup mill = loadSetup("milling-demo");
        QVERIFY(near(machineLoad(mill, {6000, 2e-3}).removalRate, 1120e-9));
        mill.machine = {.maxRpm = 20'000, .maxCuttingSpeed = 8.0, .power = 896.0};
        QVERIFY(near(depthLimits(mill, 6000).byPower, 2e-3) && !depthLimits(mill, 6000).byTorque);
        QVERIFY(near(allowedSpeedsRpm(mill).high, 480 / (pi * 0.016)));
        // With the square of the chip, each grit of a half-immersed wheel takes a mean of kt w h² / (8 h₀).
        const Setup grits{.process = GritRegeneration{.radius = 0.1,
                                                      .depth = 0.1,
                                                      .grits = 10,
                                                      .kt = 1e9,
                                                      .forceExponent = 2,
                                                      .referenceChip = 1e-5,
                                                      .feed = 0.01}};
        QVERIFY(near(machineLoad(grits, {6000, 0.02}).torque, 10 * 0.1 * 1e9 * 0.02 * 1e-10 / 8e-5, 1e-4));
    }

    void aMaterialSetsTheCoefficientsOfChipsButNotOfGrinding() {
        const Material steel{"steel", 2e9, 8e8};
        QCOMPARE(withMaterial(bar_, steel).value().process.as<Turning>().kf, 8e8);
        QCOMPARE(withMaterial(loadSetup("milling-demo"), steel).value().process.as<Milling>().kt, 2e9);
        QVERIFY(!withMaterial(loadSetup("wheel-basic"), typicalMaterials().at(0)));
    }

    void bestCutsKeepTheirMarginOnePerLobe() {
        const GridAxis speeds{5000, 14'000, 451};
        const auto bands = solveBands(*makeModel(bar_), speeds, 0.02).value();
        // Peaks lie near 601 Hz over 3 to 7.
        const std::vector<BestCut> cuts = bestCuts(bar_, speeds, bands, 0.02);
        QCOMPARE(cuts.size(), 5U);
        for (std::size_t i = 0; i < cuts.size(); ++i) {
            const auto [rpm, depth] = cuts[i].point;
            QVERIFY(near(rpm, 60 * 601.0 / static_cast<double>(i + 3), 0.04));
            QVERIFY(near(
                depth, 0.8 * std::min(turningLimit(bar_, 0.99 * rpm), turningLimit(bar_, 1.01 * rpm)), 0.04));
        }
        Setup weak = bar_;
        weak.machine = {.maxRpm = 10'000, .power = 3000.0};
        const BestCut best = bestCuts(weak, speeds, bands, 0.02).at(0);
        QVERIFY(best.limitedBy == BestCut::Limit::Power && near(best.load.power, 3000.0));
        QVERIFY(near(best.point.speedRpm, 60 * 601.0 / 4, 0.04));
    }

    void theLimitIsAsUncertainAsTheStiffness() {
        Setup setup = bar_;
        setup.uncertainty.stiffness = 0.3;
        const ChartGrid grid{{7000, 7000, 1}, {0, 0.02, 2001}};
        const std::vector<std::uint8_t> band = solveUncertainty(setup, {}, grid).value().doubtful;
        const auto lowest = static_cast<double>(std::ranges::find(band, 1) - band.begin());
        const auto highest = lowest + static_cast<double>(std::ranges::count(band, 1));
        QVERIFY(std::abs(highest / lowest - 1.3 / 0.7) < 0.06);
    }

    void theBandHoldsEverySetupWithinTheUncertaintyAndLittleMore() {
        Setup byMass = bar_;
        byMass.modes.at(0).givenByMass = true;
        const ChartGrid lobes{{5000, 14'000, 300}, {0, 4e-3, 80}};
        for (auto [setup, grid] :
             {std::pair(bar_, lobes), std::pair(byMass, lobes),
              std::pair(loadSetup("wheel-basic"), ChartGrid{{2900, 3200, 300}, {1e-3, 0.03, 20}})}) {
            setup.uncertainty = {.frequency = 0.04, .damping = 0.2, .cutting = 0.1};
            const std::vector<std::uint8_t> band = solveUncertainty(setup, {}, grid).value().doubtful;
            const std::vector<bool> differs = differing(setup, grid);
            int missed = 0;
            for (std::size_t i = 0; i < band.size(); ++i) {
                missed += differs[i] && band[i] == 0;
            }
            QCOMPARE(missed, 0);
            const auto truly = std::ranges::count(differs, true);
            QVERIFY(truly > 0 && std::ranges::count(band, 1) < truly * 12 / 10);
        }
    }

    void aLobeIsCuredByItsLimitOrABetterSpeed() {
        const auto model = makeModel(bar_);
        const OperatingPoint point{8000, 1e-3};
        const PointAdvice cure = advisePoint(*model, bar_, point, model->solve(point)).value();
        const OperatingPoint stable = cure.nearestStable.value();
        QVERIFY(stable.depth == point.depth && turningLimit(bar_, stable.speedRpm) > 1.1e-3);
        const double named = QString::fromStdString(english(cure.sentence)).section(u' ', 7, 7).toDouble();
        QVERIFY2(near(named * millimetre, turningLimit(bar_, 8000), 0.01), english(cure.sentence).c_str());
    }

    void speedsAreRankedByTheDepthThatIsSafeThere() {
        const Advice advice = adviceOf(bar_, barCut_);
        QVERIFY(std::ranges::is_permutation(advice.speedsRpm, adviceFor(barCut_, nullptr).speedsRpm));
        QVERIFY(std::ranges::is_sorted(advice.safeDepths, std::greater()));
        for (std::size_t i = 0; i < advice.speedsRpm.size(); ++i) {
            const double share = advice.safeDepths.at(i) / turningLimit(bar_, advice.speedsRpm[i]);
            QVERIFY(share > 0.6 && share <= 0.801);
        }
        QCOMPARE(advice.depth, std::optional(advice.safeDepths.at(0)));
    }

    void chatterBelowTheLimitLowersTheSafeDepths() {
        ChatteringCut cut = barCut_;
        cut.speedRpm = 8200; // at the bottom of a lobe
        const double usual = adviceOf(bar_, cut).safeDepths.at(0);
        cut.depth = turningLimit(bar_, 8200) / 2;
        QVERIFY(near(adviceOf(bar_, cut).safeDepths.at(0), usual / 2, 0.04));
    }

    void theMachinesSpeedsHoldBesideThoseGiven() {
        Setup setup = bar_;
        setup.machine = {.minRpm = 4000, .maxRpm = 6000};
        ChatteringCut cut = barCut_;
        QCOMPARE(adviceOf(setup, cut).speedsRpm.size(), 3U); // 37 500 over 7, 8 and 9
        cut.limits.maxRpm = 8000;
        QCOMPARE(adviceOf(setup, cut).speedsRpm.size(), 3U);
        cut.limits.maxRpm = 4500;
        QCOMPARE(adviceOf(setup, cut).speedsRpm, std::vector{37'500.0 / 9});
    }

    void aSetupOfAnotherCutRanksNothingAndSaysSo() {
        std::vector<ChatteringCut> cuts(3, barCut_);
        cuts[0].chatterHz = 1500;
        cuts[1].teeth = 4;
        cuts[2].depth = 0.1e-3;
        for (const ChatteringCut& cut : cuts) {
            const Advice advice = adviceOf(bar_, cut);
            QVERIFY(!advice.setupNote.empty() && advice.safeDepths.empty() && !advice.depth);
            QCOMPARE(advice.speedsRpm, adviceFor(cut, nullptr).speedsRpm);
        }
    }

    void aWheelIsSentToAStablePointEvenIfDeeper() {
        const Setup wheel = loadSetup("wheel-basic");
        ChatteringCut cut{.chatterHz = 1.02 * wheel.modes.at(0).frequencyHz, .speedRpm = 2200};
        QVERIFY(english(adviceOf(wheel, cut).note).starts_with("Lower the speed"));
        cut.depth = 1e-3;
        const Advice advice = adviceOf(wheel, cut);
        QVERIFY(advice.depth > cut.depth);
        QCOMPARE(makeModel(wheel)->solve({advice.speedsRpm.at(0), advice.depth.value()}).stability,
                 Stability::Stable);
    }

    void aSlowChartHoldsUpNoRunAndNoSpeedIsNamedBeforeItsOwn() {
        LiveAdvice advice;
        const auto adviser = std::make_shared<const StuckAdviser>();
        QVERIFY(advice.update(barCut_, adviser, false, {}));
        QVERIFY(advice.advice().value().speedsRpm.empty());
        QCOMPARE(advice.advice().value().code, "solving-chart");
        QVERIFY(!advice.update(barCut_, adviser, false, {}));
        QVERIFY(advice.update(barCut_, makeChartAdviser(bar_), true, {}));
        QVERIFY(!advice.advice().value().safeDepths.empty());
    }

    void neitherAQuietEntryNorTheEchoOfChatterIsAStretch() {
        StretchLog log;
        int tenths = 0;
        const auto cut = [&](CutState state, double speedRpm, int length) {
            for (int i = 0; i < length; ++i) {
                log.add({.time = 0.1 * ++tenths, .state = state}, speedRpm, std::nullopt);
            }
        };
        cut(CutState::Stable, 6000, 15);
        cut(CutState::Unknown, 6000, 2);
        cut(CutState::Chatter, 6000, 20);
        cut(CutState::Unknown, 5000, 6);
        cut(CutState::Chatter, 5300, 3);
        cut(CutState::Chatter, 5000, 8);
        cut(CutState::Stable, 5000, 20);
        cut(CutState::NoCut, 5000, 20);
        cut(CutState::Stable, 5020, 20);
        cut(CutState::Stable, 4000, 5);
        cut(CutState::Stable, 3000, 5);
        log.replaceDepth(std::nullopt, 1e-3);
        const auto heard = [](Outcome outcome, double speedRpm) {
            return Observation{
                .outcome = outcome, .judge = Judge::Detector, .speedRpm = speedRpm, .depth = 1e-3};
        };
        QVERIFY(log.stretches() ==
                (std::vector{heard(Outcome::Chatter, 6000), heard(Outcome::Stable, 5000)}));
    }
};

CHATTER_TEST(PlanningTest)
#include "planning_test.moc"
