#include "core/advise/learning_adviser.h"
#include "core/advise/point_advice.h"
#include "core/advise/program_advice.h"
#include "core/advise/speed_rule.h"
#include "core/learn/proposal.h"
#include "core/process/milling/milling.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/planning/cut_plan.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

using namespace chatter;
using namespace chatter::test;

class MachineAdviceTest : public QObject {
    Q_OBJECT

    const std::vector<double> gears_{125, 220, 370, 630, 1050, 1800};

    [[nodiscard]] bool isGear(double speedRpm) const { return std::ranges::count(gears_, speedRpm) == 1; }

    static Setup stepped() {
        Setup setup = withValue(loadSetup("milling-demo"), "spindle_step_percent", 10);
        return withValues(setup, "spindle_override_percent", std::array{50.0, 120.0});
    }

private Q_SLOTS:
    void everyAnswerForAGearboxIsOneOfItsGears() {
        for (const char* name : {"turning-bar-30", "turning-bar-in-chuck"}) {
            const Setup lathe = withValues(loadSetup(name), "speeds_rpm", gears_);
            const std::unique_ptr<Model> model = makeModel(lathe);
            const BestCutPlan plan = planCuts(lathe, surveyLimits(*model, lathe, std::nullopt).value());
            QVERIFY(plan.cuts.size() >= 4);
            for (const BestCut& cut : plan.cuts) {
                QVERIFY(isGear(cut.point.speedRpm) && model->solve(cut.point).stability == Stability::Stable);
            }
            const Proposal proposal = propose(Belief(lathe, {}));
            QVERIFY(isGear(proposal.best.value().point.speedRpm) &&
                    isGear(proposal.next.value().point.speedRpm));
            QVERIFY(!propose(Belief(lathe, {}), {.speedsRpm = Interval{700, 1000}}).best);

            const OperatingPoint point{1050, 1.3 * limitAt(*model, 1050, 0.1)};
            const PointResult result = model->solve(point);
            QVERIFY(isGear(advisePoint(*model, lathe, point, result).value().nearestStable.value().speedRpm));
            const Advice advice = makeAdviser(lathe)->advise(
                {.chatterHz = result.chatterHz.value(), .speedRpm = 1050.0, .teeth = 1, .depth = point.depth},
                {});
            QVERIFY(std::ranges::all_of(advice.speedsRpm, [&](double speedRpm) { return isGear(speedRpm); }));
            QVERIFY(isGear(advice.program.value().speedRpm) && advice.program->turning);
            QVERIFY(!advice.speedsRpm.empty() || advice.depth < point.depth);
        }
    }

    void aCutThatWasOnTheVergeIsNotProposedAgain() {
        const Setup lathe = withValue(loadSetup("turning-bar-in-chuck"), "speeds_rpm", 1050);
        const OperatingPoint first = propose(Belief(lathe, {})).next.value().point;
        const Observation verge{
            .outcome = Outcome::Transitional, .speedRpm = first.speedRpm, .depth = first.depth};
        const Proposal after = propose(Belief(lathe, {verge}));
        QVERIFY(!after.next || after.next->point.depth < 0.97 * first.depth);
    }

    void aPowerCurveBindsAtEachSpeed() {
        Setup setup = loadSetup("milling-from-tool");
        const std::vector<ParameterEntry> curve{{{"machine", 0, "power_curve_rpm"}, {2000, 6000, 12'000}},
                                                {{"machine", 0, "power_curve_kw"}, {2, 6, 3}}};
        QVERIFY(!setParameters(setup, curve));
        QVERIFY(parseSetup(setupText(setup), "") == setup);
        for (const auto& [speedRpm, watts] :
             {std::pair{1000.0, 1000.0}, {4000.0, 4000.0}, {9000.0, 4500.0}, {14'000.0, 3000.0}}) {
            // P = Kt × width × depth × feed
            const double feed = speedRpm / 60.0 * 3 * 0.08e-3;
            VERIFY_WITHIN(depthLimits(setup, speedRpm).byPower.value(), watts / (800e6 * 0.006 * feed), 1e-6);
        }
        QVERIFY(powerAt(withValue(setup, "power_kw", 3.5).machine, 6000) == 3500.0);
        QVERIFY(refusalOf([&] {
                    withValues(setup, "power_curve_rpm", std::array{3.0, 2.0, 1.0});
                }).contains(u"must rise"));
        QVERIFY(refusalOf([&] {
                    withValue(setup, "power_curve_kw", 1);
                }).contains(u"for each of the curve's 3 speeds"));
    }

    void theAdviceIsReadyToProgram() {
        const Setup setup = withValue(stepped(), "spindle_step_percent", 5);
        const auto& cutter = setup.process.as<Milling>();
        const std::unique_ptr<Model> model = makeModel(setup);
        const OperatingPoint point{6000, 1.25 * millimetre};
        const ChatteringCut cut{.chatterHz = model->solve(point).chatterHz.value(),
                                .speedRpm = point.speedRpm,
                                .teeth = cutter.teeth,
                                .depth = point.depth};
        const Observation kept{.outcome = Outcome::Stable, .speedRpm = 6000.0, .depth = 0.6 * millimetre};
        // By the chart, and by a belief.
        for (const std::vector<Observation>& cuts : {std::vector<Observation>(), std::vector{kept}}) {
            const Advice advice = makeAdviser(setup, cuts)->advise(cut, {});
            const ProgramValues values = advice.program.value();
            QCOMPARE(values.speedRpm, std::round(advice.speedsRpm.at(0)));
            VERIFY_WITHIN(values.feed, values.speedRpm / 60 * cutter.teeth * cutter.feedPerTooth, 1e-9);
            VERIFY_WITHIN(values.cuttingSpeed.value(), pi * cutter.diameter * values.speedRpm / 60, 1e-9);
            QVERIFY(advice.steppedOverrides && advice.overrides);
            const OverrideSteps steps = advice.overrides.value();
            VERIFY_NEAR(std::remainder(steps.spindle, 0.05), 0.0, 1e-9);
            VERIFY_NEAR(steps.speedRpm, 6000 * steps.spindle, 1e-6);
            QVERIFY(steps.spindle >= 0.5 && steps.spindle < 1.21 &&
                    steps.chance.has_value() == !cuts.empty());
            QVERIFY(model->solve({steps.speedRpm, point.depth}).stability == Stability::Stable);
        }
        ChatteringCut hopeless = cut;
        hopeless.depth = 20.0 * millimetre;
        QVERIFY(!makeAdviser(setup)->advise(hopeless, {}).overrides);
    }

    void overridesKeepToTheStepsAndNeverThickenTheChip() {
        MachineLimits machine = stepped().machine;
        const ChatteringCut cut{.speedRpm = 7200.0, .spindleOverride = 0.9, .feedOverride = 0.75};
        const std::vector<double> speedsRpm = steppedSpeedsRpm(machine, cut);
        const std::vector<double> expected{4000, 4800, 5600, 6400, 8000, 8800, 9600};
        QVERIFY(std::ranges::equal(speedsRpm, expected,
                                   [](double a, double b) { return std::abs(a - b) < 1e-6; }));
        machine.feedOverrideStep = 0.25;
        const OverrideSteps steps = overridesFor(machine, cut, 8800);
        VERIFY_NEAR(steps.spindle, 1.1, 1e-9);
        VERIFY_NEAR(steps.feed, 0.75, 1e-9); // 92 % would keep the chip, and 100 % thicken it
        QVERIFY(steppedSpeedsRpm({}, cut).empty());
    }

    void whereSpeedCannotCureItTheNextStepHasANumber() {
        const ChatteringCut slow{.chatterHz = 900, .speedRpm = 370.0, .teeth = 1};
        QVERIFY(adviceFor(slow, nullptr).depthShare == 0.5);
        QVERIFY(!adviceFor({.chatterHz = 900, .speedRpm = 6000.0, .teeth = 4}, nullptr).depthShare);

        const Setup bar =
            withValues(loadSetup("turning-boring-bar"), "speeds_rpm", std::array{220.0, 370.0, 630.0});
        ChatteringCut cut = slow;
        cut.chatterHz = 1.03 * weakestResonance(bar).frequencyHz;
        const Advice blind = makeAdviser(bar)->advise(cut, {});
        QVERIFY(blind.speedsRpm.empty() && blind.depthShare > 0.0 && blind.depthShare <= 0.8);
        // A cantilever's stiffness goes with the inverse cube of its length, less what its sleeve gives.
        const ShorterTool shorter = blind.shorterTool.value();
        const double cube = std::pow(0.1 / shorter.stickOut, 3);
        QVERIFY(shorter.stickOut < 0.1 && shorter.gain > std::sqrt(cube) && shorter.gain < 1.6 * cube);

        // A belt slips, but the gear is still that of the plate.
        QCOMPARE(programValues(bar, 358).value().speedRpm, 370.0);

        cut.depth = 2.0 * limitAt(*makeModel(bar), 370, 0.1);
        QVERIFY(makeAdviser(bar)->advise(cut, {}).depth.value() < *cut.depth);
    }
};

CHATTER_TEST(MachineAdviceTest)
#include "machine_advice_test.moc"
