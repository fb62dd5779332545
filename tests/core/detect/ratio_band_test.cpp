// `grinding-ratio`, `milling-ratio` and `band-rms`, on signals whose content is known exactly.
#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/detect/band/learning.h"
#include "core/detect/corner_fit.h"
#include "core/detect/ratio/ratio_rule.h"
#include "core/signal/butterworth.h"
#include "tests/core/detect/made_signal.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;
using namespace chatter::test;

namespace {

using Readings = std::vector<Reading>;
using enum CutState;

constexpr double rootTwo = std::numbers::sqrt2;

struct Signal {
    StreamInfo stream;
    Block block;

    Signal(std::size_t channels, double seconds, double rateHz)
        : stream{rateHz, std::vector<Channel>(channels, {"F", "N", {}})},
          block(0, channels, static_cast<std::size_t>(seconds * rateHz)) {}

    Signal& add(std::size_t channel, const Course& value) {
        for (double index = 0.0; double& sample : block.channel(channel)) {
            sample += value(index++ / stream.rateHz);
        }
        return *this;
    }

    Signal& sines(double hz, const Triple& amplitudes, const Course& gain = constant(1.0)) {
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            add(channel,
                [&](double t) { return gain(t) * amplitudes[channel] * std::sin(twoPi * hz * t + 1); });
        }
        return *this;
    }

    Signal& means(const Triple& values, const Course& gain = constant(1.0)) {
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            add(channel, [&](double t) { return gain(t) * values[channel]; });
        }
        return *this;
    }

    Signal& noise(const Triple& rms, const Course& gain = constant(1.0)) {
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            add(channel, [&](double t) { return gain(t) * rms[channel] * random_.noise(); });
        }
        return *this;
    }

    /// Of every `period` frames, the first `kept` reach the detector, in blocks of at most `frames`.
    [[nodiscard]] Readings read(const char* name, const Tuning& tuning = {}, const CutConditions& cut = {},
                                std::size_t frames = 4096, std::size_t kept = 1 << 30,
                                std::size_t period = 1 << 30) const {
        const DetectorMethod& method = detectorMethod(name);
        const auto detector = method.create(stream, cut, tuningOf(method, {{name, tuning}}));
        Readings readings;
        for (std::size_t burst = 0; burst < block.frames(); burst += period) {
            const std::size_t end = std::min(burst + kept, block.frames());
            for (std::size_t start = burst; start < end; start += frames) {
                detector->push(block.slice(start, std::min(frames, end - start)), readings);
            }
        }
        return readings;
    }

private:
    Random random_{7};
};

Signal forces(double seconds = 1.0, double rateHz = 10'000.0) {
    return {3, seconds, rateHz};
}

Signal acceleration(double seconds = 1.0, double rateHz = 20'000.0) {
    return {1, seconds, rateHz};
}

/// A letter a reading: unknown, no cut, stable, chatter.
QString states(const Readings& readings) {
    QString letters;
    for (const Reading& reading : readings) {
        letters += QLatin1Char(stateName(reading.state).front());
    }
    return letters;
}

bool near(std::optional<double> value, double expected, double share) {
    return value && std::abs(*value / expected - 1.0) <= share;
}

/// Of the fourth order, where `detuning` is 1 at a corner.
double butterworthGain(double detuning) {
    return 1.0 / std::sqrt(1.0 + std::pow(detuning, 8));
}

double gainOf(Butterworth filter, double hz, double rateHz) {
    Signal signal = acceleration(1.1, rateHz).sines(hz, {1.0});
    filter.apply(signal.block.channel(0));
    double sum = 0.0;
    for (const double sample : signal.block.channel(0).last(static_cast<std::size_t>(rateHz))) {
        sum += sample * sample;
    }
    return std::sqrt(2.0 * sum / rateHz);
}

const Tuning unitThreshold{{"threshold", 1.0}};
const Triple grindingChatter{5.0, 10.0, 10.0};

} // namespace

class RatioBandTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void filtersHaveTheGainOfTheirFormula() {
        const auto warped = [](double hz) { return std::tan(pi * hz / 20'000.0); };
        const double low = warped(6000.0);
        const double high = warped(7000.0);
        for (const double hz : {3000.0, 5000.0, 5700.0, 6000.0, 6500.0, 7000.0, 8000.0}) {
            const double w = warped(hz);
            QVERIFY(near(gainOf(Butterworth::bandPass(6000.0, 7000.0, 20'000.0), hz, 20'000.0),
                         butterworthGain((w * w - low * high) / (w * (high - low))), 1e-6));
            QVERIFY(near(gainOf(Butterworth::lowPass(6000.0, 20'000.0), hz, 20'000.0),
                         butterworthGain(w / low), 1e-6));
        }
    }

    void averageVarianceIsTheUpperMeanLessTheLower() {
        // The mean is 4: (5 + 9) / 2 − (1 + 1 + 4) / 3.
        QCOMPARE(averageVariance(std::array{1.0, 5.0, 4.0, 9.0, 1.0}), 5.0);
        const Reading reading = forces().sines(437.0, {3.0, 4.0, 8.0}).read("grinding-ratio").front();
        QCOMPARE(reading.time, 0.2);
        const std::array expected{0.75, 0.375, 0.5, 12.0 / pi, 16.0 / pi, 32.0 / pi};
        for (std::size_t index = 0; index < expected.size(); ++index) {
            QVERIFY(near(reading.features[index], expected[index], 0.002));
        }
    }

    void eachPublishedThresholdHoldsFromBothSides_data() {
        QTest::addColumn<QByteArray>("method");
        QTest::addColumn<Triple>("edge");
        QTest::addColumn<Triple>("inwards");
        QTest::addColumn<Tuning>("tuning");
        QTest::newRow("g1") << QByteArray("grinding-ratio") << Triple{6, 10, 10} << Triple{-1, 0, 0}
                            << Tuning{};
        QTest::newRow("g2") << QByteArray("grinding-ratio") << Triple{8, 20, 10} << Triple{-1, 0, 0}
                            << Tuning{};
        QTest::newRow("g3") << QByteArray("grinding-ratio") << Triple{3, 9, 10} << Triple{0, 1, 0}
                            << Tuning{};
        QTest::newRow("av1") << QByteArray("milling-ratio") << Triple{19, 10, 10} << Triple{1, 0, 0}
                             << Tuning{};
        QTest::newRow("av2") << QByteArray("milling-ratio") << Triple{12.5, 6.4, 10} << Triple{1, 0, 0}
                             << Tuning{};
        QTest::newRow("av3") << QByteArray("milling-ratio") << Triple{20, 6, 10} << Triple{0, 1, 0}
                             << Tuning{};
        QTest::newRow("own") << QByteArray("milling-ratio") << Triple{30, 10, 10} << Triple{1, 0, 0}
                             << Tuning{{"av1_above", 3.0}};
    }
    void eachPublishedThresholdHoldsFromBothSides() {
        QFETCH(const QByteArray, method);
        QFETCH(const Triple, edge);
        QFETCH(const Triple, inwards);
        QFETCH(const Tuning, tuning);
        for (const double factor : {0.99, 1.01}) {
            Triple amplitudes{};
            std::ranges::transform(edge, inwards, amplitudes.begin(),
                                   [&](double value, double sign) { return value * std::pow(factor, sign); });
            for (const double hz : {50.0, 437.0}) {
                for (const Triple& means : {Triple{}, Triple{40, -90, 200}}) {
                    const Readings readings =
                        forces().sines(hz, amplitudes).means(means).read(method.data(), tuning);
                    QCOMPARE(states(readings), factor > 1.0 ? u"ccccc" : u"sssss");
                    QVERIFY(near(readings.back().indicator, factor, 1e-3));
                }
            }
        }
    }

    void forcesAreLowPassedWhereTheRateAllows() {
        Signal signal = forces(1.0, 50'000.0).sines(437.0, {7, 10, 10}).means({900, 900, 900});
        // Unfiltered, this would put g1 inside the box.
        const Readings readings = signal.sines(15'000.0, {0, 15, 15}).read("grinding-ratio");
        QCOMPARE(states(readings), u"sssss");
        QVERIFY(near(readings.front().features[0], 0.7, 0.01));
    }

    void airIsNeverJudged() {
        // Its ratios lie inside the box.
        const Triple hiss{0.05, 0.1, 0.1};
        QCOMPARE(states(forces(20.0).noise(hiss).read("grinding-ratio")), QString(100, u'n'));
        QCOMPARE(states(forces(20.0).noise(hiss).means({3, -7, 12}).read("grinding-ratio")),
                 QString(100, u'u'));
        QCOMPARE(states(forces().noise(hiss).sines(50.0, {0.2, 0.4, 0.4}).read("grinding-ratio")), u"nnnnn");
        QCOMPARE(states(forces().noise(hiss).noise(hiss, between(0.4, 9, 5)).read("grinding-ratio")),
                 u"nnnnn");
        QCOMPARE(
            states(forces().noise(hiss).sines(100, {0.2, 0.4, 0.4}).read("grinding-ratio", {}, {6000.0})),
            u"nnnnn");
    }

    void aCutIsJudgedBetweenItsEntryAndExit() {
        const Course cut = between(0.5, 1.3, 1.0);
        // The steady forces alone would lie inside the box.
        const auto pass = [&] { return forces(2.0).noise({0.05, 0.1, 0.1}).means({20, 100, 100}, cut); };
        QCOMPARE(states(pass().noise({3, 3, 6}, cut).read("grinding-ratio")), u"nnusssunnn");
        QCOMPARE(states(pass().noise({3, 3, 6}, cut).means({3, -7, 12}).read("grinding-ratio")),
                 u"uuusssunnn");
        QCOMPARE(states(pass().sines(437.0, grindingChatter, cut).read("grinding-ratio")), u"nnucccunnn");
    }

    void aDeadChannelIsAFault() {
        for (const double hiss : {0.0, 0.5}) {
            Signal signal = forces().sines(437.0, {0, 10, 10}).noise({hiss, 0.5, 0.5});
            signal.stream.channels[0].name = "Fx";
            const Readings readings = signal.read("grinding-ratio");
            QCOMPARE(states(readings), u"uuuuu");
            QCOMPARE(readings.back().fault, SignalFault::NoSignal);
            QVERIFY(english(readings.back().reason).find("Fx") != std::string::npos);
            QVERIFY(!readings.back().features[0]);
        }
        QCOMPARE(acceleration().read("band-rms", unitThreshold).back().fault, SignalFault::NoSignal);
    }

    void clippingIsNeverStable() {
        for (const char* method : {"grinding-ratio", "band-rms"}) {
            Signal signal = forces().sines(437.0, {10, 10, 10});
            signal.stream.channels[0].fullScale = 9.0;
            const Reading reading =
                signal
                    .read(method,
                          method[0] == 'b'
                              ? Tuning{{"band_low_hz", 2e3}, {"band_high_hz", 3e3}, {"threshold", 1.0}}
                              : Tuning{})
                    .back();
            QCOMPARE(reading.fault, SignalFault::Clipping);
            QCOMPARE(reading.state, Unknown);
        }
    }

    void millingNamesOnlyAToneOffTheHarmonics() {
        Signal signal = forces(2.0).noise({0.1, 0.1, 0.1});
        for (const double order : {1.0, 2.0, 3.0, 4.0}) {
            signal.sines(203.0 * order, {30 / order, 10 / order, 10 / order});
        }
        const CutConditions typed{3000.0, 4};
        const Readings forced = signal.read("milling-ratio", {}, typed);
        QCOMPARE(states(forced), u"cccccccccc");
        QVERIFY(std::ranges::none_of(forced, [](const Reading& each) { return each.chatterHz.has_value(); }));
        signal.sines(887.0, {15, 5, 5});
        QVERIFY(near(signal.read("milling-ratio", {}, typed).back().chatterHz, 887.0, 0.001));
    }

    void readingsDoNotDependOnBlockSize() {
        const Signal signal = forces(2.0, 20'000.0).sines(437.0, grindingChatter).noise({1, 1, 1});
        for (const char* method : {"grinding-ratio", "band-rms"}) {
            for (const std::size_t kept : {700U, 9000U}) {
                const Readings whole = signal.read(method, {}, {}, 1 << 20, kept, 10'000);
                QVERIFY(std::ranges::equal(whole, signal.read(method, {}, {}, 7, kept, 10'000),
                                           [](const Reading& one, const Reading& other) {
                                               return one.time == other.time &&
                                                      one.features == other.features;
                                           }));
            }
        }
        // Two windows fit into each burst.
        QCOMPARE(states(signal.read("grinding-ratio", {}, {}, 512, 9000, 10'000)), u"cccccccc");
    }

    void theFittedBoxLiesMidwayBetweenTheClasses() {
        const std::vector<LabelledWindow> windows{{{1.0, 1.0, 4.0}, true},   {{0.5, 0.5, 8.0}, true},
                                                  {{4.0, 1.0, 4.0}, false},  {{1.0, 9.0, 4.0}, false},
                                                  {{1.1, 1.0, 0.25}, false}, {Features(3), false}};
        const DetectorMethod& method = detectorMethod("grinding-ratio");
        const Tuning fitted = method.fit(windows, tuningOf(method, {}));
        QCOMPARE(fitted.at("g1_below"), 2.0);
        QCOMPARE(fitted.at("g2_below"), 3.0);
        QCOMPARE(fitted.at("g3_above"), 1.0);
        QCOMPARE(method.decide(windows[0].features, fitted), true);
        QCOMPARE(method.decide(windows[2].features, fitted), false);
        QVERIFY(!method.decide(windows[5].features, fitted));

        const DetectorMethod& band = detectorMethod("band-rms");
        const std::vector<LabelledWindow> levels{{{1.0}, false}, {{2.0}, false}, {{8.0}, true}};
        QCOMPARE(band.fit(levels, {}).at("threshold"), 4.0);
    }

    void theFitGivesUpTheLighterOfTwoStrays() {
        std::vector<BoxSample> samples{
            {{0, 0}, true, 0.1}, {{4, 4}, true}, {{1, 1}, false, 0.5}, {{-2, -3}, false}};
        QVERIFY(std::ranges::max(fitCorner(samples)) == 2.5);
        samples[0].weight = 2.0;
        QVERIFY(std::ranges::max(fitCorner(samples)) < 0.0);
    }

    void bandThresholdHoldsFromBothSides() {
        for (const double rms : {0.99, 1.01}) {
            const Readings readings =
                acceleration().sines(6500.0, {rms * rootTwo}).read("band-rms", unitThreshold);
            QCOMPARE(states(readings), QString(10, rms > 1.0 ? u'c' : u's'));
            QVERIFY(near(readings.front().features[0], rms, 0.001));
            QVERIFY(near(readings.front().indicator, rms, 0.001));
        }
    }

    void feedIsThresholdOverRmsWithinLimits() {
        for (const auto& [rms, feed] : {std::pair{0.5, 1.0}, {1.25, 0.8}, {10.0, 0.5}}) {
            const Reading reading =
                acceleration().sines(6500, {rms * rootTwo}).read("band-rms", unitThreshold).back();
            QVERIFY(near(reading.feedFactor, feed, 1e-4));
            QVERIFY(near(reading.features[1], 100.0 * feed, 1e-4));
        }
    }

    void burstsAreJudgedAndTheirStartRaisesNoAlarm() {
        Signal signal = acceleration(2.0).means({1000}).sines(3000.0, {300}).sines(6500.0, {0.5 * rootTwo});
        for (const std::size_t burst : {512U, 1024U, 2048U}) {
            const Readings readings = signal.read("band-rms", unitThreshold, {}, 100, burst, 4000);
            QVERIFY(readings.size() >= 9);
            QCOMPARE(states(readings), QString(std::ssize(readings), u's'));
            QVERIFY(near(readings.back().features[0], 0.5, 0.02));
        }
        QVERIFY(!states(signal.sines(6400.0, {3}).read("band-rms", unitThreshold, {}, 100, 1024, 4000))
                     .contains(u's'));
    }

    void aBurstyRecordingGetsAVerdict() {
        const Signal signal = acceleration(8.0).sines(6500.0, {1.0});
        for (const double threshold : {0.5, 1.0}) {
            AnalysisSettings settings{.method = "band-rms"};
            settings.profile["band-rms"]["threshold"] = threshold;
            Analysis analysis(signal.stream, settings);
            for (std::size_t start = 0; start < signal.block.frames(); start += 8000) {
                analysis.push(signal.block.slice(start, 2048));
            }
            QCOMPARE(analysis.summary().verdict, threshold < 1.0 ? Chatter : Stable);
            QCOMPARE(analysis.summary().episodes.size(), threshold < 1.0 ? 1U : 0U);
        }
    }

    void saysWhatIsMissing() {
        const Reading untrained = acceleration().sines(6500.0, {rootTwo}).read("band-rms").back();
        QCOMPARE(untrained.state, Unknown);
        QVERIFY(english(untrained.reason).find("no threshold") != std::string::npos);
        QVERIFY(near(untrained.features[0], 1.0, 0.001));
        const Readings slow = acceleration(1.0, 12'000.0).sines(900.0, {1}).read("band-rms", unitThreshold);
        QCOMPARE(slow.back().state, Unknown);
        QVERIFY(english(slow.back().reason).find("half the sample rate, 6000 Hz") != std::string::npos);
        QVERIFY_THROWS_EXCEPTION(UsageError, learnThreshold(slow));
    }

    void learnsTheThresholdFromTheCutAndNotFromAKnock() {
        Signal signal =
            acceleration(4.0).noise({0.01}).sines(6500.0, {2.0 * rootTwo}, between(2.0, 3.5, 1.0));
        signal.sines(6500.0, {50}, between(1.02, 1.06, 1.0));
        QVERIFY(near(learnThreshold(signal.read("band-rms")), 3.0, 0.01));
    }

    void proposesABandAlsoWhereTheDefaultIsImpossible() {
        Signal signal = acceleration(1.0, 8000.0).noise({0.1});
        QVERIFY_THROWS_EXCEPTION(UsageError, proposeBand(signal.read("band-rms")));
        const Readings stable = signal.sines(400.0, {5}).read("band-rms");
        const Readings chattering = signal.sines(1300.0, {2}).read("band-rms");
        const FrequencyBand band = proposeBand(chattering, stable);
        QCOMPARE(band.lowHz, 1200.0);
        QVERIFY(near(band.highHz, 1400.0, 0.001));
        QVERIFY(near(proposeBand(chattering).lowHz, 400.0 * 12 / 13, 0.01));
        QVERIFY_THROWS_EXCEPTION(UsageError, proposeBand(stable, stable));
        QVERIFY(proposeBand(signal.sines(3900.0, {9}).read("band-rms")).highHz < 4000.0);
    }
};

CHATTER_TEST(RatioBandTest)
#include "ratio_band_test.moc"
