#include "core/advise/point_advice.h"
#include "core/process/milling/milling.h"
#include "core/process/structure_edit.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "core/stability/finish/steady_cut.h"
#include "core/stability/planning/best_cuts.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

using namespace chatter;

namespace {

Setup stiffSlot() {
    return {.modes = {{Direction::X, 50'000, 0.5, 1e13}},
            .process = Milling{.teeth = 3,
                               .diameter = 0.012,
                               .radialDepth = 0.012,
                               .kt = 9e8,
                               .kn = 2.5e8,
                               .ka = 1.5e8,
                               .feedPerTooth = 1e-4,
                               .helices = {35.0 * degree},
                               .kte = 15e3,
                               .kne = 20e3,
                               .kae = 10e3}};
}

} // namespace

class FinishTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aSlotHasItsTextbookMeans() {
        const double edges = 3 * 0.004;
        const SteadyCut cut = steadyCut(stiffSlot(), {6000, 0.004});
        const Vector3 expected{-edges * (2.5e8 * 1e-4 / 4.0 + 20e3 / pi),
                               edges * (9e8 * 1e-4 / 4.0 + 15e3 / pi),
                               -edges * (1.5e8 * 1e-4 / pi + 10e3 / 2.0)};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            double sum = 0.0;
            for (const SteadyCut::Force& each : cut.forces) {
                sum += each.force.at(axis);
            }
            VERIFY_WITHIN(cut.meanForce.at(axis), expected.at(axis), 1e-6);
            VERIFY_WITHIN(sum / static_cast<double>(cut.forces.size()), expected.at(axis), 0.01);
        }
        const double torque = 0.006 * edges * (9e8 * 1e-4 / pi + 15e3 / 2.0);
        VERIFY_WITHIN(cut.load.torque.value(), torque, 1e-6);
        VERIFY_WITHIN(cut.load.power.value(), torque * angularSpeed(6000), 1e-6);
    }

    void theForceIsSteadyWhereAnEdgeLagsByAPitch() {
        const SteadyCut cut = steadyCut(stiffSlot(), {6000, pi * 0.012 / (3 * std::tan(35.0 * degree))});
        for (const SteadyCut::Force& each : cut.forces) {
            VERIFY_WITHIN(each.force[1], cut.meanForce[1], 0.002);
        }
    }

    void aRigidCutterLeavesTheMarksOfItsFeed() {
        Setup setup = stiffSlot();
        const double rt = 1e-4 * 1e-4 / (8.0 * 0.006);
        const Roughness plain = steadyCut(setup, {6000, 0.001}).roughness.value();
        VERIFY_WITHIN(plain.rt, rt, 0.01);
        VERIFY_WITHIN(plain.ra, 0.257 * rt, 0.01);
        // One tooth then leaves the wall alone, with the feed of all three.
        setup.process.as<Milling>().runout = 20.0 * micrometre;
        const SteadyCut eccentric = steadyCut(setup, {6000, 0.001});
        VERIFY_WITHIN(eccentric.roughness.value().rt, 9.0 * rt, 0.01);
        VERIFY_WITHIN(eccentric.wall.at(0).error, -20.0 * micrometre, 0.01);
    }

    /// Its lowest lines read far too stiff, as an accelerometer's do.
    void aMeasuredResponseKeepsItsStaticDeflection() {
        const Setup typed = loadSetup("milling-wall-error");
        Frf frf{.lowHz = 60.0, .highHz = 5000.0};
        for (int hz = 1; hz <= 5000; ++hz) {
            frf.frequenciesHz.push_back(hz);
            frf.receptance.push_back(receptance(typed.modes, Direction::Y, {0.0, twoPi * hz}) -
                                     1e-7 * std::pow(60.0 / hz, 4));
        }
        const OperatingPoint point{12'000, 0.001};
        VERIFY_NEAR(steadyCut(withResponse(typed, {Direction::Y}, frf), point).wall.at(0).error,
                    steadyCut(typed, point).wall.at(0).error, 0.3 * micrometre);
    }

    void aStableCutIsToldWhenItsWallIsOff() {
        Setup setup = loadSetup("milling-wall-error");
        setup.process.as<Milling>().wallTolerance = 20.0 * micrometre;
        const auto model = makeModel(setup);
        const auto warns = [&](const OperatingPoint& point) {
            return english(advisePoint(*model, setup, point, model->solve(point)).value().sentence)
                .starts_with("The wall");
        };
        QVERIFY(warns({7500, 0.001}));
        QVERIFY(!warns({8000, 0.001}));
    }

    void theLayerHoldsTheWorstErrorOfTheWall() {
        const Setup setup = loadSetup("milling-wall-error");
        const Chart chart =
            solveChart(*makeModel(setup), {{7500, 8000, 2}, {0.0005, 0.001, 2}}, Layer::WallError).value();
        VERIFY_WITHIN(chart.at(0, 1).value, steadyCut(setup, {7500, 0.001}).wallErrors().low / micrometre,
                      0.01);
        QVERIFY(chart.at(0, 1).value < -58.0F);
        QVERIFY(chart.at(1, 1).value > 9.0F);
    }

    void aToleranceHoldsTheBestCuts() {
        Setup setup = loadSetup("milling-wall-error");
        const GridAxis speeds{5000, 16'000, 221};
        const auto bands = solveBands(*makeModel(setup), speeds, 0.01).value();
        const auto worstOfBest = [&] {
            double worst = 0.0;
            for (const BestCut& cut : bestCuts(setup, speeds, bands, 0.01)) {
                const Interval errors = steadyCut(setup, cut.point).wallErrors();
                worst = std::max({worst, -errors.low, errors.high});
            }
            return worst / micrometre;
        };
        QVERIFY(worstOfBest() > 30.0);
        setup.process.as<Milling>().wallTolerance = 20.0 * micrometre;
        QVERIFY(worstOfBest() > 5.0);
        QVERIFY(worstOfBest() < 20.5);
    }
};

CHATTER_TEST(FinishTest)
#include "finish_test.moc"
