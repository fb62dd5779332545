#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/process/milling/milling.h"
#include "core/setup_file/setup_file.h"
#include "core/signal/channel_choice.h"
#include "core/signal/fft.h"
#include "core/simulate/simulation.h"
#include "tests/support/paths.h"
#include "tests/support/random_cut.h"
#include "tests/support/test_table.h"
#include "tests/support/unsteadiness.h"

#include <QTest>

#include <fstream>
#include <numeric>

using namespace chatter;

namespace {

CutPlan noiseless(double speedRpm, double depth) {
    return {.speedRpm = speedRpm,
            .depth = depth,
            .airTime = 0,
            .rampTime = 0,
            .processNoise = 0,
            .sensorNoise = 0};
}

Block run(Simulation& simulation, double seconds) {
    return simulation.next(static_cast<std::size_t>(seconds * simulation.info().rateHz));
}

std::span<const double> channel(const Simulation& simulation, const Block& block, const std::string& name) {
    return block.channel(chooseChannels(simulation.info(), {name}).front());
}

double mean(std::span<const double> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double largest(std::span<const double> samples) {
    return std::abs(std::ranges::max(samples, {}, [](double value) { return std::abs(value); }));
}

/// The amplitude at each whole frequency, of one second of signal.
std::vector<double> spectrum(std::span<const double> second) {
    RealFft fft(second.size());
    std::ranges::transform(second, hannWindow(second.size()), fft.samples().begin(), std::multiplies());
    fft.forward();
    std::vector<double> amplitudes;
    for (const std::complex<double> bin : fft.bins()) {
        amplitudes.push_back(4.0 * std::abs(bin) / static_cast<double>(second.size()));
    }
    return amplitudes;
}

bool within(double value, double expected, double tolerance) {
    return std::abs(value - expected) <= tolerance * std::abs(expected);
}

/// What is left, over the feed of one tooth, of the entry's disturbance once it has had time to die or to
/// grow.
double lastingChatter(const Setup& setup, double speedRpm, double depth) {
    constexpr double timeConstants = 10.0;
    Simulation simulation(
        setup, {.speedRpm = speedRpm, .depth = depth, .airTime = 0, .processNoise = 0, .sensorNoise = 0});
    const double rate = std::abs(test::growthRate(setup, speedRpm, depth));
    const double revolution = 1.0 / spindleHz(speedRpm);
    const double toothPeriod = revolution / teethOf(setup);
    run(simulation, 0.2 + 5.0 * revolution + timeConstants / rate);
    // Run-out repeats only every revolution, but period doubling may do so too.
    const auto* milling = &setup.process.kind() == &Milling::kind() ? &setup.process.as<Milling>() : nullptr;
    const double period = milling && milling->runout > 0.0 ? revolution : toothPeriod;
    return test::unsteadiness(run(simulation, 0.05 + 3.0 * revolution), simulation.info(), period) /
           (feedSpeed(setup, speedRpm) * toothPeriod);
}

// Chatter grows until teeth leave the cut. In milling that begins early, at the thin end of the chip.
constexpr double chatters = 0.01;
constexpr double quiet = 0.001;

#define VERIFY_ABOVE(value, limit) QVERIFY2((value) > (limit), qPrintable(QString::number(value)))
#define VERIFY_BELOW(value, limit) QVERIFY2((value) < (limit), qPrintable(QString::number(value)))

} // namespace

class SimulationTest : public QObject {
    Q_OBJECT

    static void addReferenceLimits() {
        QTest::addColumn<QString>("example");
        QTest::addColumn<double>("rpm");
        QTest::addColumn<double>("limit");
        QTest::addColumn<double>("hz");
        std::ifstream table(test::sourcePath("tests/reference/limits.csv"));
        for (std::string line; std::getline(table, line);) {
            const auto cells = split(line, ',');
            if (cells.at(1) == "exact" && !line.starts_with("grit")) {
                QTest::newRow(line.c_str())
                    << QString::fromStdString(std::string(cells[0])) << *parseNumber(cells[2])
                    << *parseNumber(cells[3]) * millimetre << parseNumber(cells[4]).value_or(0.0);
            }
        }
    }

private Q_SLOTS:
    void linearSolverFindsTheReferenceLimit_data() { addReferenceLimits(); }
    void linearSolverFindsTheReferenceLimit() {
        QFETCH(QString, example);
        QFETCH(double, rpm);
        QFETCH(double, limit);
        QFETCH(double, hz);
        const auto found =
            test::stabilityLimit(loadSetup(example.toStdString()), rpm, 50 * millimetre).value();
        VERIFY_BELOW(std::abs(found.depth / limit - 1.0), 0.01);
        QVERIFY(hz == 0.0 || within(found.chatterHz, hz, 1e-4));
    }

    void decaysBelowAndChattersAboveTheReferenceLimit_data() { addReferenceLimits(); }
    void decaysBelowAndChattersAboveTheReferenceLimit() {
        QFETCH(QString, example);
        QFETCH(double, rpm);
        QFETCH(double, limit);
        const Setup setup = loadSetup(example.toStdString());
        const double below = lastingChatter(setup, rpm, 0.95 * limit);
        const double above = lastingChatter(setup, rpm, 1.05 * limit);
        VERIFY_BELOW(below, quiet);
        VERIFY_ABOVE(above, chatters);
    }

    void randomCutsAgreeWithTheirLimit_data() {
        QTest::addColumn<bool>("milling");
        QTest::addColumn<int>("seed");
        for (int seed = 0; seed < 50; ++seed) {
            QTest::addRow("turning %d", seed) << false << seed;
            QTest::addRow("milling %d", seed) << true << seed;
        }
    }
    void randomCutsAgreeWithTheirLimit() {
        QFETCH(bool, milling);
        QFETCH(int, seed);
        const test::RandomCut cut = (milling ? test::randomMillingCut : test::randomTurningCut)(seed);
        const double below = lastingChatter(cut.setup, cut.speedRpm, 0.8 * cut.limit);
        Setup withoutRunout = cut.setup;
        if (milling) {
            withoutRunout.process.as<Milling>().runout = 0.0;
        }
        const double above = lastingChatter(withoutRunout, cut.speedRpm, 1.2 * cut.limit);
        VERIFY_BELOW(below, quiet);
        VERIFY_ABOVE(above, chatters);
    }

    void turningChattersAtTheReferenceFrequency() {
        Simulation simulation(loadSetup("turning-two-modes"), noiseless(1700, 1.05 * 0.4584497 * millimetre));
        run(simulation, 5);
        const auto lines = spectrum(channel(simulation, run(simulation, 1), "ax"));
        QCOMPARE(std::ranges::max_element(lines) - lines.begin(), 444);
    }

    void steadyTurningBendsTheBarByForceOverStiffness() {
        Simulation simulation(loadSetup("turning-bar-30"), noiseless(1400, 0.2 * millimetre));
        run(simulation, 2);
        const Block block = run(simulation, 0.1);
        QVERIFY(within(mean(channel(simulation, block, "Fx")), 500 * 0.2 * 0.15, 1e-6));
        QVERIFY(within(mean(channel(simulation, block, "Fy")), 2000 * 0.2 * 0.15, 1e-6));
        QVERIFY(within(mean(channel(simulation, block, "x")) - millimetre, 15 / 3.65e6, 0.006));
        QVERIFY(within(mean(channel(simulation, block, "y")) - millimetre, 60 / 3.65e6, 0.006));
    }

    void slotHasTheTextbookMeanForcesAndResponse() {
        Setup setup = loadSetup("milling-1dof-slot");
        setup.process.as<Milling>().ka = 150 * newtonPerMm2;
        Simulation simulation(setup, noiseless(12000, 0.2 * millimetre));
        run(simulation, 1);
        const Block block = run(simulation, 1);
        const double area = 2 * 0.2 * 0.1; // teeth, depth and feed
        QVERIFY(within(mean(channel(simulation, block, "Fx")), -area * 200 / 4, 0.002));
        QVERIFY(within(mean(channel(simulation, block, "Fy")), area * 600 / 4, 0.002));
        QVERIFY(within(mean(channel(simulation, block, "Fz")), area * 150 / pi, 0.002));

        const double omega = twoPi * 400;
        const double motion =
            area / 4 * std::hypot(600, 200) * std::abs(receptance(setup.modes, Direction::X, {0, omega}));
        QVERIFY(within(spectrum(channel(simulation, block, "x"))[400], motion, 0.01));
        QVERIFY(within(spectrum(channel(simulation, block, "ax"))[400], motion * omega * omega, 0.01));
    }

    void onlyRunoutAndUnevenPitchGiveALineAtTheSpindleFrequency() {
        const auto spindleLine = [](double runout, const std::vector<double>& pitches) {
            Setup setup = loadSetup("milling-4-flutes");
            setup.process.as<Milling>().runout = runout;
            setup.process.as<Milling>().pitches = pitches;
            Simulation simulation(setup, noiseless(6000, 0.3 * millimetre));
            run(simulation, 1);
            const auto lines = spectrum(channel(simulation, run(simulation, 1), "Fx"));
            return lines[100] / lines[400];
        };
        QVERIFY(spindleLine(0, {}) < 1e-4);
        QVERIFY(spindleLine(0.01 * millimetre, {}) > 0.05);
        QVERIFY(spindleLine(0, {80 * degree, 85 * degree, 100 * degree, 95 * degree}) > 0.05);
    }

    void aToothHiddenByRunoutLeavesItsChipToTheNext() {
        Setup setup = loadSetup("milling-1dof-slot");
        setup.modes[0].stiffness *= 1000;
        setup.process.as<Milling>().runout = 0.2 * millimetre;
        Simulation simulation(setup, noiseless(6000, millimetre));
        run(simulation, 0.2);
        const Block block = run(simulation, 0.2);
        QVERIFY(within(largest(channel(simulation, block, "Fz")), 0.2 * 600 * 2 * 0.1, 0.01));
    }

    void harmonicsAboveHalfTheRateDoNotFoldBack() {
        Simulation simulation(loadSetup("milling-1dof-light"), noiseless(9030, 0.3 * millimetre));
        run(simulation, 1);
        const auto lines = spectrum(channel(simulation, run(simulation, 1), "Fx"));
        constexpr std::size_t toothHz = 301;
        for (std::size_t hz = 0; hz < 10'000; ++hz) {
            if ((hz + 1) % toothHz > 2) {
                VERIFY_BELOW(lines[hz] / lines[toothHz], 1e-3);
            }
        }
    }

    void chatterStaysBoundedFarAboveTheLimit() {
        for (const char* example : {"turning-two-modes", "milling-4-flutes"}) {
            Simulation simulation(loadSetup(example), noiseless(3000, 40 * millimetre));
            run(simulation, 2);
            const double early = test::unsteadiness(run(simulation, 2), simulation.info(), 0.02);
            run(simulation, 4);
            VERIFY_BELOW(test::unsteadiness(run(simulation, 2), simulation.info(), 0.02), 2 * early);
        }
    }

    void airComesBeforeTheEntryAndAfterTheExit() {
        CutPlan plan = noiseless(1400, 0.2 * millimetre);
        plan.airTime = 0.5;
        plan.rampTime = 0.2;
        plan.cutTime = 1.0;
        Simulation simulation(loadSetup("turning-bar-30"), plan);
        const auto force = [&](double seconds) {
            return mean(channel(simulation, run(simulation, seconds), "Fx"));
        };
        QCOMPARE(force(0.5), 0.0);
        QVERIFY(within(force(0.2), 7.5, 0.02));
        QVERIFY(within(force(0.8), 15.0, 0.02));
        QVERIFY(within(force(0.2), 7.5, 0.02));
        force(0.01);
        QCOMPARE(force(0.5), 0.0);
    }

    void overridesChangeSpeedAndChipGradually() {
        Simulation simulation(loadSetup("milling-1dof-slot"), noiseless(12000, 0.1 * millimetre));
        const auto force = [&](double seconds) {
            return mean(channel(simulation, run(simulation, seconds), "Fy"));
        };
        force(0.5);
        simulation.setOverrides(0.5, 1.0);
        QVERIFY(within(force(0.05), 3.0, 0.05));
        force(1.5);
        QVERIFY(within(force(1), 6.0, 0.005));
        const auto lines = spectrum(channel(simulation, run(simulation, 1), "Fy"));
        QCOMPARE(std::max_element(lines.begin() + 2, lines.end()) - lines.begin(), 200);
    }

    void samplesDependOnTheSeedAndNotOnTheBlockSize() {
        const Setup setup = loadSetup("milling-4-flutes");
        CutPlan plan{.speedRpm = 7500, .depth = 2 * millimetre, .airTime = 0.01};
        const Block whole = Simulation(setup, plan).next(5000);
        Simulation inParts(setup, plan);
        for (std::size_t done = 0, size = 1; done + size <= whole.frames(); done += size, size += 7) {
            const Block part = inParts.next(size);
            QCOMPARE(part.firstIndex(), static_cast<std::int64_t>(done));
            for (std::size_t index = 0; index < part.channels(); ++index) {
                QVERIFY(std::ranges::equal(part.channel(index), whole.channel(index).subspan(done, size)));
            }
        }
        ++plan.seed;
        QVERIFY(!std::ranges::equal(Simulation(setup, plan).next(5000).channel(0), whole.channel(0)));
    }

    void sensorNoiseHasTheStatedSize() {
        Simulation simulation(
            loadSetup("turning-bar-30"),
            {.speedRpm = 1400, .depth = 0.2 * millimetre, .airTime = 2, .sensorNoise = 0.1});
        const Block block = run(simulation, 1);
        const auto force = channel(simulation, block, "Fx");
        const double power = std::inner_product(force.begin(), force.end(), force.begin(), 0.0);
        QVERIFY(within(std::sqrt(power / static_cast<double>(force.size())), 1.5, 0.02));
    }

    void impossiblePlansAreRefused() {
        const Setup setup = loadSetup("milling-4-flutes");
        for (const CutPlan& plan : {CutPlan{0, 1e-3}, CutPlan{NAN, 1e-3}, CutPlan{9000, -1e-3},
                                    CutPlan{9000, 1e-3, 0}, CutPlan{10, 1e-3, 1e6}}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, Simulation(setup, plan));
        }
    }
};

CHATTER_TEST(SimulationTest)
#include "simulation_test.moc"
