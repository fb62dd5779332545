#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/base/statistics.h"
#include "core/learn/chance_chart.h"
#include "core/learn/doubts.h"
#include "core/learn/proposal.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "core/setup_file/test_cuts_file.h"
#include "core/stability/planning/width.h"
#include "core/wording/learn.h"
#include "tests/support/hidden_machine.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;

namespace {

Observation cutAt(double speedRpm, double depthMm, Outcome outcome) {
    return {.outcome = outcome, .speedRpm = speedRpm, .depth = depthMm * millimetre};
}

/// As the exact solver has it, with its tone.
Observation madeOn(const Setup& truth, Observation cut) {
    const PointResult result = judgeCuts(truth, {cut}).front().predicted;
    cut.outcome = result.stability == Stability::Stable ? Outcome::Stable : Outcome::Chatter;
    cut.chatterHz = cut.outcome == Outcome::Chatter ? result.chatterHz : std::nullopt;
    return cut;
}

Setup shifted(Setup setup, double frequency, double stiffness) {
    for (Mode& mode : setup.modes) {
        mode.frequencyHz *= frequency;
        mode.stiffness *= stiffness;
    }
    return setup;
}

bool warns(const Belief& belief, const Message& doubt) {
    return std::ranges::count(doubtsAbout(belief), doubt) == 1;
}

/// How many of them are right, each predicted from the others.
std::ptrdiff_t rightFromTheOthers(const Setup& setup, const std::vector<Observation>& cuts) {
    std::vector<int> right(cuts.size());
    parallelFor(cuts.size(), [&](std::size_t left) {
        std::vector<Observation> others = cuts;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(left));
        const double chance = Belief(setup, others).chancesOf({cuts[left]}).front();
        right[left] = (chance > 0.5) == (cuts[left].outcome == Outcome::Stable) ? 1 : 0;
    });
    qInfo("%td of %zu right", std::ranges::count(right, 1), cuts.size());
    return std::ranges::count(right, 1);
}

} // namespace

class BeliefTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFewTonesFindALathesMode_data() {
        QTest::addColumn<int>("sideBand");
        QTest::newRow("heard as they are") << 0;
        QTest::newRow("one of them heard as a side band") << 1;
    }

    void aFewTonesFindALathesMode() {
        const QFETCH(int, sideBand);
        Setup believed = loadSetup("turning-bar-30");
        believed.uncertainty.frequency = 0.2;
        const Setup truth = shifted(believed, 1.13, 0.8);
        const std::unique_ptr<Model> model = makeModel(truth);
        std::vector<Observation> cuts;
        for (const double speedRpm : {3100.0, 3700.0, 4400.0, 5200.0}) {
            for (const double share : {0.7, 1.3}) {
                cuts.push_back(
                    madeOn(truth, {.speedRpm = speedRpm, .depth = share * limitAt(*model, speedRpm, 1.0)}));
            }
        }
        *cuts.back().chatterHz += sideBand * 5200.0 / 60.0;
        const Mode learnt = Belief(believed, cuts).modes().front();
        VERIFY_WITHIN(learnt.frequencyHz, truth.modes.front().frequencyHz, 0.02);
        QVERIFY(learnt.spread.frequency < 0.03);
    }

    void aModeThatNobodyForesawIsNamed() {
        Setup believed = loadSetup("turning-bar-30");
        believed.modes.front().basis = Basis::Measured;
        Setup truth = believed;
        truth.modes.push_back({Direction::X, 3.1 * truth.modes.front().frequencyHz,
                               truth.modes.front().dampingRatio, 0.7 * truth.modes.front().stiffness});
        const std::unique_ptr<Model> model = makeModel(truth);
        std::vector<Observation> cuts;
        for (const double speedRpm : {3100.0, 3700.0, 4400.0, 5200.0, 5900.0}) {
            cuts.push_back(
                madeOn(truth, {.speedRpm = speedRpm, .depth = 1.15 * limitAt(*model, speedRpm, 1.0)}));
        }
        const std::vector<Mode> modes = Belief(believed, cuts).modes();
        QCOMPARE(modes.size(), 2U);
        VERIFY_WITHIN(modes.back().frequencyHz, truth.modes.back().frequencyHz, 0.04);
    }

    void cutsOverTheWidthTeachOtherWidths() {
        Setup believed = loadSetup("milling-deep-pocket");
        believed.uncertainty = {.frequency = 0.15, .damping = 0.4, .cutting = 0.3, .stiffness = 0.4};
        const Setup truth = shifted(believed, 0.92, 0.75);
        const double diameterMm = parameterAt(truth, {"milling", 0, "diameter_mm"})->values.front();
        const double depth =
            2.0 * limitAt(*makeModel(withValue(truth, "radial_depth_mm", diameterMm / 2.0)), 9000.0, 1.0);
        Random random(7);
        std::vector<Observation> cuts;
        while (cuts.size() < 76) {
            cuts.push_back(
                madeOn(truth, {.speedRpm = random.uniform(7000.0, 14000.0),
                               .depth = depth,
                               .settings = {{"radial_depth_mm", diameterMm * random.uniform(0.1, 0.6)}}}));
        }
        const std::vector<Observation> unseen(cuts.begin() + 16, cuts.end());
        cuts.resize(16);
        const auto rightBy = [&](const Belief& belief) {
            const std::vector<double> chances = belief.chancesOf(unseen);
            int right = 0;
            for (std::size_t i = 0; i < unseen.size(); ++i) {
                right += (chances[i] > 0.5) == (unseen[i].outcome == Outcome::Stable) ? 1 : 0;
            }
            return right;
        };
        const Belief belief(believed, cuts);
        qInfo("%d of 60 right, from %d", rightBy(belief), rightBy(Belief(believed, {})));
        QVERIFY(rightBy(belief) >= 52 && rightBy(belief) > rightBy(Belief(believed, {})));
        const double safe = safeWidth(belief, {9000.0, depth}).value();
        const double widest =
            makeWidthModel(truth, depth)->stableBands(9000.0, diameterMm * millimetre).front().upper.value();
        QVERIFY(safe < widest && safe > 0.4 * widest);
    }

    void aWrongMaterialIsLearntAndTold() {
        const Setup believed = loadSetup("milling-4-flutes");
        const Setup truth = shifted(believed, 1.0, 1.0 / 3.0);
        const std::unique_ptr<Model> model = makeModel(truth);
        std::vector<Observation> cuts;
        for (const double speedRpm : {9000.0, 11000.0, 14000.0, 17000.0}) {
            for (const double share : {0.8, 1.25}) {
                cuts.push_back(
                    madeOn(truth, {.speedRpm = speedRpm, .depth = share * limitAt(*model, speedRpm, 1.0)}));
            }
        }
        const Belief belief(believed, cuts);
        QVERIFY(belief.fit().cuttingFactor > 1.3);
        const ProposedCut best = propose(belief, {Interval{8000.0, 18000.0}}).best.value();
        QCOMPARE(model->solve(best.point).stability, Stability::Stable);
    }

    void tooLittleOrTooMuchToldGivesAWarningAndNoCertainty() {
        using enum Outcome;
        const Setup setup = loadSetup("milling-4-flutes");
        QVERIFY(warns(Belief(setup, {}), say::noCutsYet()));
        QVERIFY(
            warns(Belief(setup, {cutAt(9000, 1, Stable), cutAt(12000, 1, Stable)}), say::noCutChattered()));
        QVERIFY(
            warns(Belief(setup, {cutAt(9000, 9, Chatter), cutAt(12000, 9, Chatter)}), say::noCutWasStable()));
        QVERIFY(warns(Belief(setup, {cutAt(9000, 1, Air)}), say::cutsLeftOut(say::countOfCuts(1))));

        const Belief torn(setup, {cutAt(9000, 3, Stable), cutAt(9000, 3, Chatter)});
        QVERIFY(isContradicted(torn) && warns(torn, say::cutsClash("2", "1")));
        QVERIFY(torn.chancesOf({cutAt(9000, 3, Unknown)}).front() < safeChance);

        // However many say otherwise, a cut that chattered is not called safe.
        std::vector outvoted(6, cutAt(9000, 3, Stable));
        outvoted.push_back(cutAt(9000, 1.5, Chatter));
        QVERIFY(Belief(setup, outvoted).chancesOf({cutAt(9100, 1.5, Unknown)}).front() < safeChance);

        Random random(3);
        std::vector<Observation> tossed;
        while (tossed.size() < 40) {
            tossed.push_back(cutAt(random.uniform(6000, 18000), random.uniform(0.5, 8),
                                   random.bits() % 2 == 0 ? Stable : Chatter));
        }
        const Belief lost(setup, tossed);
        QVERIFY(warns(lost, say::noSetupExplains()));
        const std::vector<double> chances = lost.chancesOf(tossed);
        for (std::size_t i = 0; i < tossed.size(); ++i) {
            QVERIFY(tossed[i].outcome == Stable || chances[i] < safeChance);
        }
    }

    void absurdCutsStillGiveAChance() {
        std::vector cuts{cutAt(0.1, 1e-9, Outcome::Stable), cutAt(1e6, 1e6, Outcome::Chatter),
                         cutAt(9000, 1e30, Outcome::Stable), cutAt(3, 2, Outcome::Chatter)};
        cuts[1].chatterHz = 1e12;
        cuts[3].chatterHz = 1e40;
        for (const char* name :
             {"milling-from-tool", "milling-helix-uneven", "turning-bar-30", "wheel-basic"}) {
            for (const double chance : Belief(loadSetup(name), cuts).chancesOf(cuts)) {
                QVERIFY2(chance > 0.0 && chance < 1.0, name);
            }
        }
        const Belief lathe(loadSetup("turning-bar-30"), {});
        QVERIFY(propose(lathe, {.deepest = 1e9}).best.value().chance >= safeChance);
    }

    void cutsWithAnotherStickOutAreLeftOut() {
        Observation cut = cutAt(12000, 1, Outcome::Chatter);
        cut.settings = {{"stickout_mm", 50.0}};
        const Setup setup = loadSetup("milling-from-tool");
        QCOMPARE(Belief(setup, {cut}).learntCount(), 1U);
        QCOMPARE(Belief(withValue(setup, "stickout_mm", 40.0), {cut}).learntCount(), 0U);
    }

    void theSeedAloneDecides() {
        const Setup setup = loadSetup("milling-from-tool");
        const std::vector cuts{cutAt(12000, 1, Outcome::Stable), cutAt(14000, 4, Outcome::Chatter)};
        const std::vector asked{cutAt(10000, 2, Outcome::Unknown), cutAt(13000, 2, Outcome::Unknown)};
        const std::vector<double> first = Belief(setup, cuts).chancesOf(asked);
        QCOMPARE(Belief(setup, cuts).chancesOf(asked), first);
        const std::vector<double> other = Belief(setup, cuts, {.seed = 2}).chancesOf(asked);
        QVERIFY(other != first && std::abs(other.front() - first.front()) < 0.1);
    }

    void proposalsKeepWithinTheLimits() {
        Setup setup = loadSetup("milling-from-tool");
        setup.machine.power = 150.0;
        const Proposal proposal = propose(Belief(setup, {}), {Interval{9000.0, 20000.0}});
        for (const ProposedCut& cut : {proposal.best.value(), proposal.next.value_or(*proposal.best)}) {
            // K_t times the removal rate, at 0.08 mm a tooth of three and 6 mm of width.
            QVERIFY(8e8 * cut.point.depth * 6e-3 * 0.24e-3 * cut.point.speedRpm / 60.0 <= 150.0);
            QVERIFY(cut.point.speedRpm >= 9000.0 && cut.point.speedRpm <= 15000.0);
        }
        const Proposal shallow = propose(Belief(loadSetup("milling-from-tool"), {}), {.deepest = 0.1e-3});
        QCOMPARE(shallow.best.value().point, (OperatingPoint{15000.0, 0.1e-3}));
        QVERIFY(!shallow.next);
        QVERIFY(!propose(Belief(setup, {}), {Interval{16000.0, 20000.0}}).best);
        QVERIFY_THROWS_EXCEPTION(
            Error, Belief(setup, std::vector(maxLearntCuts + 1, cutAt(9000, 1, Outcome::Stable))));
    }

    // The benchmark learning_accuracy does this on more machines.
    void hiddenMachinesAreLearntInEightCuts() {
        std::vector<std::vector<test::Lesson>> machines(24);
        parallelFor(machines.size(), [&](std::size_t i) {
            machines[i] = test::learnByCutting(test::machineWithTypedModes(1 + i), 8, 0.0, i);
        });
        const auto medianAfter = [&](std::size_t cuts) {
            std::vector<double> shares;
            std::ranges::transform(machines, std::back_inserter(shares),
                                   [&](const auto& each) { return each[cuts].share; });
            return median(shares);
        };
        qInfo("%.2f, %.2f and %.2f after 0, 5 and 8 cuts", medianAfter(0), medianAfter(5), medianAfter(8));
        QVERIFY(medianAfter(5) >= 0.75 && medianAfter(8) >= 0.85);
        QVERIFY(std::ranges::count_if(machines, [](const auto& each) { return each[8].stable; }) >= 22);
    }

    // The setup as it stands gets 22.
    void publishedGrindingCutsFollowFromTheOthers() {
        QVERIFY(rightFromTheOthers(loadSetup("wheel-makino-g7"), testCutsOfExample("wheel-makino-g7")) > 22);
    }

    void aWheelsBestCutIsDoubtedWhereNoCutWent() {
        const Belief belief(loadSetup("wheel-makino-g7"), testCutsOfExample("wheel-makino-g7"));
        // The deepest of them is 2.75 mm.
        QCOMPARE(std::ranges::count(propose(belief, {.deepest = 6e-3}).doubts, say::deeperThanAnyGround()),
                 1);
        QCOMPARE(std::ranges::count(propose(belief, {.deepest = 2e-3}).doubts, say::deeperThanAnyGround()),
                 0);
        // The study measured growth 7 to 500 times slower than the setup's.
        QVERIFY(belief.fit().cuttingFactor < 1.0 / 7.0 && belief.fit().cuttingFactor > 1.0 / 500.0);
    }

    // The tapped chart gets 18. Several cuts lie so near their limit that the seed decides them.
    void realMillingCutsFollowFromTheOthers() {
        const auto folder = test::measuredData("test-cuts");
        if (!folder) {
            QSKIP("the measured data are absent");
        }
        QVERIFY(rightFromTheOthers(loadSetup(*folder / "tapped.toml"),
                                   loadTestCuts(*folder / "tapped-cuts.csv")) >= 24);
    }

    void aNoisyBenchMillGetsACautiousChartAndAWarning() {
        const auto file = test::measuredData("test-cuts/bench-mill-cuts.csv");
        if (!file) {
            QSKIP("the measured data are absent");
        }
        const Setup setup =
            parseSetup("format = 1\n[milling]\nteeth = 3\ndiameter_mm = 12.7\nradial_depth_mm = 0.4\n"
                       "direction = \"up\"\nkt_n_per_mm2 = 1800\nkn_n_per_mm2 = 650\nhelix_deg = 35\n"
                       "feed_mm_per_tooth = 0.04\n[tool]\nstickout_mm = 28.5\nspindle = \"r8\"\n",
                       "bench mill");
        const Belief belief(setup, loadTestCuts(*file));
        QVERIFY(isContradicted(belief));
        const std::vector<double> chances = belief.chancesOf(belief.cuts());
        for (std::size_t i = 0; i < chances.size(); ++i) {
            QVERIFY(belief.cuts()[i].outcome == Outcome::Stable || chances[i] < safeChance);
        }
    }
};

CHATTER_TEST(BeliefTest)
#include "belief_test.moc"
