#include "core/base/error.h"
#include "core/base/random.h"
#include "core/process/wheel/wheel.h"
#include "core/setup_file/setup_file.h"
#include "core/signal/fft.h"
#include "core/simulate/short_simulation.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/paths.h"
#include "tests/support/random_cut.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <fstream>
#include <numeric>

using namespace chatter;

namespace {

constexpr std::size_t rate = 4000;
enum WheelChannel : std::uint8_t { Feed, Tangential, Normal, Acceleration, Displacement };

double mean(std::span<const double> samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

/// The amplitude of each number of waves in the samples.
std::vector<double> waves(std::span<const double> samples) {
    RealFft fft(samples.size());
    std::ranges::copy(samples, fft.samples().begin());
    fft.forward();
    std::vector<double> amplitudes;
    for (const std::complex<double> bin : fft.bins()) {
        amplitudes.push_back(2.0 * std::abs(bin) / static_cast<double>(samples.size()));
    }
    return amplitudes;
}

/// For each second, the tangential force's line between 255 and 260 Hz over its mean.
std::vector<double> chatterLine(Simulation& simulation, int seconds) {
    std::vector<double> ratios;
    for (int second = 0; second < seconds; ++second) {
        const Block block = simulation.next(rate);
        const std::vector<double> lines = waves(block.channel(Tangential));
        const double power = std::inner_product(&lines[255], &lines[261], &lines[255], 0.0);
        ratios.push_back(std::sqrt(power) / mean(block.channel(Tangential)));
    }
    return ratios;
}

std::string both(double simulated, double expected) {
    return std::to_string(simulated) + " for " + std::to_string(expected);
}

Simulation basicCut(double depthMm) {
    return {loadSetup("wheel-basic"), {.speedRpm = 3100, .depth = depthMm * millimetre, .rateHz = rate}};
}

Setup randomWheel(Random& random) {
    Setup setup = loadSetup("wheel-basic");
    setup.modes.resize(1 + random.bits() % 3);
    for (Mode& mode : setup.modes) {
        mode = {Direction::X, random.uniform(150, 700), random.uniform(0.01, 0.06), random.uniform(4e6, 4e7)};
    }
    auto& wheel = setup.process.as<WheelRegeneration>();
    wheel.radius = random.uniform(0.05, 0.2);
    wheel.width = random.uniform(0.005, 0.04);
    wheel.feed = random.uniform(0.0005, 0.003);
    wheel.direction = static_cast<CutDirection>(random.bits() % 2);
    wheel.averaging = static_cast<WheelRegeneration::Averaging>(random.bits() % 4 / 3);
    return setup;
}

} // namespace

class ShortSimulationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void wheelGrowsAsItsRightmostRoot_data() {
        QTest::addColumn<QByteArray>("line");
        std::ifstream table(test::sourcePath("tests/reference/wheel-points.csv"));
        std::string line;
        std::getline(table, line);
        while (std::getline(table, line)) {
            QTest::newRow(line.c_str()) << QByteArray::fromStdString(line);
        }
    }

    void wheelGrowsAsItsRightmostRoot() {
        QFETCH(const QByteArray, line);
        const QList<QByteArray> cells = line.trimmed().split(',');
        const double growth = cells[4].toDouble();
        const ShortSimulation trial =
            runShortSimulation(loadSetup(cells[0].toStdString()), cells[1].toDouble(),
                               cells[2].toDouble() * millimetre)
                .value();
        if (growth < 0.0) {
            QCOMPARE(trial.verdict, Outcome::Stable);
            return;
        }
        QCOMPARE(trial.verdict, Outcome::Chatter);
        QVERIFY2(trial.growthRate > 0.6 * growth && trial.growthRate < 1.05 * growth,
                 both(trial.growthRate, growth).c_str());
        for (const char* row : {"wheel-weighted,1596,12.54,4,0.4179709,301.6807",
                                "wheel-weighted,1356,7.28,4,1.674496,301.5102"}) {
            QEXPECT_FAIL(row, "The filter damps a root that lies between two wave numbers near its limit",
                         Continue);
        }
        QVERIFY2(std::abs(trial.growthRate / growth - 1.0) < 0.05, both(trial.growthRate, growth).c_str());
    }

    void basicWheelShowsFiveWavesThatPrecess() {
        const ShortSimulation trial =
            runShortSimulation(loadSetup("wheel-basic"), 3100, 21 * millimetre).value();
        QVERIFY(std::abs(trial.frequencyHz.value() - 257.5051) < 0.05);
        const std::vector<double> amplitudes = waves(trial.wheelLast);
        QCOMPARE(std::ranges::max_element(amplitudes) - amplitudes.begin(), 5);
        const double overlap = std::inner_product(trial.wheelLast.begin(), trial.wheelLast.end(),
                                                  trial.wheelBefore.begin(), 0.0);
        const double cosine = overlap / (amplitudes[5] * waves(trial.wheelBefore)[5] *
                                         static_cast<double>(trial.wheelLast.size()) / 2);
        QVERIFY(std::abs(cosine - std::cos(twoPi * 257.5051 / spindleHz(3100))) < 0.002);
        QVERIFY(trial.highs.back() > 100 * trial.highs[trial.highs.size() / 10]);
    }

    void randomWheelsGrowWhereTheSolverSaysSo() {
        Random random(7);
        std::array<int, 2> seen{};
        while (seen[0] < 30 || seen[1] < 30) {
            const Setup setup = randomWheel(random);
            const OperatingPoint point{random.uniform(1000, 5000), random.uniform(0.001, 0.025)};
            const double growth = makeModel(setup)->solve(point).growthRate.value_or(0.0);
            int& count = seen[growth > 0.0 ? 1 : 0];
            if (std::abs(growth) > 0.005 && count < 30) {
                ++count;
                const double simulated =
                    runShortSimulation(setup, point.speedRpm, point.depth).value().growthRate;
                QVERIFY2(simulated * growth > 0.0, both(simulated, growth).c_str());
            }
        }
    }

    void chipsSettleBelowTheirLimitAndChatterAboveIt() {
        for (std::uint64_t seed = 0; seed < 10; ++seed) {
            for (const test::RandomCut& cut : {test::randomTurningCut(seed), test::randomMillingCut(seed)}) {
                for (const double depth : {0.7 * cut.limit, 1.4 * cut.limit}) {
                    const ShortSimulation trial = runShortSimulation(cut.setup, cut.speedRpm, depth).value();
                    const double expected = test::growthRate(cut.setup, cut.speedRpm, depth);
                    QVERIFY2(std::abs(trial.growthRate / expected - 1.0) < 0.25,
                             both(trial.growthRate, expected).c_str());
                    QVERIFY(trial.verdict != (depth < cut.limit ? Outcome::Chatter : Outcome::Stable));
                    QVERIFY(trial.wheelLast.empty());
                }
            }
        }
    }

    void absurdDepthStillGivesFiniteChatter() {
        const ShortSimulation trial = runShortSimulation(loadSetup("milling-4-flutes"), 3000, 0.9).value();
        QCOMPARE(trial.verdict, Outcome::Chatter);
        QVERIFY(std::isfinite(trial.growthRate) && std::ranges::max(trial.highs) <= 1.001 * millimetre);
    }

    void stoppedTrialGivesNothing() {
        std::stop_source source;
        source.request_stop();
        QVERIFY(!runShortSimulation(loadSetup("wheel-basic"), 3100, 0.02, source.get_token()));
    }

    void depthBeyondTheRadiusIsRefused() {
        QVERIFY_THROWS_EXCEPTION(UsageError, basicCut(101));
        QVERIFY_THROWS_EXCEPTION(UsageError, runShortSimulation(loadSetup("wheel-basic"), 3100, 0.101));
    }

    void recordedWheelChatterGrowsThenSaturates() {
        Simulation simulation = basicCut(21);
        const std::vector<double> line = chatterLine(simulation, 45);
        QVERIFY(std::abs(std::log(line[22] / line[12]) / 10 / 0.3038985 - 1.0) < 0.05);
        QVERIFY(line[44] > 0.2 && line[44] < 1.0);
        QVERIFY(std::abs(line[44] / line[38] - 1.0) < 0.05);
    }

    void stableWheelStaysQuietUntilAnOverrideMovesIt() {
        Simulation simulation = basicCut(19);
        QVERIFY(chatterLine(simulation, 45).back() < 0.003);
        // 2690 rpm is unstable at this depth, with 5 or 6 waves.
        simulation.setOverrides(2690.0 / 3100, 1.0);
        simulation.next(20 * rate);
        const Block block = simulation.next(rate);
        QVERIFY(std::ranges::max(block.channel(Tangential)) > 1.2 * mean(block.channel(Tangential)));
    }

    void meanForcesAreThoseOfSteadyGrindingAndFollowTheFeed() {
        Simulation simulation = basicCut(19);
        const double tangential = 60e9 * 0.02 * 0.019 * (0.056 / 60) / (angularSpeed(3100) * 0.1);
        const double angle = std::acos((1 + 0.81) / 2);
        const double normal = tangential * (std::cos(angle) / 0.4 - std::sin(angle));
        for (const double feed : {1.0, 0.5}) {
            simulation.setOverrides(1.0, feed);
            simulation.next(2 * rate);
            const Block block = simulation.next(rate);
            const auto matches = [&](std::size_t channel, double expected) {
                return std::abs(mean(block.channel(channel)) / (feed * expected) - 1.0) < 0.005;
            };
            QVERIFY(matches(Tangential, tangential));
            QVERIFY(matches(Normal, normal));
            QVERIFY(matches(Feed, tangential * (std::cos(angle) + std::sin(angle) / 0.4)));
            QVERIFY(matches(Displacement, normal / std::pow(twoPi * 300, 2)));
        }
    }
};

CHATTER_TEST(ShortSimulationTest)
#include "short_simulation_test.moc"
