// The installed library, used as a program of the first release would. Add to this file; change nothing in
// it.
#include "tests/support/test_table.h"

#include <chatterscope/detect.h>
#include <chatterscope/stability.h>

#include <cmath>
#include <fstream>
#include <numbers>
#include <random>

#include <QTemporaryDir>
#include <QTest>

using namespace chatterscope;

namespace {

constexpr double rateHz = 8000.0;
constexpr double speedRpm = 3000.0;
constexpr int teeth = 2;
constexpr double chatterHz = 837.0;
constexpr double onset = 2.0;

/// Harmonics of the teeth, and from `onset` a tone between them.
std::vector<double> cut() {
    constexpr double twoPi = 2.0 * std::numbers::pi;
    std::mt19937 random(1);
    std::normal_distribution noise(0.0, 0.02);
    std::vector<double> values;
    for (int index = 0; index < 4 * static_cast<int>(rateHz); ++index) {
        const double time = index / rateHz;
        double value =
            noise(random) + std::clamp(8.0 * (time - onset), 0.0, 3.0) * std::sin(twoPi * chatterHz * time);
        for (int harmonic = 1; harmonic <= 12; ++harmonic) {
            value += std::sin(twoPi * harmonic * teeth * speedRpm / 60.0 * time + harmonic) / harmonic;
        }
        values.push_back(value);
    }
    return values;
}

DetectOptions conditions() {
    DetectOptions options;
    options.speedRpm = speedRpm;
    options.teeth = teeth;
    return options;
}

Setup bar() {
    return Setup::parse("format = 1\nname = 'Bar'\n[[mode]]\nfrequency_hz = 500\ndamping_ratio = 0.05\n"
                        "stiffness_n_per_m = 1e7\n[turning]\nkf_n_per_mm2 = 1000\nfeed_mm_per_rev = 0.1\n");
}

/// 2 k ζ (1 + ζ) / K_f, below which every speed is stable.
constexpr double lowestLimitMm = 1.05;

} // namespace

class LibraryTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsAndJudgesAFile() {
        const QTemporaryDir folder;
        const std::filesystem::path file = folder.filePath(QStringLiteral("cut.csv")).toStdString();
        const std::vector<double> values = cut();
        {
            std::ofstream text(file);
            text << "Spindle (g)\n";
            for (const double value : values) {
                text << value << '\n';
            }
        }
        QVERIFY_THROWS_EXCEPTION(Error, Recording{file}); // it states no rate
        Recording recording(file, {rateHz, std::nullopt});
        QCOMPARE(recording.rateHz(), rateHz);
        QCOMPARE(recording.channels().at(0).name, "Spindle");
        QCOMPARE(recording.channels().at(0).unit, "g");
        std::size_t count = 0;
        while (const std::optional<Samples> samples = recording.read()) {
            QCOMPARE(samples->firstIndex, static_cast<std::int64_t>(count));
            QVERIFY(std::abs(samples->channels.at(0).at(0) - values.at(count)) < 1e-4);
            count += samples->channels[0].size();
        }
        QCOMPARE(count, values.size());
        QVERIFY(recording.takeWarnings().empty());

        const Detection found = detect(file, conditions(), {rateHz, std::nullopt});
        QCOMPARE(found.verdict, Verdict::Chatter);
        QVERIFY(std::abs(found.chatterHz.value() - chatterHz) < 2.0);
        QVERIFY(std::abs(found.speedRpm.value() - speedRpm) < 10.0);
        QVERIFY(std::abs(found.speedsRpm.at(0) - 60.0 * chatterHz / (8 * teeth)) < 10.0);
        QCOMPARE(found.episodes.size(), 1U);
        QVERIFY(found.episodes[0].alarm > onset && found.episodes[0].alarm < onset + 1.0);
    }

    // 60 × 837 / 2 = 25 110 rpm is one wave a tooth: 7.61 waves at 3300 rpm, and 6.97 at 3600.
    void keepsToListedSpeeds() {
        DetectOptions options = conditions();
        options.cutting = true;
        options.speedsRpm = {3000.0, 3300.0, 3600.0};
        Detector detector(rateHz, {{"Spindle", "g", std::nullopt}}, options);
        detector.push({0, {cut()}});
        const Detection found = detector.result();
        QCOMPARE(found.speedsRpm, std::vector{3600.0});
        QCOMPARE(found.adviceCode, "change-speed");
        options.speedsRpm = {-1.0};
        QVERIFY_THROWS_EXCEPTION(UsageError, Detector(rateHz, {{"Spindle", "g", std::nullopt}}, options));
    }

    void followsASignalInPieces() {
        const std::vector<double> values = cut();
        Detector detector(rateHz, {{"Spindle", "g", std::nullopt}}, conditions());
        std::vector<Verdict> eachSecond;
        constexpr auto second = static_cast<std::int64_t>(rateHz);
        for (std::int64_t first = 0; first < std::ssize(values); first += second) {
            eachSecond.push_back(
                detector.push({first, {{values.begin() + first, values.begin() + first + second}}}));
        }
        QCOMPARE(eachSecond[1], Verdict::Stable);
        QCOMPARE(eachSecond[3], Verdict::Chatter);
        QCOMPARE(detector.result().lostSamples, 0);
        detector.push({std::ssize(values) + 7, {{0.0}}});
        QCOMPARE(detector.result().lostSamples, 7);
    }

    void solvesAPointAndAChart() {
        QCOMPARE(bar().name(), "Bar");
        const Point calm = solvePoint(bar(), 1000.0, 0.9 * lowestLimitMm);
        QCOMPARE(calm.stability, Stability::Stable);
        QVERIFY(calm.growthRate.value() < 0.0);
        QCOMPARE(solvePoint(bar(), 1000.0, 3.0 * lowestLimitMm, Solver::ZeroOrder).stability,
                 Stability::Unstable);

        const Chart chart =
            solveChart(bar(), {1000.0, 1100.0, 51}, {0.99 * lowestLimitMm, 1.01 * lowestLimitMm, 2});
        QCOMPARE(chart.speedsRpm.at(1), 1002.0);
        QCOMPARE(chart.depthsMm.at(1), 1.01 * lowestLimitMm);
        const auto stableAt = [&](std::size_t depth) {
            return std::ranges::count_if(
                chart.cells, [&](const auto& column) { return column.at(depth) == Stability::Stable; });
        };
        QCOMPARE(stableAt(0), 51);
        QVERIFY(stableAt(1) < 51);
    }

    void throwsOnlyItsOwnErrors() {
        QVERIFY_THROWS_EXCEPTION(Error, Setup::load("no-such-setup"));
        QVERIFY_THROWS_EXCEPTION(Error, Setup::parse("format = 1"));
        QVERIFY_THROWS_EXCEPTION(Error, detect("no-such-file.wav"));
        QVERIFY_THROWS_EXCEPTION(UsageError, solvePoint(bar(), -1.0, 1.0));
        QVERIFY_THROWS_EXCEPTION(UsageError, solvePoint(bar(), 1000.0, NAN));
        QVERIFY_THROWS_EXCEPTION(UsageError, solveChart(bar(), {1.0, 2.0, 1'000'000'000}, {1.0, 2.0, 2}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Detector(0.0, {{}}));
        QVERIFY_THROWS_EXCEPTION(UsageError, Detector(rateHz, {}));
        Detector detector(rateHz, {{}, {}});
        QVERIFY_THROWS_EXCEPTION(UsageError, detector.push({0, {{1.0}}}));
        QVERIFY_THROWS_EXCEPTION(UsageError, detector.push({0, {{1.0}, {1.0, 2.0}}}));
        detector.push({0, {{1.0}, {1.0}}});
        QVERIFY_THROWS_EXCEPTION(UsageError, detector.push({0, {{1.0}, {1.0}}}));
    }
};

CHATTER_TEST(LibraryTest)
#include "library_test.moc"
