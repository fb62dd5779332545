#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/process/grit/grit.h"
#include "core/process/milling/milling.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/chart.h"
#include "core/stability/chip/frequency_model.h"
#include "core/stability/floquet/floquet_model.h"
#include "tests/support/paths.h"
#include "tests/support/random_cut.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <fstream>

using namespace chatter;

namespace {

using Complex = std::complex<double>;

constexpr SolverChoice zeroOrder{Solver::ZeroOrder};
constexpr SolverChoice multiFrequency{Solver::MultiFrequency};
constexpr SolverChoice exact{Solver::Exact};

struct Row {
    std::string setup;
    double speedRpm = 0.0;
    double limit = 0.0;
    std::optional<double> chatterHz; ///< of zero order and turning only
};

std::vector<Row> referenceLimits() {
    std::ifstream file(test::sourcePath("tests/reference/limits.csv"));
    std::vector<Row> rows;
    std::string line;
    std::getline(file, line);
    while (file >> line) {
        const auto cells = split(line, ',');
        rows.push_back({std::string(cells[0]), parseNumber(cells[2]).value(),
                        parseNumber(cells[3]).value() * millimetre,
                        cells.size() > 4 ? parseNumber(cells[4]) : std::nullopt});
    }
    return rows;
}

/// 0 if there is none, or it is undecided.
double limitOf(const Setup& setup, const SolverChoice& choice, double speedRpm, double maxDepth = 50.0) {
    const StableBand band = makeModel(setup, choice)->stableBands(speedRpm, maxDepth).front();
    return band.undecidedAbove ? 0.0 : band.upper.value_or(0.0);
}

double error(double value, double expected) {
    return std::abs(value / expected - 1.0);
}

GritRegeneration& gritsOf(Setup& setup) {
    return setup.process.as<GritRegeneration>();
}

/// The smallest depth that puts a locus on −1, from a sweep in even steps.
double sweptLimit(const std::function<Complex(double)>& locus, double topHz, int steps) {
    double limit = std::numeric_limits<double>::infinity();
    Complex before = locus(0.0);
    for (int step = 1; step <= steps; ++step) {
        const Complex now = locus(twoPi * topHz * step / steps);
        const double real = std::lerp(before.real(), now.real(), before.imag() / (before - now).imag());
        if (before.imag() * now.imag() < 0.0 && real < 0.0) {
            limit = std::min(limit, -1.0 / real);
        }
        before = now;
    }
    return limit;
}

std::function<Complex(double)> turningLocus(const Setup& setup, double speedRpm) {
    return [&setup, speedRpm](double omega) {
        return setup.process.as<Turning>().kf * (1.0 - std::polar(1.0, -omega / spindleHz(speedRpm))) *
               receptance(setup.modes, Direction::X, {0.0, omega});
    };
}

/// The published c₀ of up-grinding.
double meanForce(const GritRegeneration& wheel) {
    const double arc = std::acos(1.0 - wheel.depth / wheel.radius);
    return (wheel.kn * (arc + std::cos(arc) * std::sin(arc)) - wheel.kt * std::pow(std::sin(arc), 2)) /
           (4.0 * pi);
}

} // namespace

class FrequencyModelTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void zeroOrderAndTurningMatchTheReference() {
        int checked = 0;
        for (const Row& row : referenceLimits()) {
            if (row.chatterHz) {
                const StableBand band =
                    makeModel(loadSetup(row.setup), zeroOrder)->stableBands(row.speedRpm, 1.0).front();
                QCOMPARE_LT(error(band.upper.value(), row.limit), 1e-4);
                QCOMPARE_LT(error(band.upperHz.value(), *row.chatterHz), 1e-4);
                ++checked;
            }
        }
        QCOMPARE(checked, 43);
    }

    void multiFrequencyMatchesTheExactReference() {
        int checked = 0;
        for (const Row& row : referenceLimits()) {
            if (!row.chatterHz) {
                const double limit =
                    limitOf(loadSetup(row.setup), multiFrequency, row.speedRpm, 1.2 * row.limit);
                QVERIFY2(error(limit, row.limit) < 0.005,
                         (row.setup + " " + std::to_string(row.speedRpm)).c_str());
                ++checked;
            }
        }
        QCOMPARE(checked, 55);
    }

    void harmonicsLeadFromZeroOrderToExact() {
        const Setup setup = loadSetup("grit-50-shallow-up");
        const auto with = [&](int harmonics) {
            return limitOf(setup, {Solver::MultiFrequency, harmonics}, 100, 0.06);
        };
        QCOMPARE_LT(error(with(0), 36.70768e-3), 1e-3);
        QCOMPARE_GT(error(with(3), 51.6136e-3), error(with(10), 51.6136e-3));
        QCOMPARE_LT(error(with(40), 51.6136e-3), 1e-3);
        QVERIFY_THROWS_EXCEPTION(UsageError, with(maxHarmonics + 1));
    }

    void multiFrequencyFindsPeriodDoublingAndIslands() {
        const Setup setup = loadSetup("milling-1dof-light");
        const auto model = makeModel(setup, multiFrequency);
        const PointResult point = model->solve({15'000, 8.5e-3});
        QCOMPARE(point.kind, Bifurcation::Flip);
        // An odd multiple of half the tooth frequency.
        QCOMPARE_LT(std::abs(std::remainder(point.chatterHz.value() - 250.0, 500.0)), 1e-6);

        int islands = 0;
        for (int speedRpm = 17'600; speedRpm <= 18'800; speedRpm += 200) {
            const auto bands = model->stableBands(speedRpm, 0.01);
            const auto expected = makeModel(setup, exact)->stableBands(speedRpm, 0.01);
            QCOMPARE(bands.size(), expected.size());
            if (bands.size() > 1) {
                QCOMPARE_LT(error(bands[1].lower, expected[1].lower), 0.005);
                ++islands;
            }
        }
        QCOMPARE_GT(islands, 0);
    }

    void multiFrequencyMatchesFloquetWithUnevenPitch() {
        Setup setup = loadSetup("milling-4-flutes");
        setup.process.as<Milling>().pitches = {70 * degree, 100 * degree, 80 * degree, 110 * degree};
        for (const double speedRpm : {9000.0, 14'000.0, 22'000.0}) {
            const double expected = limitOf(setup, exact, speedRpm, 0.05);
            QCOMPARE_LT(error(limitOf(setup, multiFrequency, speedRpm, 1.2 * expected), expected), 0.005);
        }
    }

    /// At this speed its loci are too many, and the determinant decides.
    void multiFrequencyMatchesFloquetForListedGrits() {
        const Setup setup = loadSetup("grit-20-listed");
        const StableBand expected = makeFloquetModel(setup)->stableBands(700, 0.06).front();
        const StableBand band =
            makeModel(setup, {Solver::MultiFrequency, 90})->stableBands(700, 0.06).front();
        QCOMPARE_LT(error(band.upper.value(), expected.upper.value()), 0.005);
        QCOMPARE_LT(error(band.upperHz.value(), expected.upperHz.value()), 0.005);
    }

    void oneTurningModeGivesTheClosedFormMinimum() {
        for (const double zeta : {0.001, 0.03, 0.2}) {
            const Setup setup{.modes = {{Direction::X, 500.0, zeta, 1e7}}, .process = Turning{.kf = 1.5e9}};
            // The bottom of the third lobe.
            const double ratio = std::sqrt(1.0 + 2.0 * zeta);
            const double speedRpm = 60.0 * 500.0 * ratio / (3.0 - std::atan(1.0 / ratio) / pi);
            const double least = 2.0 * 1e7 * zeta * (1.0 + zeta) / 1.5e9;
            QCOMPARE_LT(error(limitOf(setup, {}, speedRpm), least), 1e-6);
            // At 1 rpm the lobes are so close that all speeds are at the bottom of one.
            QCOMPARE_LT(error(limitOf(setup, {}, 1.0), least), 1e-3);
        }
    }

    void slowTurningMissesNoLobe() {
        Setup setup = loadSetup("turning-two-modes");
        setup.modes[0].dampingRatio = 0.002;
        QCOMPARE_LT(error(limitOf(setup, {}, 50.3), sweptLimit(turningLocus(setup, 50.3), 1300.0, 2'000'000)),
                    1e-3);
    }

    void turningGrowsAsItsIntegrationDoes() {
        for (std::uint64_t seed = 1; seed <= 6; ++seed) {
            const test::RandomCut cut = test::randomTurningCut(seed);
            const auto model = makeModel(cut.setup);
            const double limit = sweptLimit(turningLocus(cut.setup, cut.speedRpm), 3500.0, 400'000);
            for (const double share : {0.7, 1.6}) {
                const PointResult result = model->solve({cut.speedRpm, share * limit});
                QCOMPARE(result.stability, share < 1.0 ? Stability::Stable : Stability::Unstable);
                QCOMPARE_LT(error(std::pow(10.0, result.gainMarginDb.value() / 20.0), 1.0 / share), 0.005);
                QCOMPARE_LT(error(result.growthRate.value(),
                                  test::growthRate(cut.setup, cut.speedRpm, share * limit)),
                            0.05);
            }
        }
    }

    /// Four teeth in a slot exert a constant force, so that zero order is exact.
    void zeroOrderIsExactForAConstantForce() {
        Setup setup = loadSetup("milling-4-flutes");
        setup.process.as<Milling>().radialDepth = 16 * millimetre;
        const ChartGrid grid{{3000, 24'000, 15}, {0.2e-3, 4e-3, 20}};
        const Chart chart = solveChart(*makeModel(setup, zeroOrder), grid, Layer::Growth).value();
        const auto floquet = makeModel(setup, exact);
        for (std::size_t speed = 0; speed < grid.speedsRpm.count; ++speed) {
            for (std::size_t depth = 0; depth < grid.depths.count; depth += 3) {
                const PointResult expected =
                    floquet->solve({grid.speedsRpm.at(speed), grid.depths.at(depth)});
                QCOMPARE(chart.at(speed, depth).stability, expected.stability);
                QCOMPARE_LT(std::abs(chart.at(speed, depth).value - expected.growthRate.value()), 1.0);
            }
        }
    }

    void lociAreContinuousAndMeetMinusOneAtTheLimit() {
        const Setup setup = loadSetup("milling-4-flutes");
        for (const SolverChoice& choice : {zeroOrder, multiFrequency}) {
            const NyquistPlot plot =
                makeModel(setup, choice)->nyquist({7500, limitOf(setup, choice, 7500, 0.002)});
            QCOMPARE_GE(plot.loci.size(), 2U);
            double nearest = 1.0;
            for (const auto& locus : plot.loci) {
                for (std::size_t i = 1; i < locus.size(); ++i) {
                    QCOMPARE_LT(std::abs(locus[i].loop - locus[i - 1].loop), 0.3);
                    nearest = std::min(nearest, std::abs(locus[i].loop + 1.0));
                }
            }
            QCOMPARE_LT(nearest, 0.06);
        }
    }

    void theLimitSoarsWithTheNumberOfGrits() {
        Setup setup = loadSetup("grit-50-deep-up");
        double last = 0.0;
        for (const int grits : {50, 500, 5000}) {
            gritsOf(setup).grits = grits;
            const double limit = limitOf(setup, zeroOrder, 1500);
            QCOMPARE_GT(limit, 5.0 * last);
            last = limit;
        }
        QCOMPARE_GT(last, 1.0);
    }

    void unevenGritsAreMoreStableThanEvenOnes() {
        Setup setup = loadSetup("grit-50-deep-up");
        const auto lowest = [&] {
            double least = 1.0;
            for (int speedRpm = 40; speedRpm <= 200; speedRpm += 2) {
                least = std::min(least, limitOf(setup, zeroOrder, speedRpm));
            }
            return least;
        };
        const double even = lowest();
        for (int seed = 1; seed <= 5; ++seed) {
            gritsOf(setup).pitchSeed = seed;
            QCOMPARE_GT(lowest(), 1.2 * even);
        }
    }

    void zeroOrderIsGoodForDeepGrindingAndPoorForShallow() {
        const auto miss = [](const char* name) {
            const Setup setup = loadSetup(name);
            return error(limitOf(setup, zeroOrder, 150), limitOf(setup, multiFrequency, 150, 0.05));
        };
        QCOMPARE_LT(miss("grit-50-deep-up"), 0.01);
        QCOMPARE_GT(miss("grit-50-shallow-up"), 0.3);
    }

    void scatteredPitchesAreTheLimitOfManyListedOnes() {
        const Setup scattered = loadSetup("grit-500-scattered");
        double mean = 0.0;
        constexpr int wheels = 20;
        Random random(7);
        for (int wheel = 0; wheel < wheels; ++wheel) {
            Setup listed = scattered;
            gritsOf(listed).pitchScatter.reset();
            for (int grit = 0; grit < 500; ++grit) {
                gritsOf(listed).pitches.push_back(std::max(0.01, 1.0 + 0.25 * random.noise()));
            }
            mean += limitOf(listed, zeroOrder, 100) / wheels;
        }
        QCOMPARE_LT(error(mean, limitOf(scattered, zeroOrder, 100)), 0.01);
    }

    void listedPitchesFollowThePublishedLoop() {
        Setup setup = loadSetup("grit-20-listed");
        const GritRegeneration wheel = gritsOf(setup);
        for (const double speedRpm : {23.0, 410.0, 777.0, 2500.0}) {
            const auto locus = [&](double omega) {
                Complex sum;
                for (const double pitch : wheel.pitches) {
                    sum += 1.0 - std::polar(1.0, -omega * pitch / angularSpeed(speedRpm));
                }
                return meanForce(wheel) * sum * receptance(setup.modes, Direction::X, {0.0, omega});
            };
            QCOMPARE_LT(error(limitOf(setup, zeroOrder, speedRpm), sweptLimit(locus, 1000.0, 50'000)), 1e-3);
        }
    }

    /// With no tangential force, ∫ cos²φ sin^(q−1)φ dφ over a quarter turn is B(q/2, 3/2) / 2.
    void aForceExponentScalesTheLimit() {
        Setup setup = loadSetup("grit-50-deep-up");
        GritRegeneration& wheel = gritsOf(setup);
        wheel.depth = wheel.radius;
        wheel.kt = 0.0;
        wheel.feed = 0.01;
        const double linear = limitOf(setup, zeroOrder, 150);
        const double chip = 0.01 / (2.5 * 50.0);
        for (const auto& [q, reference] : {std::pair{0.3, 1.0}, {0.8, 1e-3}, {1.4, 1e-3}}) {
            wheel.forceExponent = q;
            wheel.referenceChip = reference;
            const double gain =
                q * std::pow(chip / reference, q - 1.0) * std::beta(q / 2.0, 1.5) / (pi / 2.0);
            QCOMPARE_LT(error(limitOf(setup, zeroOrder, 150), linear / gain), 1e-5);
        }
    }

    void whatCannotBeSolvedIsUndecided() {
        const auto model = makeModel(loadSetup("milling-4-flutes"), multiFrequency);
        const PointResult result = model->solve({20, 1e-3});
        QCOMPARE(result.stability, Stability::Undecided);
        QVERIFY(!result.doubt.empty());
        QVERIFY(model->stableBands(20, 0.05).front().undecidedAbove);

        std::stop_source stopped;
        stopped.request_stop();
        QVERIFY(model->stableBands(9000, 0.05, stopped.get_token()).front().undecidedAbove);
    }
};

CHATTER_TEST(FrequencyModelTest)
#include "frequency_model_test.moc"
