#include "core/base/error.h"
#include "core/process/milling/milling.h"
#include "core/process/structure_edit.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "core/stability/finish/steady_cut.h"
#include "tests/support/paths.h"
#include "tests/support/random_cutter.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <fstream>

using namespace chatter;

namespace {

double limitOf(const Setup& setup, double speedRpm, Solver solver = Solver::Exact) {
    return limitAt(*makeModel(setup, {solver}), speedRpm, 50.0 * millimetre);
}

double multiplierOf(const Setup& setup, double speedRpm, double depth) {
    return makeModel(setup, {Solver::Exact})->solve({speedRpm, depth}).multiplier.value();
}

Setup straightened(Setup setup) {
    setup.process.as<Milling>().helices.clear();
    return setup;
}

} // namespace

class RealCuttersTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void matchesTheReference_data() {
        QTest::addColumn<QList<QByteArray>>("cells");
        std::ifstream file(test::sourcePath("tests/reference/real-tools.csv"));
        std::string line;
        for (std::getline(file, line); std::getline(file, line);) {
            QTest::newRow(line.c_str()) << QByteArray::fromStdString(line).trimmed().split(',');
        }
    }

    void matchesTheReference() {
        QFETCH(const QList<QByteArray>, cells);
        const Setup setup = loadSetup(cells[0].toStdString());
        const OperatingPoint point{cells[1].toDouble(), cells[2].toDouble() * millimetre};
        const QByteArray& quantity = cells[3];
        const double expected = cells[4].toDouble();
        if (quantity == "multiplier") {
            VERIFY_WITHIN(multiplierOf(setup, point.speedRpm, point.depth), expected, 0.005);
        } else if (quantity == "limit_mm") {
            VERIFY_WITHIN(limitOf(setup, point.speedRpm) / millimetre, expected, 0.005);
        } else if (quantity == "growth_rate_per_s") {
            VERIFY_NEAR(makeModel(setup)->solve(point).growthRate.value(), expected, 0.1);
        } else if (quantity == "wall_error_um") {
            VERIFY_WITHIN(steadyCut(setup, point).wall.at(0).error / micrometre, expected, 0.01);
        } else {
            QVERIFY(quantity == "mean_fx_n" || quantity == "mean_fy_n");
            VERIFY_NEAR(steadyCut(setup, point).meanForce[quantity == "mean_fx_n" ? 0 : 1], expected, 0.2);
        }
    }

    /// Of the cutter of Dombovari, Munoa and Stepan, Procedia CIRP 4 (2012).
    void matchesThePublishedLimits() {
        struct Row {
            double speedRpm, fromFigure, helical, straight;
        };
        const Setup setup = loadSetup("milling-helix");
        for (const Row& row :
             {Row{7700, 4.0, 4.02, 3.95}, Row{10'000, 16.7, 16.5, 18.5}, Row{13'000, 6.1, 6.26, 6.87},
              Row{16'600, 11.6, 11.4, 13.0}, Row{20'000, 10.3, 9.84, 11.5}}) {
            const double limit = limitOf(setup, row.speedRpm) / millimetre;
            VERIFY_WITHIN(limit, row.fromFigure, 0.05);
            VERIFY_WITHIN(limit, row.helical, 0.005);
            VERIFY_WITHIN(limitOf(straightened(setup), row.speedRpm) / millimetre, row.straight, 0.005);
        }
    }

    void theHelixClosesAPocketThatStraightTeethPromise() {
        const Setup setup = loadSetup("milling-deep-pocket");
        VERIFY_WITHIN(limitOf(setup, 13'396) / millimetre, 10.6, 0.01);
        VERIFY_WITHIN(limitOf(straightened(setup), 13'396) / millimetre, 19.3, 0.01);
        QVERIFY(!assumesStraightTeeth(setup));
        QVERIFY(assumesStraightTeeth(straightened(setup)));
    }

    void findsTheIslandOfAHelix() {
        const auto bands =
            makeModel(loadSetup("milling-helix-island"))->stableBands(18'200, 5.0 * millimetre);
        QCOMPARE(bands.size(), 2U);
        QVERIFY(bands[0].upper > 1.0 * millimetre && bands[0].upper < 1.6 * millimetre);
        QVERIFY(bands[1].lower > 1.6 * millimetre && bands[1].lower < 3.0 * millimetre);
        QVERIFY(bands[1].upper > 3.0 * millimetre);
    }

    /// The force is then the same at every moment.
    void isZeroOrderWhereAnEdgeLagsByWholePitches() {
        const Setup setup = loadSetup("milling-deep-pocket");
        const auto& milling = setup.process.as<Milling>();
        const double onePitch = pi * milling.diameter / (milling.teeth * std::tan(milling.helices[0]));
        const auto averaged = makeModel(straightened(setup), {Solver::ZeroOrder});
        for (const OperatingPoint point :
             {OperatingPoint{7000, onePitch}, {15'500, onePitch}, {16'500, 2.0 * onePitch}}) {
            const double expected = averaged->solve(point).growthRate.value();
            VERIFY_NEAR(makeModel(setup, {Solver::Exact})->solve(point).growthRate.value(), expected, 0.05);
            VERIFY_NEAR(makeModel(setup, {Solver::ZeroOrder})->solve(point).growthRate.value(), expected,
                        1e-6);
        }
    }

    void multiFrequencyAgreesWhereItApplies() {
        int compared = 0;
        for (std::uint64_t seed = 1; compared < 12; ++seed) {
            const auto [setup, speedRpm] = test::randomCutter(seed);
            if (cutterOf(setup).equalHelices() && speedRpm > 8000.0) {
                const double deepest = 12.0 * millimetre;
                VERIFY_WITHIN(limitAt(*makeModel(setup, {Solver::MultiFrequency}), speedRpm, deepest),
                              limitAt(*makeModel(setup, {Solver::Exact}), speedRpm, deepest), 0.01);
                ++compared;
            }
        }
    }

    /// Every other one has a crowd of modes, for which a chart has a way of its own.
    void aChartShowsWhatItsPointsSay() {
        std::size_t unlike = 0;
        for (const std::uint64_t seed : test::seeds(24)) {
            auto [setup, speedRpm] = test::randomCutter(seed);
            for (std::uint64_t more = 1; seed % 2 == 0 && setup.modes.size() < 12; ++more) {
                for (Mode mode : test::randomCutter(seed + 1'000'000 * more).setup.modes) {
                    mode.stiffness *= 3.0;
                    setup.modes.push_back(mode);
                }
            }
            const auto model = makeModel(setup, {Solver::Exact});
            const ChartGrid grid{{speedRpm, speedRpm, 1}, {0.1 * millimetre, 12.0 * millimetre, 120}};
            const Chart chart = solveChart(*model, grid, Layer::Class).value();
            for (std::size_t i = 0; i < grid.depths.count; ++i) {
                const PointResult point = model->solve({speedRpm, grid.depths.at(i)});
                // On the boundary itself either is right.
                const bool clear = std::abs(point.multiplier.value() - 1.0) > 5e-4;
                if (clear && point.stability != chart.at(0, i).stability) {
                    qWarning("seed %d, cell %zu: %.4f", static_cast<int>(seed), i, point.multiplier.value());
                    ++unlike;
                }
            }
        }
        QCOMPARE(unlike, 0U);
    }

    void twoBodiesAddTheirReceptances() {
        Setup two = loadSetup("milling-deep-pocket");
        two.modes = {{Direction::X, 900, 0.03, 2e7}, {Direction::Y, 700, 0.02, 1e7}};
        Setup one = two;
        one.modes[0].stiffness /= 2.0;
        const Mode tapped = two.modes[0];
        two = withModes(two, {Direction::X, Body::Workpiece}, std::span(&tapped, 1));
        QCOMPARE(two.modes.size(), 3U);
        VERIFY_WITHIN(multiplierOf(two, 9000, 0.004), multiplierOf(one, 9000, 0.004), 1e-6);
        QVERIFY(parseSetup(setupText(two), "") == two);
    }

    void aMeasuredToolStandsBesideATypedWorkpiece() {
        const Setup typed = loadSetup("milling-thin-wall");
        std::vector<Mode> tool = typed.modes;
        std::erase_if(tool, [](const Mode& mode) { return mode.body != Body::Tool; });
        Frf frf{.lowHz = 2.0, .highHz = 8000.0};
        for (int line = 1; line <= 4000; ++line) {
            frf.frequenciesHz.push_back(2.0 * line);
            frf.receptance.push_back(receptance(tool, Direction::Y, {0.0, twoPi * 2.0 * line}));
        }
        const Setup mixed = withResponse(typed, {Direction::Y, Body::Tool}, frf);
        QVERIFY(std::ranges::count(mixed.modes, Body::Workpiece, &Mode::body) > 0);
        VERIFY_WITHIN(limitOf(mixed, 12'000, Solver::MultiFrequency), limitOf(typed, 12'000), 0.01);
    }

    void aQuarterTurnOfTheFeedSwapsTheDirections() {
        Setup turned = loadSetup("milling-helix");
        Setup swapped = turned;
        turned.process.as<Milling>().feedAngle = 90.0 * degree;
        for (Mode& mode : swapped.modes) {
            mode.direction = mode.direction == Direction::X ? Direction::Y : Direction::X;
        }
        for (const Solver solver : {Solver::Exact, Solver::ZeroOrder}) {
            VERIFY_WITHIN(limitOf(turned, 13'000, solver), limitOf(swapped, 13'000, solver), 1e-4);
        }
        QVERIFY(std::abs(limitOf(turned, 13'000) / limitOf(loadSetup("milling-helix"), 13'000) - 1.0) > 0.02);
    }

    void onlyATiltedEdgeFeelsAModeInZ() {
        Setup setup = straightened(loadSetup("milling-deep-pocket"));
        const double stiff = limitOf(setup, 9000);
        setup.modes.push_back({Direction::Z, 500, 0.02, 1e6});
        VERIFY_WITHIN(limitOf(setup, 9000), stiff, 1e-6);
        setup.process.as<Milling>().edgeAngle = 45.0 * degree;
        QVERIFY(limitOf(setup, 9000) < stiff / 2.0);
    }

    void processDampingEndsChatterAtLowSpeeds() {
        Setup setup = loadSetup("turning-process-damping");
        QVERIFY(!makeModel(setup)->stableBands(500, 50.0 * millimetre).at(0).upper);
        setup.process.as<Turning>().processDamping = 0.0;
        QVERIFY(limitOf(setup, 500) < 0.5 * millimetre);
    }

    void refusesWhatCannotBeWithItsCause() {
        const Setup uneven = loadSetup("milling-helix-uneven");
        // The pitch of 120° closes at R (2π/3) / (tan 46° − tan 29°).
        const double meeting = 0.01 * twoPi / 3.0 / (std::tan(46.0 * degree) - std::tan(29.0 * degree));
        QVERIFY(makeModel(uneven)->solve({13'000, 0.99 * meeting}).multiplier);
        QVERIFY(test::refusalOf([&] {
                    (void)makeModel(uneven)->solve({13'000, 1.01 * meeting});
                }).contains(u"meet"));
        QVERIFY(test::refusalOf([&] { makeModel(uneven, {Solver::MultiFrequency}); }).contains(u"heli"));
        QVERIFY(test::refusalOf([] {
                    makeModel(loadSetup("turning-speed-variation"), {Solver::ZeroOrder});
                }).contains(u"speed"));

        const std::string text = setupText(straightened(loadSetup("milling-deep-pocket")));
        const auto with = [&](const char* line) {
            return test::refusalOf([&] { parseSetup(text + line, "a"); });
        };
        QCOMPARE(with("corner_radius_mm = 6\n"), QString());
        QVERIFY(with("corner_radius_mm = 6.1\n").contains(u"corner_radius_mm"));
        QVERIFY(with("helix_deg = [30, 35]\n").contains(u"helix_deg"));
        QVERIFY(with("helix_deg = 90\n").contains(u"helix_deg"));
        QVERIFY(with("process_damping_n_per_m = -1\n").contains(u"process_damping_n_per_m"));
    }
};

CHATTER_TEST(RealCuttersTest)
#include "real_cutters_test.moc"
