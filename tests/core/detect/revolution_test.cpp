// The `revolution` method: its formulas by hand, the published 27 cuts in simulation, and untidy signals.
#include "core/analysis/analysis.h"
#include "core/detect/revolution/cut_phases.h"
#include "core/detect/revolution/perceptron.h"
#include "core/detect/revolution/steadiness.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/model.h"
#include "tests/core/detect/revolution_training.h"
#include "tests/support/linear_stability.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/random.h"
#include "core/base/units.h"

using namespace chatter;
using namespace chatter::test;

namespace {

using Feature = RevolutionFeature;

bool near(double value, double expected, double tolerance) {
    return std::abs(value / expected - 1.0) <= tolerance;
}

/// Air until 0.5 s, and the exit from 3.5 s.
TurnedCut barCut(int diameter, double depthMm, double speedRpm, std::uint64_t seed = 1,
                 double rateHz = 12'800.0) {
    const Setup setup = loadSetup("turning-bar-" + std::to_string(diameter));
    const CutPlan plan{.speedRpm = speedRpm,
                       .depth = depthMm * millimetre,
                       .rateHz = rateHz,
                       .seed = seed,
                       .cutTime = 3.0,
                       .sensorNoise = 0.02};
    return turnedCut(setup, plan, growthRate(setup, speedRpm, plan.depth) > 0.0);
}

TurnedCut stableCut() {
    static const TurnedCut cut = barCut(35, 0.5, 1400.0);
    return cut;
}

TurnedCut chatteringCut() {
    static const TurnedCut cut = barCut(35, 2.0, 1700.0);
    return cut;
}

TurnedCut changed(TurnedCut cut, const std::function<double(double value, double time)>& change) {
    for (std::size_t channel = 0; channel < 2; ++channel) {
        double index = 0.0;
        for (double& value : cut.signal.channel(channel)) {
            value = change(value, index++ / cut.stream.rateHz);
        }
    }
    return cut;
}

/// As probes see it that stand far from the cut: `share` of all motion, and 5 nm of noise as ever.
TurnedCut seenBy(const TurnedCut& cut, double share) {
    Random random(3);
    return changed(cut, [&](double value, double) {
        return millimetre + share * (value - millimetre) + 0.005 * micrometre * random.noise();
    });
}

/// The 35 mm bar at this share of its stability limit, without the probes' noise.
TurnedCut cleanCut(double shareOfLimit, double processNoise, double speedRpm = 1400.0) {
    const Setup setup = loadSetup("turning-bar-35");
    return turnedCut(setup,
                     {.speedRpm = speedRpm,
                      .depth = shareOfLimit * stabilityLimit(setup, speedRpm, 0.01).value().depth,
                      .rateHz = 12'800.0,
                      .cutTime = 3.0,
                      .processNoise = processNoise,
                      .sensorNoise = 0.0},
                     false);
}

/// The cut from `from` on, as a recording of its own.
TurnedCut startingAt(TurnedCut cut, double from, double to) {
    const Block part = cut.signal.slice(static_cast<std::size_t>(from * cut.stream.rateHz),
                                        static_cast<std::size_t>((to - from) * cut.stream.rateHz));
    cut.signal = Block(0, 2, part.frames());
    std::ranges::copy(part.channel(0), cut.signal.channel(0).begin());
    std::ranges::copy(part.channel(1), cut.signal.channel(1).begin());
    return cut;
}

TurnedCut followedBy(TurnedCut first, const TurnedCut& second) {
    Block both(0, 2, first.signal.frames() + second.signal.frames());
    for (std::size_t channel = 0; channel < 2; ++channel) {
        std::ranges::copy(
            second.signal.channel(channel),
            std::ranges::copy(first.signal.channel(channel), both.channel(channel).begin()).out);
    }
    first.signal = both;
    return first;
}

/// With a third channel: a pulse `width` of a revolution wide, which bounces on both edges.
TurnedCut withTachometer(TurnedCut cut, double rest, double pulse, double width) {
    Block block(0, 3, cut.signal.frames());
    std::ranges::copy(cut.signal.channel(0), block.channel(0).begin());
    std::ranges::copy(cut.signal.channel(1), block.channel(1).begin());
    const double period = cut.stream.rateHz / spindleHz(cut.plan.speedRpm);
    Random random(5);
    double index = 0.6 * period;
    for (double& value : block.channel(2)) {
        const auto at = static_cast<int>(std::fmod(index++, period));
        const auto end = static_cast<int>(width * period);
        const bool on = (at < end && at != 1 && at != 3) || at == end + 1 || at == end + 3;
        value = (on ? pulse : rest) + 0.03 * (pulse - rest) * random.noise();
    }
    cut.signal = block;
    cut.stream.channels.push_back({.name = "tacho"});
    return cut;
}

struct Found : AnalysisSummary {
    std::vector<Reading> readings;

    [[nodiscard]] bool ever(CutState state) const {
        return std::ranges::find(readings, state, &Reading::state) != readings.end();
    }
    [[nodiscard]] QByteArray phases() const {
        QByteArray order;
        for (const Reading& reading : readings) {
            if (const std::optional<double> phase = reading.features[Feature::Phase]) {
                const char letter = std::string_view("AECX")[static_cast<std::size_t>(*phase)];
                order.append(order.endsWith(letter) ? 0 : 1, letter);
            }
        }
        return order;
    }
};

Found runWith(const TurnedCut& cut, std::optional<double> speedRpm, const Tuning& tuning = {},
              std::size_t frames = 8192) {
    Analysis analysis(
        cut.stream,
        {.method = "revolution", .conditions = {speedRpm, 1}, .profile = {{"revolution", tuning}}});
    std::vector<Reading> readings;
    for (std::size_t start = 0; start < cut.signal.frames(); start += frames) {
        const AnalysisStep step =
            analysis.push(cut.signal.slice(start, std::min(frames, cut.signal.frames() - start)));
        readings.insert(readings.end(), step.readings.begin(), step.readings.end());
    }
    return {analysis.summary(), readings};
}

Found run(const TurnedCut& cut) {
    return runWith(cut, cut.plan.speedRpm);
}

Features cutting(double airCi, double airCiSd, double ci, double ciSd, double deflection,
                 std::optional<double> steadiness = {}) {
    return {ci, ciSd, 0.0, 0.0, 2.0, airCi, airCiSd, deflection, steadiness};
}

/// Of revolutions of 50 ms: a tone of this RMS, and normal noise of deviation 1.
std::optional<double> steadinessOf(double toneRms, double airCi, int revolutions = 40) {
    constexpr int length = 2000;
    RevolutionRows rows;
    Random random(1);
    for (int index = 0; index < (revolutions + 3) * length; ++index) {
        // One alone has too thin tails.
        const double noise = (random.noise() + random.noise() + random.noise()) / std::sqrt(3.0);
        rows.append(1000.0 + std::sqrt(2.0) * toneRms * std::sin(twoPi * 30.25 * index / length) + noise,
                    0.0);
    }
    Steadiness steadiness;
    for (int revolution = 0; revolution < revolutions; ++revolution) {
        const double start = revolution * length;
        steadiness.add(rows.measure({start, start + length, start + 2 * length, start + 3 * length}), 0.05);
    }
    return steadiness.value(airCi);
}

/// After air with a `ci` of 1 and an `mi` of 0.1 at position 100.
CutPhase phaseAfter(const RevolutionMeasures& next) {
    CutPhases phases;
    for (int window = 0; window < 3; ++window) {
        phases.update({.ci = 1.0, .mi = 0.1, .position = 100.0}, true);
    }
    phases.update(next, true);
    return phases.phase();
}

void checkJudgedRight(const TurnedCut& cut, const Tuning& tuning) {
    const Found found = runWith(cut, cut.plan.speedRpm, tuning);
    QCOMPARE(found.verdict, cut.unstable ? CutState::Chatter : CutState::Stable);
    QCOMPARE(found.phases(), "AECXA");
    QCOMPARE(found.episodes.size(), cut.unstable ? 1U : 0U);
    for (const Reading& reading : found.readings) {
        // The last three revolutions still hold the cut when the exit ends, at 3.6 s.
        const double left = 3.6 + 3.0 / spindleHz(cut.plan.speedRpm);
        QVERIFY(reading.state != CutState::Chatter || (reading.time > 0.6 && reading.time < left));
    }
}

} // namespace

class RevolutionTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    // Ranges of the columns: 2, 4, 0, 6. Their mean is 3 and their deviation the root of 20/3.
    // Means of the rows: 10, 11.5, 12.
    void measuresAMatrixWorkedOutByHand() {
        RevolutionRows rows;
        for (const double r : {10, 10, 10, 10, 12, 14, 10, 10, 11, 11, 10, 16}) {
            rows.append(0.6 * r, 0.8 * r);
        }
        const RevolutionMeasures found = rows.measure({0.0, 4.0, 8.0, 12.0});
        QCOMPARE(found.ci, 3.0 / 1.693);
        QCOMPARE(found.ciSd, std::sqrt(20.0 / 3.0) / 1.693);
        QCOMPARE(found.mi, 2.0);
    }

    // Cut at whole samples, the rows would slip by 0.4 of one and leave a ci of 0.02.
    void resamplesInAngle() {
        RevolutionRows rows;
        for (int index = 0; index < 310; ++index) {
            rows.append(10.0 + std::sin(twoPi * index / 100.4), 0.0);
        }
        QVERIFY(rows.measure({0.0, 100.4, 200.8, 301.2}).ci < 3e-4);
    }

    void takesTheStatisticsOfAir() {
        AirStatistics air;
        air.add({.ci = 1.0, .mi = 0.1});
        air.add({.ci = 2.0, .mi = 0.1});
        QVERIFY(!air.known());
        air.add({.ci = 6.0, .mi = 0.4});
        QVERIFY(air.known());
        QCOMPARE(air.ci(), 3.0);
        QCOMPARE(air.ciSd(), std::sqrt(7.0));
        QCOMPARE(air.miLimit(), 2.575 * 0.2);
    }

    void entryNeedsMiOverItsLimitAndAMovedMean() {
        QCOMPARE(phaseAfter({.ci = 1.0, .mi = 0.258, .position = 105.0}), CutPhase::Entry);
        QCOMPARE(phaseAfter({.ci = 1.0, .mi = 0.257, .position = 105.0}), CutPhase::Air);
        // Three limits are 0.7725.
        QCOMPARE(phaseAfter({.ci = 1.0, .mi = 1.0, .position = 100.78}), CutPhase::Entry);
        QCOMPARE(phaseAfter({.ci = 1.0, .mi = 1.0, .position = 100.77}), CutPhase::Air);
    }

    // (-1 * 2 + 4 * 0.5 + 2 * ci + 3 * 2) / 20 - 1 is 0 at a ci of 7.
    void perceptronStepsWhereItsSumIsZero() {
        const Tuning weights{{"weight_air_ci", -1.0},
                             {"weight_air_ci_sd", 4.0},
                             {"weight_ci", 2.0},
                             {"weight_ci_sd", 3.0},
                             {"bias", -1.0}};
        QCOMPARE(perceptronSum(cutting(2.0, 0.5, 12.0, 2.0, 20.0), weights), 0.5);
        QCOMPARE(perceptronDecides(cutting(2.0, 0.5, 7.01, 2.0, 20.0), weights), true);
        QCOMPARE(perceptronDecides(cutting(2.0, 0.5, 6.99, 2.0, 20.0), weights), false);
        QCOMPARE(perceptronDecides(cutting(2.0, 0.5, 4.01, 2.0, 1.0), weights), true);
        QCOMPARE(perceptronDecides(cutting(2.0, 0.5, 3.99, 2.0, 1.0), weights), false);
        Features entry = cutting(2.0, 0.5, 99.0, 2.0, 20.0);
        entry[Feature::Phase] = 1.0;
        QVERIFY(!perceptronDecides(entry, weights));
    }

    // A quarter wave is left over, so the difference of two revolutions doubles the power of tone and noise
    // alike.
    void steadinessIsTheSquareOfTheTonesShare() {
        QVERIFY(near(steadinessOf(100.0, 0.0).value(), 1.0, 0.01));
        QVERIFY(near(steadinessOf(2.0, 0.0).value(), 0.8 * 0.8, 0.05));
        QVERIFY(steadinessOf(0.0, 0.0).value() < 0.08);
        // Noise that was there in air does not count against the tone.
        QVERIFY(near(steadinessOf(2.0, 1.0).value(), 1.0, 0.05));
        QVERIFY(!steadinessOf(100.0, 0.0, 19));
    }

    void aProfileOfFiveWeightsKeepsItsMeaning() {
        const Tuning five{{"weight_air_ci", -0.3},
                          {"weight_air_ci_sd", 0.0},
                          {"weight_ci", 1.0},
                          {"weight_ci_sd", 0.5},
                          {"bias", -1.0}};
        const auto sum = [](const Tuning& stored) {
            return perceptronSum(cutting(0.0, 0.0, 0.2, 0.1, 1.0, 1.0),
                                 tuningOf(detectorMethod("revolution"), {{"revolution", stored}}));
        };
        QCOMPARE(sum(five).value(), 0.2 + 0.5 * 0.1 - 1.0);
        Tuning six = five;
        six["weight_steady_ci"] = 10.0;
        QCOMPARE(sum(six).value(), 0.2 + 0.5 * 0.1 + 10.0 * 0.2 - 1.0);

        const TurnedCut cut = seenBy(withRinging(cleanCut(0.5, 0.02), {.share = 0.15, .hz = 618.3}), 1.0);
        QCOMPARE(runWith(cut, 1400.0, five).verdict, CutState::Stable);
        QCOMPARE(runWith(cut, 1400.0, {{"air_tone_share", 0.5}}).verdict, CutState::Chatter);
    }

    // The widest margin between 1 and 3 lies at 2.
    void fitsTheWidestMarginDespiteAWrongLabel() {
        std::vector<LabelledWindow> windows;
        for (int copy = 0; copy < 100; ++copy) {
            for (const double ci : {0.5, 1.0, 3.0, 40.0}) {
                windows.push_back({cutting(0.0, 0.0, ci, 0.0, 1.0), ci > 2.0});
            }
        }
        windows.push_back({cutting(0.0, 0.0, 0.7, 0.0, 1.0), true});
        windows.push_back({cutting(0.0, 0.0, 20.0, 0.0, 1.0), false});
        const Tuning fitted = fitPerceptron(windows, {{"air_tone_share", 0.7}});
        QVERIFY(near(-fitted.at("bias") / fitted.at("weight_ci"), 2.0, 0.02));
        QCOMPARE(fitted.at("air_tone_share"), 0.7);
    }

    void shipsTheWeightsThatTrainingGives() {
        const Tuning shipped = weightsOf(tuningOf(detectorMethod("revolution"), {}));
        const Tuning trained = trainShippedWeights();
        QCOMPARE(trained.size(), 6U);
        for (const auto& [name, weight] : trained) {
            // Chatter magnifies the last digits, in which mathematical libraries differ.
            QVERIFY2(std::abs(shipped.at(name) - weight) < 0.02, "Run ./dev weights");
        }
    }

    void classifiesThePublishedDesign() {
        std::vector<TurnedCut> cuts;
        const auto add = [&](int diameter, double depthMm, double speedRpm, bool unstable) {
            cuts.push_back(barCut(diameter, depthMm, speedRpm, cuts.size() + 1, 51'200.0));
            QCOMPARE(cuts.back().unstable, unstable);
        };
        for (int repeat = 0; repeat < 3; ++repeat) {
            for (const int diameter : {30, 35, 40}) {
                add(diameter, 0.5, 1400.0, false);
                add(diameter, 1.5, 1700.0, true);
                add(diameter, 2.0, 1700.0, true);
            }
        }
        for (const int diameter : {30, 35, 40}) {
            add(diameter, 0.3, 900.0, false);
            add(diameter, diameter / 60.0, 2100.0, false);
            add(diameter, 2.6, 1150.0, true);
        }
        std::vector<LabelledWindow> windows;
        for (const TurnedCut& cut : std::span(cuts).first(18)) {
            std::ranges::copy(trainingWindows(cut), std::back_inserter(windows));
        }
        const Tuning trained = fitPerceptron(windows, {});
        for (const TurnedCut& cut : cuts) {
            checkJudgedRight(cut, trained);
            checkJudgedRight(cut, {});
        }
    }

    void steadyRingingRaisesTheAlarm_data() {
        QTest::addColumn<double>("seen");
        QTest::addColumn<double>("overAir");
        QTest::addRow("near the cut") << 1.0 << 200.0;
        QTest::addRow("far from it") << 0.1 << 20.0;
        QTest::addRow("at the chuck") << 0.015 << 3.0;
    }
    void steadyRingingRaisesTheAlarm() {
        QFETCH(double, seen);
        QFETCH(double, overAir);
        const TurnedCut plain = cleanCut(0.5, 0.02);
        QCOMPARE(run(seenBy(plain, seen)).verdict, CutState::Stable);
        // A quarter, a half and three quarters of a wave are left over in a revolution.
        for (const double hz : {612.5, 618.3, 624.2}) {
            const Found found = run(seenBy(withRinging(plain, {.share = 0.15, .hz = hz}), seen));
            const Features& middle = found.readings[found.readings.size() / 2].features;
            QVERIFY(middle[Feature::Ci] > overAir * middle[Feature::AirCi].value());
            QCOMPARE(found.verdict, CutState::Chatter);
            QCOMPARE(found.episodes.size(), 1U);
            QVERIFY(found.episodes.front().alarm < 2.0 && found.episodes.front().end > 3.4);
            QVERIFY(near(found.chatterHz.value(), hz, 0.01));
        }
    }

    void ringingThatComesAndGoesInMidCutIsFollowed() {
        const TurnedCut plain = seenBy(cleanCut(0.5, 0.01), 1.0);
        // Only the x probe sees it, from 2 to 4 s.
        TurnedCut cut = followedBy(startingAt(plain, 0.0, 3.0), startingAt(plain, 1.0, 4.1));
        const double deflection = run(plain).readings[40].features[Feature::Deflection].value();
        for (std::size_t frame = 2 * 12'800; frame < 4 * 12'800; ++frame) {
            cut.signal.channel(0)[frame] +=
                0.15 * deflection * std::sin(twoPi * 618.3 * static_cast<double>(frame) / 12'800.0);
        }
        const Found found = run(cut);
        QCOMPARE(found.episodes.size(), 1U);
        QVERIFY(found.episodes.front().alarm > 2.0 && found.episodes.front().alarm < 3.3);
        QVERIFY(found.episodes.front().end > 3.9 && found.episodes.front().end < 4.2);
    }

    void largeChatterNeedNotBeSteady() {
        Random random(4);
        const TurnedCut plain = seenBy(cleanCut(0.5, 0.02), 1.0);
        const double deflection = run(plain).readings[40].features[Feature::Deflection].value();
        const Found found = run(changed(plain, [&](double value, double time) {
            return time > 1.5 && time < 3.4 ? value + 1.2 * deflection * random.noise() : value;
        }));
        QCOMPARE(found.verdict, CutState::Chatter);
        QVERIFY(found.episodes.front().alarm < 1.9);
    }

    // Their `ci` is above that of the steady ringing, so no limit on it alone tells the two apart.
    void noisyCutsNearTheLimitStayStable() {
        for (const double speedRpm : {700.0, 1400.0, 2100.0}) {
            for (const double seen : {1.0, 0.015}) {
                const Found found = run(seenBy(cleanCut(0.95, 0.1, speedRpm), seen));
                QVERIFY(std::ranges::any_of(found.readings, [](const Reading& reading) {
                    return reading.features[Feature::Ci] >
                           0.15 * reading.features[Feature::Deflection].value_or(1.0);
                }));
                QCOMPARE(found.verdict, CutState::Stable);
            }
        }
    }

    void givesTheToneAndAdviceWithTheAlarm() {
        const Found found = run(chatteringCut());
        const double expected =
            makeModel(loadSetup("turning-bar-35"))->solve({1700.0, 2e-3}).chatterHz.value();
        QVERIFY(near(found.chatterHz.value(), expected, 0.01));
        QVERIFY(60.0 * expected / 1700.0 > 12.0); // waves a revolution
        QCOMPARE(found.advice.value().code, "speed-will-not-cure");
        for (const Reading& reading : found.readings) {
            QCOMPARE(reading.indicator >= 1.0, reading.state == CutState::Chatter);
        }
    }

    void isBlindToBlocksAndUnits() {
        const Found whole = runWith(chatteringCut(), 1700.0, {}, 1'000'000);
        const Found pieces = runWith(chatteringCut(), 1700.0, {}, 37);
        QVERIFY(
            std::ranges::equal(whole.readings, pieces.readings, {}, &Reading::features, &Reading::features));
        for (const auto& [unit, size] : {std::pair{"mm", 1e-3}, {"\u00b5m", 1e-6}, {"", 3e-4}}) {
            TurnedCut cut = changed(chatteringCut(), [size](double value, double) { return value / size; });
            cut.stream.channels = {{"x", unit}, {"y", unit}};
            const Found found = run(cut);
            QVERIFY(std::ranges::equal(whole.readings, found.readings, {}, &Reading::state, &Reading::state));
            QVERIFY(near(found.readings[50].features[Feature::Ci].value() * (*unit == 0 ? size : 1.0),
                         whole.readings[50].features[Feature::Ci].value(), 1e-6));
        }
    }

    // The run-out is six times the deflection.
    void aWrongSpeedWithRunoutRaisesNoAlarm() {
        for (const TurnedCut& plain : {stableCut(), chatteringCut()}) {
            const double speedRpm = plain.plan.speedRpm;
            const TurnedCut cut = changed(plain, [&](double value, double time) {
                return value + 120 * micrometre * std::sin(angularSpeed(speedRpm) * time);
            });
            for (const double error : {0.98, 0.99, 1.01, 1.02}) {
                const Found found = runWith(cut, error * speedRpm);
                QCOMPARE(found.verdict, cut.unstable ? CutState::Chatter : CutState::Stable);
                QVERIFY(cut.unstable || near(found.speedRpm.value(), speedRpm, 1e-3));
            }
        }
    }

    void followsTheMachinesSpeed() {
        const TurnedCut cut = changed(stableCut(), [](double value, double time) {
            const double angle =
                angularSpeed(1400.0) * time + angularSpeed(400.0) * std::max(0.0, time - 1.5);
            return value + 120 * micrometre * std::sin(angle);
        });
        Analysis analysis(cut.stream, {.method = "revolution", .conditions = {1400.0, 1}});
        analysis.push(cut.signal.slice(0, 19'200));
        analysis.setConditions({1800.0, 1});
        const Reading last = analysis.push(cut.signal.slice(19'200, 19'200)).readings.back();
        QCOMPARE(last.state, CutState::Stable);
        QVERIFY(near(last.speedRpm.value(), 1800.0, 1e-3));
        QVERIFY(analysis.summary().episodes.empty());
    }

    void takesRevolutionsFromAnyTachometer() {
        using Pulse = std::array<double, 3>;
        for (const auto& [rest, pulse, width] :
             {Pulse{0.0, 5.0, 0.03}, {24.0, 0.0, 0.03}, {-0.01, -0.02, 0.5}, {1.0, 1.1, 0.3}}) {
            for (const TurnedCut& cut : {stableCut(), chatteringCut()}) {
                const Found found = runWith(withTachometer(cut, rest, pulse, width), std::nullopt);
                QCOMPARE(found.verdict, cut.unstable ? CutState::Chatter : CutState::Stable);
                QVERIFY(near(found.speedRpm.value(), cut.plan.speedRpm, 1e-3));
            }
        }
    }

    void aRapidMoveAfterTheExitRaisesNoAlarm_data() {
        QTest::addColumn<double>("decay");
        QTest::addColumn<double>("shift");
        QTest::addRow("a jolt") << 30.0 << 0.0;
        QTest::addRow("lasting vibration") << 0.0 << 0.0;
        QTest::addRow("a jolt that leaves the probes elsewhere") << 30.0 << 40 * micrometre;
        QTest::addRow("long ringing there") << 8.0 << 40 * micrometre;
    }
    void aRapidMoveAfterTheExitRaisesNoAlarm() {
        QFETCH(double, decay);
        QFETCH(double, shift);
        const TurnedCut air = startingAt(stableCut(), 0.0, 0.45);
        const TurnedCut cut = followedBy(followedBy(stableCut(), air), air);
        const Found found = run(changed(cut, [&](double value, double time) {
            const double since = time - 3.95;
            const double ringing =
                200 * micrometre * std::exp(-decay * since) * std::sin(twoPi * 603.0 * since);
            return since < 0.0 ? value : value + shift + ringing;
        }));
        QCOMPARE(found.verdict, CutState::Stable);
    }

    void ringingInAirIsAcceptedOnlyUpToItsShare() {
        const TurnedCut cut = startingAt(stableCut(), 1.5, 3.4);
        QCOMPARE(runWith(cut, 1400.0, {{"air_tone_share", 0.4}}).verdict, CutState::Unknown);
        QCOMPARE(runWith(cut, 1400.0, {{"air_tone_share", 1.0}}).verdict, CutState::NoCut);
    }

    void aKnockInTheCutRaisesNoAlarm() {
        const Found found = run(changed(stableCut(), [](double value, double time) {
            const double since = std::max(0.0, time - 2.0);
            return value + 500 * micrometre * std::exp(-150.0 * since) * std::sin(twoPi * 603.0 * since);
        }));
        QCOMPARE(found.verdict, CutState::Stable);
    }

    void followsSeveralPassesWithDriftingProbes() {
        // The simulator's noise grows with the depth; that of the same probes does not.
        CutPlan plan = stableCut().plan;
        plan.depth *= 5.0;
        plan.sensorNoise /= 5.0;
        const TurnedCut deep = turnedCut(loadSetup("turning-bar-35"), plan, true);
        const TurnedCut passes = followedBy(followedBy(followedBy(stableCut(), deep), stableCut()), deep);
        const Found found =
            run(changed(passes, [](double value, double time) { return value + 0.3 * micrometre * time; }));
        QCOMPARE(found.phases(), "AECXAECXAECXAECXA");
        QCOMPARE(found.episodes.size(), 2U);
    }

    void saysWhyItCannotTell() {
        const auto check = [](const Found& found, std::string_view why, std::string_view code) {
            QCOMPARE(found.verdict, CutState::Unknown);
            QVERIFY2(english(found.reason).find(why) != std::string::npos, english(found.reason).c_str());
            QVERIFY(!found.ever(CutState::Stable) && !found.ever(CutState::NoCut));
            QCOMPARE(std::ranges::find(found.readings, found.reason, &Reading::reason)->reasonCode, code);
        };
        for (TurnedCut cut : {stableCut(), chatteringCut()}) {
            check(run(startingAt(cut, 1.5, 3.4)), "no air cutting", "needs-air");
            check(run(changed(startingAt(cut, 0.0, 0.45), [](double value, double) { return value - 1e-3; })),
                  "no DC part", "no-dc-part");
            check(runWith(cut, std::nullopt), "spindle speed", "needs-speed");
            check(runWith(cut, 100'000.0), "samples", "speed-out-of-range");
            check(run(withTachometer(cut, 1.0, 1.0, 0.1)), "pulses", "irregular-pulses");
            std::ranges::fill(cut.signal.channel(1), 1e-3);
            check(run(cut), "constant", "no-signal");
        }
    }

    void everyReasonHasItsCode() {
        std::vector<std::string> codes;
        for (const Reading& reading : run(chatteringCut()).readings) {
            QCOMPARE(reading.reasonCode.empty(), reading.reason.empty());
            if (!reading.reasonCode.empty() && std::ranges::count(codes, reading.reasonCode) == 0) {
                codes.push_back(reading.reasonCode);
            }
        }
        codes.resize(4);
        QCOMPARE(codes, (std::vector<std::string>{"measuring-air", "entering", "confirming", "leaving"}));
    }

    void learnsTheAirAfterAStartInMidCut() {
        const Found found = run(followedBy(startingAt(chatteringCut(), 2.0, 4.1), chatteringCut()));
        QCOMPARE(found.phases(), "AECXA");
        QCOMPARE(found.episodes.size(), 1U);
    }

    void aGapOverTheEntryHidesNoChatter() {
        const Found found = run(changed(chatteringCut(), [](double value, double time) {
            return time > 0.45 && time < 2.0 ? std::nan("") : value;
        }));
        QCOMPARE(found.verdict, CutState::Chatter);
        QVERIFY(!found.ever(CutState::Stable));
    }
};

CHATTER_TEST(RevolutionTest)
#include "revolution_test.moc"
