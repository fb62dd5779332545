#include "core/base/error.h"
#include "core/base/random.h"
#include "core/process/grit/grit.h"
#include "core/process/milling/milling.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/chart.h"
#include "tests/support/linear_stability.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <fstream>
#include <numeric>

using namespace chatter;

namespace {

std::unique_ptr<Model> exact(const Setup& setup) {
    return makeModel(setup, {.solver = Solver::Exact});
}

void addRows(const char* table, bool (*wanted)(const std::string&)) {
    QTest::addColumn<QList<QByteArray>>("cells");
    std::ifstream file(test::sourcePath(std::string("tests/reference/") + table));
    std::string line;
    std::getline(file, line);
    while (std::getline(file, line)) {
        if (wanted(line)) {
            QTest::newRow(line.c_str()) << QByteArray::fromStdString(line).trimmed().split(',');
        }
    }
}

struct Cut {
    Setup setup;
    double speedRpm = 0.0;
};

std::vector<Mode> randomModes(Random& random, Interval frequencies, bool bothDirections) {
    std::vector<Mode> modes(1 + random.bits() % 3);
    for (Mode& mode : modes) {
        mode = {bothDirections && random.bits() % 2 == 0 ? Direction::Y : Direction::X,
                random.uniform(frequencies.low, frequencies.high), random.uniform(0.01, 0.05),
                random.uniform(2e6, 2e7)};
    }
    return modes;
}

Cut randomMilling(Random& random, bool uneven) {
    Setup setup = loadSetup("milling-4-flutes");
    setup.modes = randomModes(random, {300, 1800}, true);
    auto& milling = setup.process.as<Milling>();
    milling.teeth = static_cast<int>((uneven ? 2 : 1) + random.bits() % 5);
    milling.radialDepth = milling.diameter * std::min(1.0, std::exp(random.uniform(-3.0, 0.3)));
    milling.direction = static_cast<CutDirection>(random.bits() % 2);
    if (uneven) {
        milling.pitches.resize(static_cast<std::size_t>(milling.teeth));
        std::ranges::generate(milling.pitches, [&] { return random.uniform(0.7, 1.3); });
        const double sum = std::accumulate(milling.pitches.begin(), milling.pitches.end(), 0.0);
        std::ranges::for_each(milling.pitches, [&](double& pitch) { pitch *= twoPi / sum; });
    }
    return {setup, random.uniform(3000, 20'000)};
}

Cut randomGrits(Random& random, bool withExponent) {
    Setup setup = loadSetup("grit-50-deep-up");
    setup.modes = randomModes(random, {150, 500}, false);
    auto& wheel = setup.process.as<GritRegeneration>();
    wheel.grits = static_cast<int>(std::exp(random.uniform(3.0, 7.6)));
    wheel.depth = std::exp(random.uniform(-3.0, 2.0)) * millimetre;
    wheel.direction = static_cast<CutDirection>(random.bits() % 2);
    if (withExponent) {
        wheel.forceExponent = random.uniform(0.4, 1.2);
        wheel.referenceChip = 0.01 * millimetre;
        wheel.feed = 0.02;
    }
    return {setup, std::max(10.0, random.uniform(3000, 30'000) / wheel.grits)};
}

Cut randomCut(int seed) {
    Random random(static_cast<std::uint64_t>(seed));
    return seed % 4 < 2 ? randomMilling(random, seed % 2 == 1) : randomGrits(random, seed % 2 == 1);
}

void addSeeds(int count) {
    QTest::addColumn<int>("seed");
    const std::array kinds{"even teeth", "uneven teeth", "grits", "grits with an exponent"};
    for (int seed = 0; seed < count; ++seed) {
        QTest::addRow("%d, %s", seed, kinds.at(static_cast<std::size_t>(seed % 4))) << seed;
    }
}

bool inBand(std::span<const StableBand> bands, double depth) {
    return std::ranges::any_of(bands, [&](const StableBand& band) {
        return depth >= band.lower && depth <= band.upper.value_or(depth);
    });
}

} // namespace

class FloquetTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void multipliersMatchTheReference_data() {
        addRows("multipliers.csv", [](const std::string&) { return true; });
    }

    void multipliersMatchTheReference() {
        QFETCH(const QList<QByteArray>, cells);
        const PointResult result = exact(loadSetup(cells[0].toStdString()))
                                       ->solve({cells[1].toDouble(), cells[2].toDouble() * millimetre});
        VERIFY_WITHIN(result.multiplier.value(), cells[3].toDouble(), 0.001);
        QCOMPARE(result.kind.value(), cells[4] == "flip" ? Bifurcation::Flip : Bifurcation::Hopf);
        QCOMPARE(result.stability, cells[3].toDouble() < 1.0 ? Stability::Stable : Stability::Unstable);
    }

    void limitsMatchTheReference_data() {
        addRows("limits.csv", [](const std::string& line) {
            return !line.starts_with("turning") && line.find(",exact,") != std::string::npos;
        });
    }

    void limitsMatchTheReference() {
        QFETCH(const QList<QByteArray>, cells);
        const StableBand band =
            exact(loadSetup(cells[0].toStdString()))->stableBands(cells[2].toDouble(), 1.0)[0];
        QVERIFY(!band.undecidedAbove);
        VERIFY_WITHIN(band.upper.value(), cells[3].toDouble() * millimetre, 0.005);
    }

    void simulatorDecaysBelowTheLimitAndChattersAboveIt_data() { addSeeds(48); }

    void simulatorDecaysBelowTheLimitAndChattersAboveIt() {
        QFETCH(const int, seed);
        const auto [setup, speedRpm] = randomCut(seed);
        const auto model = exact(setup);
        const std::vector<StableBand> bands = model->stableBands(speedRpm, 10.0);
        const double limit = bands[0].upper.value();
        QVERIFY(!bands[0].undecidedAbove);
        QVERIFY(runShortSimulation(setup, speedRpm, 0.9 * limit).value().growthRate < 0.0);
        const double above = std::min(1.03 * limit, bands.size() > 1 ? (limit + bands[1].lower) / 2 : 10.0);
        const ShortSimulation trial = runShortSimulation(setup, speedRpm, above).value();
        QVERIFY(trial.growthRate > 0.0);
        VERIFY_WITHIN(model->solve({speedRpm, above}).chatterHz.value(), trial.frequencyHz.value(), 0.01);
    }

    void chartsAndBandsAgreeWithPoints_data() { addSeeds(120); }

    void chartsAndBandsAgreeWithPoints() {
        QFETCH(const int, seed);
        const auto [setup, speedRpm] = randomCut(seed);
        const auto model = exact(setup);
        const double deepest = 4.0 * model->stableBands(speedRpm, 10.0)[0].upper.value_or(10.0);
        const ChartGrid grid{{speedRpm, speedRpm, 1}, {deepest / 150, deepest, 150}};
        const std::vector<StableBand> bands = model->stableBands(speedRpm, deepest);
        const Chart classes = solveChart(*model, grid, Layer::Class).value();
        const Chart multipliers = solveChart(*model, grid, Layer::Multiplier).value();
        const Chart frequencies = solveChart(*model, grid, Layer::Frequency).value();
        int otherFrequencies = 0;
        for (std::size_t i = 0; i < grid.depths.count; ++i) {
            const PointResult point = model->solve({speedRpm, grid.depths.at(i)});
            VERIFY_WITHIN(multipliers.cells[i].value, point.multiplier.value(), 0.02);
            otherFrequencies += std::abs(frequencies.cells[i].value / *point.chatterHz - 1.0) > 0.01 ? 1 : 0;
            if (std::abs(*point.multiplier - 1.0) > 1e-4) {
                QCOMPARE(classes.cells[i].stability, point.stability);
                QCOMPARE(multipliers.cells[i].stability, point.stability);
                QCOMPARE(inBand(bands, grid.depths.at(i)), point.stability == Stability::Stable);
            }
        }
        QCOMPARE_LE(otherFrequencies, 3);
    }

    void periodDoublingIslandIsFoundDownToItsTip() {
        const Setup setup = loadSetup("milling-1dof-light");
        const auto model = exact(setup);
        int islands = 0;
        for (int speedRpm = 7000; speedRpm < 19'000; speedRpm += 20) {
            const std::vector<StableBand> bands = model->stableBands(speedRpm, 0.01);
            if (bands.size() > 1) {
                ++islands;
                const double middle = (bands[0].upper.value() + bands[1].lower) / 2.0;
                QCOMPARE(model->solve({1.0 * speedRpm, middle}).stability, Stability::Unstable);
            }
            for (int step = 1; step <= 50; ++step) {
                const PointResult point = model->solve({1.0 * speedRpm, step * 0.2 * millimetre});
                QVERIFY(inBand(bands, step * 0.2 * millimetre) == (*point.multiplier < 1.0) ||
                        std::abs(*point.multiplier - 1.0) < 1e-4);
            }
        }
        QVERIFY(islands > 0);
    }

    void periodDoublingChattersAtAnOddMultipleOfHalfTheToothFrequency() {
        const PointResult point = exact(loadSetup("milling-1dof-light"))->solve({18'000, 3 * millimetre});
        VERIFY_WITHIN(point.chatterHz.value(), 1.5 * 600.0, 1e-9);
    }

    void nearlyEvenPitchGivesTheToothsMultiplierForEachTooth() {
        Setup setup = loadSetup("milling-4-flutes");
        setup.process.as<Milling>().pitches = {pi / 2 + 1e-7, pi / 2, pi / 2 - 1e-7, pi / 2};
        VERIFY_WITHIN(exact(setup)->solve({15'000, 2 * millimetre}).multiplier.value(), std::pow(1.155308, 4),
                      0.001);
    }

    void lowSpeedsMatchAnIndependentMethod() {
        for (const char* name : {"milling-1dof-slot", "milling-2dof-light", "milling-4-flutes"}) {
            const Setup setup = loadSetup(name);
            const StableBand band = exact(setup)->stableBands(300, 0.01)[0];
            QVERIFY2(!band.undecidedAbove, name);
            QVERIFY2(test::growthRate(setup, 300, 0.97 * band.upper.value()) < 0.0, name);
            QVERIFY2(test::growthRate(setup, 300, 1.03 * band.upper.value()) > 0.0, name);
        }
    }

    void simulatedWheelOfThousandsOfGritsAgreesAtARealSpeed() {
        Setup setup = loadSetup("grit-100-deep-down");
        setup.process.as<GritRegeneration>().grits = 2000;
        const PointResult point = exact(setup)->solve({600, 20 * millimetre});
        const ShortSimulation trial = runShortSimulation(setup, 600, 20 * millimetre).value();
        QCOMPARE(trial.verdict, Outcome::Stable);
        VERIFY_WITHIN(point.growthRate.value(), trial.growthRate, 0.05);
    }

    void simulatedListedGritsChatterAtTheirReferenceLimit() {
        // The zero-order row of limits.csv for this speed, which averaging gets right to some per cent.
        const Setup setup = loadSetup("grit-20-listed");
        QVERIFY(runShortSimulation(setup, 1000, 0.7 * 18.3212 * millimetre).value().growthRate < 0.0);
        QVERIFY(runShortSimulation(setup, 1000, 1.4 * 18.3212 * millimetre).value().growthRate > 0.0);
    }

    void pastTheBoundOnWorkItSaysSo() {
        const auto model = exact(loadSetup("milling-1dof-slot"));
        const PointResult point = model->solve({1, millimetre});
        QCOMPARE(point.stability, Stability::Undecided);
        QVERIFY(!point.doubt.empty() && !point.multiplier);
        QVERIFY(model->stableBands(1, millimetre)[0].undecidedAbove);
        const Chart chart =
            solveChart(*model, {{0, 1, 2}, {millimetre, millimetre, 1}}, Layer::Growth).value();
        QCOMPARE(std::ranges::count(chart.cells, Stability::Undecided, &Cell::stability), 2);
        QVERIFY_THROWS_EXCEPTION(UsageError, std::ignore = model->solve({0, millimetre}));
    }

    void stoppedColumnSolvesNothing() {
        std::stop_source source;
        source.request_stop();
        const std::array depths{millimetre, 2 * millimetre};
        std::array<Cell, 2> cells;
        exact(loadSetup("milling-1dof-slot"))
            ->solveColumn(300, depths, Layer::Growth, cells, source.get_token());
        QCOMPARE(std::ranges::count(cells, Stability::Undecided, &Cell::stability), 2);
    }

    void plotHasLociAndBothOfAPair() {
        const NyquistPlot plot = exact(loadSetup("milling-2dof-light"))->nyquist({6000, millimetre});
        QVERIFY(!plot.loci.empty());
        VERIFY_WITHIN(std::abs(plot.multipliers.at(0)), 1.050541, 0.001);
        QVERIFY(plot.multipliers.at(1) == std::conj(plot.multipliers[0]));
    }
};

CHATTER_TEST(FloquetTest)
#include "floquet_test.moc"
