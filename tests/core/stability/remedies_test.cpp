#include "core/base/error.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/chart.h"
#include "core/stability/planning/best_cuts.h"
#include "core/stability/planning/remedies.h"
#include "core/stability/planning/width.h"
#include "tests/support/linear_stability.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <numeric>

using namespace chatter;

namespace {

Setup atWidth(Setup setup, double width) {
    setup.process.as<Milling>().radialDepth = width;
    return setup;
}

bool decays(const Setup& setup, double speedRpm, double depth) {
    return runShortSimulation(setup, speedRpm, depth).value().growthRate < 0.0;
}

} // namespace

class RemediesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theWidestStableCutIsWherePowerIterationHasIt() {
        const Setup setup = loadSetup("milling-4-flutes");
        const double depth = 6.0 * millimetre;
        const auto model = makeWidthModel(setup, depth);
        for (const double speedRpm : {6500.0, 8000.0, 14'000.0}) {
            const double width = model->stableBands(speedRpm, 0.016).at(0).upper.value();
            QVERIFY(test::growthRate(atWidth(setup, 0.96 * width), speedRpm, depth) < 0.0);
            QVERIFY(test::growthRate(atWidth(setup, 1.04 * width), speedRpm, depth) > 0.0);
            const ChartGrid grid{{speedRpm, speedRpm, 1}, {0.96 * width, 1.04 * width, 2}};
            const Chart chart = solveChart(*model, grid, Layer::Class).value();
            QCOMPARE(chart.at(0, 0).stability, Stability::Stable);
            QCOMPARE(chart.at(0, 1).stability, Stability::Unstable);
        }
        QVERIFY(!makeWidthModel(setup, 0.2 * millimetre)->stableBands(8000, 0.016).at(0).upper);
        QVERIFY_THROWS_EXCEPTION(UsageError, makeWidthModel(loadSetup("turning-process-damping"), depth));
    }

    void depthAgainstWidthHoldsTheLimitsAndTheirRates() {
        const Setup setup = loadSetup("milling-4-flutes");
        const std::vector<WidthLimit> limits = limitsOverWidth(setup, {}, {8000, 0.05}).value();
        VERIFY_WITHIN(limits.back().width, 0.016, 1e-9);
        for (const WidthLimit& limit : {limits.at(limits.size() / 2), limits.back()}) {
            VERIFY_WITHIN(limit.depth,
                          test::stabilityLimit(atWidth(setup, limit.width), 8000, 0.05).value().depth, 0.02);
            VERIFY_WITHIN(limit.removalRate, limit.depth * limit.width * 4 * 1e-4 * 8000 / 60.0, 1e-9);
        }
    }

    void designedPitchesQuietTheWholeRange() {
        const Setup even = loadSetup("milling-4-flutes");
        const PitchDesign design = designPitch(even, {4000, 5000}).value();
        QVERIFY(design.better && design.limitAfter > 1.5 * design.limitBefore);
        VERIFY_NEAR(std::reduce(design.pitchesDeg.begin(), design.pitchesDeg.end()), 360.0, 1e-6);
        Setup designed = even;
        for (const double pitch : design.pitchesDeg) {
            designed.process.as<Milling>().pitches.push_back(pitch * degree);
        }
        int chattered = 0;
        for (int speedRpm = 4000; speedRpm <= 5000; speedRpm += 70) {
            QVERIFY(decays(designed, speedRpm, 0.95 * design.limitAfter));
            chattered += decays(even, speedRpm, 0.95 * design.limitAfter) ? 0 : 1;
        }
        QVERIFY(chattered >= 3);
        QVERIFY_THROWS_EXCEPTION(UsageError, designPitch(loadSetup("turning-process-damping"), {400, 500}));
    }

    void theBestVariationKeepsWithinTheSpindle() {
        Setup setup = loadSetup("turning-speed-variation");
        setup.variation = {};
        setup.machine.acceleration = 600.0;
        setup.machine.maxRpm = 1100.0;
        const VariationDesign design = designVariation(setup, 1000).value();
        QVERIFY(design.variation.amplitude <= 0.1 + 1e-9);
        QVERIFY(1000 * design.variation.amplitude * twoPi / design.variation.period <= 600.0);
        VERIFY_WITHIN(design.limitBefore, test::stabilityLimit(setup, 1000, 0.01).value().depth, 0.005);
        QVERIFY(!decays(setup, 1000, 0.9 * design.limitAfter));
        setup.variation = design.variation;
        QVERIFY(decays(setup, 1000, 0.9 * design.limitAfter));
    }

    void aStableSwingTellsOfItsBursts() {
        const auto model = makeModel(loadSetup("turning-speed-variation"));
        const PointResult point = model->solve({1000, 0.6 * millimetre});
        QCOMPARE(point.stability, Stability::Stable);
        QVERIFY(point.burstGain > 2.0 && point.burstGrowthRate > 0.0);
        // Below the lowest limit of any constant speed nothing can grow.
        QVERIFY(model->solve({1000, 0.2 * millimetre}).burstGain < 1.2);
    }

    void theBestCutsDoNotBurst() {
        const Setup setup = loadSetup("turning-speed-variation");
        const auto model = makeModel(setup);
        const GridAxis speeds{2400, 2700, 13};
        const std::vector<BestCut> cuts =
            bestCuts(setup, speeds, solveBands(*model, speeds, 0.002).value(), 0.002, 0.05);
        QCOMPARE(cuts.at(0).limitedBy, BestCut::Limit::Bursts);
        for (const BestCut& cut : cuts) {
            QVERIFY(model->solve(cut.point).burstGain <= harmfulBurstGain);
        }
    }

    /// The reference gives this setup a limit of 1.13 mm at 1400 rpm.
    void processDampingFollowsFromTheSpeedAtWhichChatterStops() {
        Setup setup = loadSetup("turning-process-damping");
        const double truth = std::exchange(setup.process.as<Turning>().processDamping, 0.0);
        VERIFY_WITHIN(dampingFromQuietCut(setup, {1400, 1.13 * millimetre}).value(), truth, 0.01);
        QVERIFY_THROWS_EXCEPTION(UsageError, dampingFromQuietCut(setup, {1400, 0.1 * millimetre}));
    }
};

CHATTER_TEST(RemediesTest)
#include "remedies_test.moc"
