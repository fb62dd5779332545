// `peak-ratio` on forces made of sines and on simulated grinding, and `auto` on the same grinding.
#include "core/analysis/analysis.h"
#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/detect/peak/peak_detector.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <functional>

using namespace chatter;
using namespace chatter::peak;

namespace {

using Force = std::function<double(double)>;
constexpr double rateHz = 10'000.0;

double sine(double hz, double time) {
    return std::sin(twoPi * hz * time);
}

Block sampled(double seconds, const Force& force, double noise = 0.5) {
    Block block(0, 1, static_cast<std::size_t>(seconds * rateHz));
    Random random(1);
    for (double index = 0.0; double& sample : block.channel(0)) {
        sample = force(index++ / rateHz) + noise * random.noise();
    }
    return block;
}

struct Run {
    explicit Run(const Block& block, const CutConditions& conditions = {}, const Tuning& tuning = {},
                 std::size_t frames = 4096) {
        const DetectorMethod& method = detectorMethod("peak-ratio");
        const auto detector = method.create({rateHz, {{"Fz", "N", {}}}}, conditions,
                                            tuningOf(method, {{"peak-ratio", tuning}}));
        for (std::size_t done = 0; done < block.frames(); done += frames) {
            detector->push(block.slice(done, std::min(frames, block.frames() - done)), readings);
        }
        const Features findings = detector->findings();
        settled = findings[0].value_or(NAN);
        growthRate = findings[1].value_or(NAN);
        dampingRatio = findings[2].value_or(NAN);
    }

    [[nodiscard]] std::ptrdiff_t count(CutState state) const {
        return std::ranges::count(readings, state, &Reading::state);
    }
    /// Of the last stretch of cutting.
    [[nodiscard]] double last(Feature feature) const {
        const auto found = std::find_if(readings.rbegin(), readings.rend(),
                                        [](const Reading& each) { return each.features[Ratio].has_value(); });
        return found == readings.rend() ? NAN : found->features[feature].value_or(NAN);
    }

    std::vector<Reading> readings;
    double settled = 0.0;
    double growthRate = 0.0;
    double dampingRatio = 0.0;
};

/// 0 to 1: a second of air, then passes of `length` with edges of 50 ms, `pause` apart.
double engagement(double time, double length, double pause) {
    const double within = std::fmod(time - 1.0, length + pause);
    return std::clamp(std::min(within, length - within + 0.05) / 0.05, 0.0, 1.0);
}

Block grinding(double depth, std::uint64_t seed, StreamInfo& stream) {
    Simulation simulation(loadSetup("wheel-basic"),
                          {.speedRpm = 3100.0, .depth = depth, .rateHz = rateHz, .seed = seed});
    stream = simulation.info();
    return simulation.next(static_cast<std::size_t>(45 * rateHz));
}

} // namespace

class PeakRatioTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void ratioIsAmplitudeOverMeanForceBetweenBinsAndForEitherSign() {
        for (const double hz : {455.0, 455.12, 455.25, 455.5}) {
            for (const double mean : {120.0, -120.0}) {
                const Run run(sampled(3, [&](double t) { return mean + 42.0 * sine(hz, t); }));
                VERIFY_WITHIN(run.settled, 0.35, 0.003);
                VERIFY_WITHIN(run.last(LineHz), hz, 5e-5);
                VERIFY_WITHIN(run.last(MeanForce), 120.0, 0.001);
                VERIFY_WITHIN(std::ranges::max(run.readings.back().spectrum->amplitudes), 0.35, 0.003);
                QVERIFY(std::isnan(run.growthRate));
            }
        }
    }

    void eachThresholdHoldsFromBothSides() {
        const auto at = [](double amplitude, const Tuning& tuning = {}) {
            return Run(sampled(3, [=](double t) { return 100.0 + amplitude * sine(455.3, t); }), {}, tuning);
        };
        QCOMPARE(at(9.9).last(Rising), 0.0);
        QCOMPARE(at(10.1).last(Rising), 1.0);
        QCOMPARE(at(19.8).readings.back().state, CutState::Stable);
        QCOMPARE(at(20.2).readings.back().state, CutState::Chatter);
        QCOMPARE(at(29.8, {{"threshold", 0.3}}).readings.back().state, CutState::Stable);
        QCOMPARE(at(30.2, {{"threshold", 0.3}}).readings.back().state, CutState::Chatter);
    }

    void publishedGrowthGivesThePublishedDampingRatioAndTheTimeLeft() {
        const auto force = [](double t) { return 100.0 + std::exp(0.06999 * t) * sine(455.09, t); };
        const Run run(sampled(30, force));
        VERIFY_WITHIN(run.growthRate, 0.06999, 0.01);
        VERIFY_WITHIN(run.dampingRatio, -0.002448 * percent, 0.01);
        VERIFY_WITHIN(run.last(CuttingTime) + run.last(TimeLeft), std::log(20.0) / 0.06999, 0.005);
        QCOMPARE(run.count(CutState::Chatter), 0);
    }

    void fitsNeitherFloorNorSaturationAndFollowsNeitherRunOutNorOvertone() {
        const Run run(sampled(140, [](double t) {
            const double a = 50.0 * std::tanh(0.01 * std::exp(0.1 * t) / 50.0);
            return 100.0 + 25.0 * sine(45.4, t) + 8.0 * sine(3 * 45.4, t) + 0.3 * sine(10 * 45.4, t) +
                   a * sine(455.09, t) + a * a / 45.0 * sine(2 * 455.09, t);
        }));
        VERIFY_WITHIN(run.growthRate, 0.1, 0.05);
        VERIFY_WITHIN(run.settled, 0.5, 0.02);
        VERIFY_WITHIN(run.last(LineHz), 455.09, 0.001);
        QVERIFY(std::isnan(run.last(TimeLeft)));
        const auto alarm = std::ranges::find(run.readings, CutState::Chatter, &Reading::state);
        VERIFY_WITHIN(alarm->time, 10.0 * std::log(5000.0 * std::atanh(0.4)), 0.025);
    }

    void growthCarriesOnAcrossPassesWhateverTheOffset_data() {
        QTest::addColumn<double>("length");
        QTest::addColumn<double>("pause");
        QTest::addColumn<double>("offset");
        QTest::addColumn<double>("drift");
        QTest::newRow("long") << 4.0 << 2.0 << 0.0 << 0.0;
        QTest::newRow("short") << 0.5 << 0.5 << 0.0 << 0.0;
        QTest::newRow("no rest in air") << 0.8 << 0.2 << 0.0 << 0.0;
        QTest::newRow("offset") << 2.0 << 1.0 << 30.0 << 0.0;
        QTest::newRow("offset against the force") << 2.0 << 1.0 << -300.0 << 0.0;
        QTest::newRow("drift") << 2.0 << 1.0 << 0.0 << 1.0;
    }

    void growthCarriesOnAcrossPassesWhateverTheOffset() {
        const QFETCH(double, length);
        const QFETCH(double, pause);
        const QFETCH(double, offset);
        const QFETCH(double, drift);
        const double passes = std::round(20.0 / length);
        double cutting = 0.0;
        Random random(2);
        const Run run(sampled(1.0 + passes * (length + pause), [&](double t) {
            const double share = engagement(t, length, pause);
            cutting += share / rateHz;
            return offset + drift * t +
                   share * (100.0 + 2.0 * random.noise() + 2.0 * std::exp(0.1 * cutting) * sine(455.09, t));
        }));
        QCOMPARE(run.last(Pass), passes);
        VERIFY_WITHIN(run.last(MeanForce), 100.0, 0.03);
        VERIFY_WITHIN(run.growthRate, 0.1, 0.03);
        QCOMPARE(run.count(CutState::Chatter), 0);
        QVERIFY(pause < 0.5 || run.count(CutState::NoCut) >= std::lround(passes) - 1);
    }

    void ringingAtEntryAndExitAndAToneFromTheAirRaiseNoAlarm() {
        const Run run(sampled(21, [](double t) {
            const double sinceEdge = std::fmod(t, 1.0);
            const double ringing = t < 1.0 ? 0.0 : 40.0 * std::exp(-30.0 * sinceEdge) * sine(300.0, t);
            return 40.0 * engagement(t, 1.0, 1.0) + ringing + 10.0 * sine(730.0, t);
        }));
        QCOMPARE(run.count(CutState::Chatter), 0);
        QCOMPARE(run.last(Pass), 10.0);
    }

    void aSlowEntryIsNotTakenForDrift() {
        const Run run(sampled(14, [](double t) {
            return 100.0 * std::clamp((t - 3.0) / 8.0, 0.0, 1.0) + 3.0 * sine(52.0, t);
        }));
        QCOMPARE(run.readings.back().state, CutState::Stable);
        VERIFY_WITHIN(run.last(MeanForce), 100.0, 0.02);
    }

    void sparkingOutUnderASteadyToneRaisesNoAlarm() {
        const Run run(sampled(20, [](double t) {
            return 100.0 * std::min(1.0, std::exp(2.0 - t / 2.0)) + 2.0 * sine(400.0, t);
        }));
        QVERIFY(run.count(CutState::Stable) > 4);
        QCOMPARE(run.count(CutState::Chatter), 0);
    }

    void airIsNoCutAndASignalWithoutMeanIsUnknown() {
        QCOMPARE(Run(sampled(3.1, [](double) { return 0.0; })).count(CutState::NoCut), 3);
        const Run coupled(sampled(3.1, [](double t) { return 30.0 * sine(455.0, t); }));
        QCOMPARE(coupled.count(CutState::Unknown), 3);
        QVERIFY(english(coupled.readings.back().reason).find("no mean force") != std::string::npos);
        QCOMPARE(
            Run(sampled(2, [](double) { return 7.0; }, 0.0)).readings.back().fault, SignalFault::NoSignal);
    }

    void refusesARateTooLowForChatter() {
        QVERIFY_THROWS_EXCEPTION(UsageError, Analysis({100.0, {{"Fz", "N", {}}}}, {.method = "peak-ratio"}));
    }

    void isBlindToBlockSize() {
        const Block block =
            sampled(9, [](double t) { return engagement(t, 1.7, 0.6) * (100.0 + 5.0 * t * sine(455.0, t)); });
        const Run whole(block, {}, {}, block.frames());
        const Run pieces(block, {}, {}, 37);
        QVERIFY(whole.count(CutState::Chatter) > 0);
        QVERIFY(std::ranges::equal(whole.readings, pieces.readings, [](const Reading& a, const Reading& b) {
            return a.time == b.time && a.state == b.state && a.features == b.features;
        }));
    }

    void trainingPutsTheThresholdBetweenTheClasses() {
        const DetectorMethod& method = detectorMethod("peak-ratio");
        const std::vector<LabelledWindow> windows{
            {{0.0}, false}, {{0.04}, false}, {{0.09}, true}, {{0.5}, true}};
        const Tuning tuning = method.fit(windows, tuningOf(method, {}));
        QCOMPARE(tuning.at("threshold"), 0.06);
        QCOMPARE(tuning.at("rising"), 0.03);
        QCOMPARE(method.decide({0.061}, tuning), std::optional(true));
        QCOMPARE(method.decide({0.059}, tuning), std::optional(false));
        QVERIFY(!method.decide({std::nullopt}, tuning));
    }

    void recoversTheRightmostRootOfSimulatedGrinding() {
        const PointResult root = makeModel(loadSetup("wheel-basic"))->solve({3100.0, 21 * millimetre});
        for (std::uint64_t seed = 1; seed <= 6; ++seed) {
            StreamInfo stream;
            const std::vector<std::size_t> normal{2};
            const Run run(grinding(21 * millimetre, seed, stream).select(normal), {3100.0, 1});
            qInfo("%.2f Hz, %.4f /s", run.last(LineHz), run.growthRate);
            VERIFY_WITHIN(run.last(LineHz), root.chatterHz.value_or(0.0), 0.005);
            VERIFY_WITHIN(run.growthRate, root.growthRate.value_or(0.0), 0.1);
            QCOMPARE(run.readings.back().state, CutState::Chatter);
        }
    }

    void bothDetectorsAlarmAt21MillimetresAndNotAt19() {
        std::vector<AnalysisSettings> choices{{.method = "peak-ratio"}};
        for (const CutConditions& conditions : {CutConditions{3100.0, 1}, {3100.0, {}}, {}}) {
            choices.push_back({.conditions = conditions});
            choices.push_back({.channels = {"Fz"}, .conditions = conditions});
        }
        for (const auto& [depth, seed] : {std::pair(21, 1U), {21, 2U}, {19, 1U}, {19, 2U}}) {
            StreamInfo stream;
            const Block block = grinding(depth * millimetre, seed, stream);
            for (const AnalysisSettings& settings : choices) {
                Analysis analysis(stream, settings);
                analysis.push(block);
                const AnalysisSummary summary = analysis.summary();
                // With no speed, nothing in this signal shows that a spindle is behind it.
                const bool blind = settings.method == "auto" && !settings.conditions.speedRpm;
                const CutState quiet = blind ? CutState::Unknown : CutState::Stable;
                QCOMPARE(summary.verdict, depth == 21 ? CutState::Chatter : quiet);
                QCOMPARE(summary.episodes.size(), depth == 21 ? 1U : 0U);
                // From the noise, at 0.3 /s, the line needs some 27 s to saturate.
                QVERIFY(depth == 19 || summary.episodes.front().alarm < 30.0);
            }
        }
    }
};

CHATTER_TEST(PeakRatioTest)
#include "peak_ratio_test.moc"
