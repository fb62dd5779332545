// Automatic control of simulated cuts, in simulated time. The exact solver judges where it ends.
#include "core/advise/chart_adviser.h"
#include "core/advise/speed_rule.h"
#include "core/advise/speed_search.h"
#include "core/analysis/analysis.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/control/policy.h"
#include "core/process/turning/turning.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/random_cut.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>

using namespace chatter;

namespace {

constexpr std::size_t cutCount = 100;
constexpr double rateHz = 12'800.0;
constexpr std::size_t blockFrames = 640;
constexpr double longestCut = 30.0;

struct Cut {
    Setup setup;
    CutPlan plan;
};

struct LoopResult {
    int changes = 0;
    bool heard = false;
    bool undone = false; ///< though the simulated spindle always follows
    bool cured = false;  ///< by the solver and by the detector
};

/// Three in four are milling. `overLimit` is the range of the depth over the stability limit.
Cut drawCut(std::uint64_t seed, Interval overLimit) {
    const test::RandomCut cut = seed % 4 == 0 ? test::randomTurningCut(seed) : test::randomMillingCut(seed);
    const double depth = cut.limit * Random(~seed).uniform(overLimit.low, overLimit.high);
    return {cut.setup, {.speedRpm = cut.speedRpm, .depth = depth, .rateHz = rateHz, .seed = seed}};
}

bool stableAt(const Model& model, const Cut& cut, double spindle) {
    return model.solve({cut.plan.speedRpm * spindle, cut.plan.depth}).stability == Stability::Stable;
}

/// At some whole percent from 80 to 120.
bool curable(const Cut& cut) {
    const std::unique_ptr<Model> model = makeModel(cut.setup);
    for (int spindle = 80; spindle <= 120; ++spindle) {
        if (stableAt(*model, cut, spindle / 100.0)) {
            return !stableAt(*model, cut, 1.0);
        }
    }
    return false;
}

/// Until it gives up, or the cut has been stable for `quietTime`.
LoopResult control(const Cut& cut, bool withSetup, double quietTime) {
    Simulation simulation(cut.setup, cut.plan);
    const int teeth = teethOf(cut.setup);
    Analysis analysis(simulation.info(), {.channels = {"ax", "ay"},
                                          .conditions = {cut.plan.speedRpm, teeth},
                                          .guidance = {.depth = cut.plan.depth}});
    const auto adviser = withSetup ? searchingAdviser(makeChartAdviser(cut.setup), cut.setup) : nullptr;
    Policy policy({.overrideStep = 0.01});
    Situation now{.machine = {.speedRpm = cut.plan.speedRpm},
                  .limits = {.maxRpm = 2.0 * cut.plan.speedRpm},
                  .teeth = teeth,
                  .depthKnown = true};
    policy.setMode(ControlMode::Automatic, now);
    LoopResult outcome;
    for (double unquietAt = 0.0; now.time < std::min(longestCut, unquietAt + quietTime);) {
        for (const Reading& reading : analysis.push(simulation.next(blockFrames)).readings) {
            now.reading = reading;
        }
        now.time += blockFrames / rateHz;
        const bool unquiet = now.reading.state == CutState::Chatter || now.reading.state == CutState::NoCut;
        unquietAt = unquiet ? now.time : unquietAt;
        outcome.heard = outcome.heard || now.reading.state == CutState::Chatter;
        if (const std::optional<ChatteringCut> heard = analysis.cutToAdvise()) {
            const ChatteringCut asked = policy.terms(*heard);
            if (!now.advice || now.advice->presentRpm != asked.speedRpm) {
                now.advice = asked.speedRpm == now.machine.speedRpm
                                 ? std::optional(adviceFor(asked, adviser.get()))
                                 : std::nullopt;
            }
        }
        const Decision decision = policy.step(now);
        if (decision.command) {
            MachineState& machine = now.machine;
            machine.spindleOverride = decision.command->spindle.value_or(machine.spindleOverride);
            machine.feedOverride = decision.command->feed.value_or(machine.feedOverride);
            machine.speedRpm = cut.plan.speedRpm * machine.spindleOverride;
            simulation.setOverrides(machine.spindleOverride, machine.feedOverride);
            analysis.setConditions({machine.speedRpm, teeth});
            outcome.changes += decision.command->spindle ? 1 : 0;
        }
        if (std::ranges::count(decision.events, ControlEvent::Kind::GaveUp, &ControlEvent::kind) > 0) {
            break;
        }
    }
    outcome.undone = policy.status().mode != ControlMode::Automatic;
    outcome.cured = now.reading.state != CutState::Chatter &&
                    stableAt(*makeModel(cut.setup), cut, now.machine.spindleOverride);
    return outcome;
}

} // namespace

class ClosedLoopTest : public QObject {
    Q_OBJECT

    std::vector<Cut> chattering_;

private Q_SLOTS:
    void initTestCase() {
        for (std::uint64_t seed = 1; chattering_.size() < cutCount; ++seed) {
            if (const Cut cut = drawCut(seed, {1.2, 2.0}); curable(cut)) {
                chattering_.push_back(cut);
            }
        }
    }

    void endsChatterWithinThreeChanges_data() {
        QTest::addColumn<bool>("withSetup");
        QTest::addColumn<int>("least");
        QTest::newRow("with a setup") << true << 90;
        // Three tones do not tell which pocket is deep enough. This only guards what the manual states.
        QTest::newRow("without") << false << 60;
    }

    void endsChatterWithinThreeChanges() {
        const QFETCH(bool, withSetup);
        const QFETCH(int, least);
        std::vector<LoopResult> outcomes(cutCount);
        parallelFor(cutCount, [&](std::size_t i) { outcomes[i] = control(chattering_[i], withSetup, 2.0); },
                    {});
        const auto cured = std::ranges::count_if(
            outcomes, [](const LoopResult& outcome) { return outcome.cured && outcome.changes <= 3; });
        qInfo("%td of %zu cured; %td never heard", cured, cutCount,
              std::ranges::count(outcomes, false, &LoopResult::heard));
        QVERIFY(cured >= least);
        // Where the two speeds are in a simple ratio, rough chatter at the new one can fit the old.
        const auto undone = std::ranges::count(outcomes, true, &LoopResult::undone);
        qInfo("%td undone without need", undone);
        QVERIFY(undone <= 1);
    }

    // The bottom of a lobe lies at 6510 rpm and 0.61 mm. The cut takes 240 N, so 2550 W last to 6764 rpm.
    void theCalmestSpeedStaysWithinTheMachinesPower() {
        Setup bar{.modes = {{Direction::X, 601.0, 0.04, 3.65e6}},
                  .process = Turning{.kf = 5e8, .kt = 2e9, .feedPerRev = 0.15e-3, .diameter = 0.03}};
        const ChatteringCut cut{
            .chatterHz = 625.0, .speedRpm = 6500.0, .teeth = 1, .depth = 0.8e-3, .limits = {6400.0, 7200.0}};
        QVERIFY(searchingAdviser(makeChartAdviser(bar), bar)->advise(cut, {}).speedsRpm.at(0) > 6764.0);
        bar.machine.power = 2550.0;
        const Advice advice = searchingAdviser(makeChartAdviser(bar), bar)->advise(cut, {});
        QVERIFY(advice.speedsRpm.empty() && advice.depth < cut.depth);
    }

    void neverTouchesAStableCut() {
        std::vector<LoopResult> outcomes(cutCount);
        parallelFor(
            cutCount,
            [&](std::size_t i) { outcomes[i] = control(drawCut(3000 + i, {0.3, 0.8}), i % 2 == 0, 3.0); },
            {});
        QCOMPARE(std::ranges::count(outcomes, 0, &LoopResult::changes), std::ssize(outcomes));
    }
};

CHATTER_TEST(ClosedLoopTest)
#include "closed_loop_test.moc"
