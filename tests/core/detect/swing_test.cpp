// The default detector on seeded cuts whose speed swings. docs/detectors.md has the figures, from other
// seeds.
#include "core/advise/chart_adviser.h"
#include "core/analysis/analysis.h"
#include "core/base/random.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/random_cut.h"
#include "tests/support/random_cutter.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;

namespace {

struct Swung {
    Setup setup;
    CutPlan plan;
};

/// A stable one has hardly a burst, and the other grows by e in under 0.3 s.
std::optional<Swung> swungCut(std::uint64_t seed, bool turning, bool unstable) {
    test::RandomCut drawn = turning ? test::randomTurningCut(seed) : test::randomMillingCut(seed);
    if (drawn.speedRpm > 8000.0) {
        return std::nullopt;
    }
    Random random(~seed);
    drawn.setup.variation = {random.uniform(0.03, 0.2), random.uniform(0.4, 2.5)};
    const double depth = drawn.limit * (unstable ? random.uniform(2.0, 4.0) : random.uniform(0.15, 0.5));
    const PointResult solved = makeModel(drawn.setup)->solve({drawn.speedRpm, depth});
    if (!solved.growthRate || (unstable ? solved.growthRate < 3.3 : solved.burstGain > 2.0)) {
        return std::nullopt;
    }
    return Swung{
        drawn.setup,
        {.speedRpm = drawn.speedRpm, .depth = depth, .seed = seed, .airTime = random.uniform(0.7, 1.7)}};
}

/// From the accelerations, with a typed speed that is 1 % off.
CutState verdictOn(const Swung& cut, bool withSetup) {
    Simulation simulation(cut.setup, cut.plan);
    AnalysisSettings settings{.channels = {"ax", "ay"},
                              .conditions = {1.01 * cut.plan.speedRpm, teethOf(cut.setup)}};
    settings.guidance.adviser = withSetup ? makeChartAdviser(cut.setup) : nullptr;
    Analysis analysis(simulation.info(), settings);
    analysis.push(simulation.next(static_cast<std::size_t>(7.0 * cut.plan.rateHz)));
    const std::stop_source noAdvice;
    noAdvice.request_stop();
    return analysis.summary(noAdvice.get_token()).verdict;
}

struct Verdicts {
    int cuts = 0;
    int stable = 0;
    int chatter = 0;
};

Verdicts surveyOf(bool turning, bool unstable, bool withSetup) {
    Verdicts found;
    for (const std::uint64_t seed : test::seeds(turning ? 12 : 20)) {
        if (const std::optional<Swung> cut = swungCut(seed, turning, unstable)) {
            const CutState verdict = verdictOn(*cut, withSetup);
            ++found.cuts;
            found.stable += verdict == CutState::Stable ? 1 : 0;
            found.chatter += verdict == CutState::Chatter ? 1 : 0;
        }
    }
    qInfo("%s, %s, %s: of %d cuts %d stable and %d chatter", turning ? "turning" : "milling",
          unstable ? "unstable" : "stable", withSetup ? "with the setup" : "without", found.cuts,
          found.stable, found.chatter);
    return found;
}

} // namespace

class SwingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void harmonicsThatSweepThroughAModeAreNoChatter() {
        const Verdicts told = surveyOf(false, false, true);
        const Verdicts untold = surveyOf(false, false, false);
        QVERIFY(told.cuts >= 10);
        QVERIFY(told.chatter <= told.cuts / 10 && told.chatter < untold.chatter);
        QVERIFY(told.stable >= told.cuts / 2);
    }

    void aStableLatheIsCalledSo() {
        const Verdicts found = surveyOf(true, false, true);
        QVERIFY(found.cuts >= 3);
        QVERIFY(found.stable >= 0.8 * found.cuts);
    }

    void chatterIsNotCalledStable_data() {
        QTest::addColumn<bool>("turning");
        QTest::newRow("milling") << false;
        QTest::newRow("turning") << true;
    }

    void chatterIsNotCalledStable() {
        QFETCH(const bool, turning);
        const Verdicts told = surveyOf(turning, true, true);
        const Verdicts untold = surveyOf(turning, true, false);
        QVERIFY(told.cuts >= 3);
        QVERIFY(told.stable <= told.cuts / 20 && told.stable < untold.stable);
        QVERIFY(told.chatter >= told.cuts / 2);
    }
};

CHATTER_TEST(SwingTest)
#include "swing_test.moc"
