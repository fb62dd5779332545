// The stages of the default detector, each by itself: tracks, features, the scorer and persistence.
#include "core/detect/auto/persistence.h"
#include "core/detect/auto/scorer.h"
#include "core/detect/auto/tone_finder.h"
#include "tests/core/detect/made_signal.h"
#include "tests/core/detect/shop/draw.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;
using namespace chatter::test;
using namespace chatter::tones;
using enum Feature;

namespace {

constexpr double rpm = 3120.0;
constexpr double toothHz = 208.0;
constexpr double toneHz = 913.0;
constexpr double binHz = 5.0;

Line lineOf(double hz) {
    return {.hz = hz, .errorHz = 0.2, .power = 1.0, .floor = 1e-4, .prominenceDb = 40.0};
}

MadeSignal cut() {
    MadeSignal signal(4.0, 0.02);
    signal.milling(constant(rpm), 4, between(1.0, 99.0, 1.0));
    return signal;
}

/// As the last window has them. Throws if the tone is not among those described.
FeatureValues featuresOf(const MadeSignal& signal, double hz = toneHz) {
    ToneFinder finder(signal.stream, {rpm, 4});
    std::optional<FeatureValues> found;
    finder.push(signal.block, [&](const HeardWindow& heard) {
        const auto tone = std::ranges::find_if(
            heard.tones, [&](const Tone& other) { return std::abs(other.line.hz / hz - 1.0) < 0.015; });
        found = tone == heard.tones.end() ? std::nullopt : std::optional(tone->features);
    });
    return found.value();
}

void hear(Persistence& persistence, double odds, double seconds = 0.032, double hz = toneHz) {
    persistence.add(std::array{ScoredTone{hz, odds}}, seconds, true);
}

/// Whether these tones, window after window, ever raise the alarm.
bool alarms(const std::vector<ScoredTone>& tones, bool speedGiven = true) {
    Persistence persistence;
    for (int window = 0; window < 200; ++window) {
        persistence.add(tones, 0.032, speedGiven);
    }
    return persistence.alarm();
}

/// How many windows of these odds it takes until the alarm is as wanted; 100 if it never is.
int windowsUntil(bool alarm, Persistence& persistence, double odds, double seconds) {
    int windows = 0;
    for (; persistence.alarm() != alarm && windows < 100; ++windows) {
        hear(persistence, odds, seconds);
    }
    return windows;
}

} // namespace

class AutoStagesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aTrackFollowsAWanderingLineAndNotAJump() {
        std::vector<Track> tracks;
        std::array lines{lineOf(1000.0)};
        for (int hop = 0; hop < 20; ++hop) {
            lines[0].hz += 4.0;
            followLines(tracks, lines, binHz, hop == 0);
        }
        QCOMPARE(tracks.size(), 1U);
        QCOMPARE(tracks[0].age, 20U);
        QVERIFY(tracks[0].fromStart);
        lines[0].hz += 40.0;
        followLines(tracks, lines, binHz, false);
        QCOMPARE(tracks.size(), 2U);
        QVERIFY(tracks[0].line == nullptr && !tracks[1].fromStart);
    }

    void aTrackOutlastsADropoutOfOneWindowAndNoMore() {
        std::vector<Track> tracks;
        const std::array lines{lineOf(1000.0)};
        for (int hop = 0; hop < 20; ++hop) {
            followLines(tracks, lines, binHz, false);
        }
        for (std::size_t hop = 0; hop < hopsPerWindow; ++hop) {
            followLines(tracks, {}, binHz, false);
        }
        QCOMPARE(tracks.size(), 1U);
        followLines(tracks, {}, binHz, false);
        QVERIFY(tracks.empty());
    }

    void loudnessAndSideBandsAreThoseOfTheSignal() {
        const FeatureValues bare = featuresOf(cut().tone(constant(toneHz), between(2.0, 99.0, 2.0)));
        QVERIFY(std::abs(bare.get(OverHarmonics) - 20.0 * std::log10(2.0)) < 0.5);
        QVERIFY(bare.get(SideBands) < 0.1 && bare.get(OnHarmonic) < 0.01);
        const FeatureValues banded = featuresOf(cut().chatter(toneHz, toothHz, between(2.0, 99.0, 2.0)));
        QVERIFY(banded.get(SideBands) > 1.5);
        QVERIFY(std::abs(banded.get(SideBandLevel) - 20.0 * std::log10(0.2)) < 0.5);
    }

    void forcedLinesAndHumAreKnownByTheirPlace() {
        const FeatureValues runOut =
            featuresOf(cut().tone(constant(19 * 52.0), between(1.0, 99.0, 2.0)), 988.0);
        QVERIFY(runOut.get(OnHarmonic) > 0.8 && runOut.get(OnToothHarmonic) < 0.01);
        QVERIFY(featuresOf(cut().tone(constant(120.0), constant(30.0)), 120.0).get(OnMains) > 0.8);
        // The teeth's own low harmonics never reach the scorer.
        QVERIFY_THROWS_EXCEPTION(std::bad_optional_access, featuresOf(cut(), 2.0 * toothHz));
    }

    void humDoesNotHideAQuieterTone() {
        const auto withHum = [](double amplitude) {
            return featuresOf(cut()
                                  .tone(constant(toneHz), between(2.0, 99.0, 2.0))
                                  .tone(constant(60.0), constant(amplitude)))
                .get(Dominance);
        };
        QVERIFY(std::abs(withHum(60.0) - withHum(0.0)) < 1.0);
    }

    void theCourseOfAToneIsRemembered() {
        const FeatureValues pump = featuresOf(cut().tone(constant(toneHz), constant(1.0)));
        QCOMPARE(pump.get(FromStart), 1.0);
        QVERIFY(pump.get(Indifference) > 10.0 && pump.get(Swell) < 1.0 && pump.get(PitchHeld) > 5.0);

        const Course grows = [](double time) {
            return 0.2 * std::pow(10.0, std::clamp(time - 2.0, 0.0, 1.0));
        };
        QVERIFY(std::abs(featuresOf(cut().tone(constant(toneHz), grows)).get(Swell) - 20.0) < 1.5);
        const Course wanders = [](double time) { return toneHz + 6.0 * std::sin(5.0 * time); };
        QVERIFY(featuresOf(cut().tone(wanders, constant(1.0))).get(Drift) > pump.get(Drift) + 2.0);
    }

    void aMotorThatGlidesIsSmoothAndChatterIsRough() {
        const auto roughness = [](const Course& hz) {
            return featuresOf(cut().tone(hz, constant(1.0))).get(Roughness);
        };
        QVERIFY(roughness([](double time) { return toneHz + 20.0 * (time - 4.0); }) < 1.0);
        QVERIFY(roughness([](double time) { return toneHz + 4.0 * std::sin(25.0 * time); }) > 2.0);
    }

    void aBandRemembersGrowthThatNoOneTrackSaw() {
        // It jumps too far to be followed, and grows tenfold.
        const Course jumps = [](double time) { return std::fmod(time, 1.0) < 0.5 ? toneHz + 40.0 : toneHz; };
        const Course grows = [](double time) {
            return 0.3 * std::pow(10.0, std::clamp(time - 2.0, 0.0, 1.0));
        };
        const FeatureValues features = featuresOf(cut().tone(jumps, grows));
        QVERIFY(features.get(Swell) < 3.0);
        QVERIFY(features.get(BandSwell) > 15.0);
    }

    void noFeatureEverCountsAgainstItsSign() {
        Draw draw(7);
        for (int trial = 0; trial < 200; ++trial) {
            FeatureValues features;
            std::ranges::generate(features, [&] { return static_cast<float>(draw.uniform(0.0, 0.8)); });
            const double odds = chatterOdds(features, shippedScorer());
            for (std::size_t index = 0; index < featureCount; ++index) {
                FeatureValues more = features;
                more[index] += 0.2F;
                const double gain = chatterOdds(more, shippedScorer()) - odds;
                QVERIFY2(static_cast<int>(featureKinds[index].sign) * gain > -1e-4,
                         std::string(featureKinds[index].name).c_str());
            }
        }
    }

    void theScoreIsThatOfTheWeakestTestOfTheBestPattern() {
        ScorerWeights weights;
        weights.offsets.fill(-25.0F);
        std::fill_n(weights.offsets.begin(), testsPerPattern, 25.0F);
        weights.offsets[1] = 1.0F;
        weights.ofFeatures[static_cast<std::size_t>(Dominance)][1] = 4.0F;
        FeatureValues features{};
        features.set(Dominance, 99.0);
        const Score score = scoreOf(features, weights);
        QVERIFY(std::abs(score.odds - (1.0 + 0.5 * 4.0)) < 1e-4);
        QVERIFY(score.shares[1] > 0.999F);
        const auto parts = contributions(features, std::array{weights});
        QVERIFY(std::abs(parts[static_cast<std::size_t>(Dominance)] - 4.0) < 1e-4);
        QCOMPARE(parts[static_cast<std::size_t>(OnMains)], 0.0);
        ScorerWeights stricter = weights;
        stricter.offsets[1] = -1.0F;
        QVERIFY(std::abs(chatterOdds(features, std::array{weights, stricter}) - 2.0) < 1e-4);
    }

    void aSureToneAlarmsSoonAndAnUnsureOneLate() {
        Persistence sure;
        QCOMPARE(windowsUntil(true, sure, 9.0, 0.032), 5);
        Persistence slow;
        QCOMPARE(windowsUntil(true, slow, 9.0, 0.4), 3);
        Persistence unsure;
        QVERIFY(windowsUntil(true, unsure, 0.5, 0.032) > 25);
        Persistence unsureAndSlow;
        QVERIFY(windowsUntil(true, unsureAndSlow, 0.7, 0.4) <= 5);
        Persistence even;
        QCOMPARE(windowsUntil(true, even, -0.1, 0.032), 100);
        QVERIFY(even.doubtful() && !even.calm());
    }

    void theLinesOfOneCutAddUpButNotOneLineOnManyChannels() {
        QVERIFY(!alarms({{500.0, 0.0}}));
        QVERIFY(!alarms({{500.0, 0.0}, {500.5, 0.0}, {499.8, 0.0}}));
        QVERIFY(alarms({{500.0, 0.0}, {700.0, 0.0}, {900.0, 0.0}}));
        std::vector<ScoredTone> peaksOfNoise;
        for (double hz = 100.0; hz < 10'000.0; hz *= 1.05) {
            peaksOfNoise.push_back({hz, -2.5});
        }
        QVERIFY(!alarms(peaksOfNoise));
    }

    void withNoSpeedItTakesASurerToneThatCannotBeTheTeeth() {
        QVERIFY(alarms({{500.0, 1.2}}) && !alarms({{500.0, 1.2}, {700.0, 1.2}}, false));
        QVERIFY(alarms({{500.0, 3.0}}, false));
        QVERIFY(!alarms({{500.0, 9.0, true}, {700.0, 9.0, true}}, false));
    }

    void burstsDoNotAddUpAndTheAlarmBridgesADropout() {
        Persistence persistence;
        for (int window = 0; window < 200; ++window) {
            hear(persistence, window % 10 < 4 ? 9.0 : -9.0);
            QVERIFY(!persistence.alarm());
        }
        windowsUntil(true, persistence, 9.0, 0.032);
        QCOMPARE(windowsUntil(false, persistence, -9.0, 0.032), 10);
    }

    void afterAChangeChatterMustBeSeenToHaveGone() {
        Persistence persistence;
        windowsUntil(true, persistence, 9.0, 0.032);
        persistence.restart();
        hear(persistence, -9.0);
        QVERIFY(!persistence.alarm() && persistence.doubtful());
        for (int window = 0; window < 12; ++window) {
            hear(persistence, -9.0);
        }
        QVERIFY(!persistence.doubtful());
    }

    void onlyTheToneThatRaisedTheAlarmKeepsItUp() {
        for (const bool same : {true, false}) {
            Persistence persistence;
            windowsUntil(true, persistence, 9.0, 0.032);
            for (int window = 0; window < 60; ++window) {
                hear(persistence, -1.0, 0.032, same ? toneHz : 2.0 * toneHz);
            }
            QCOMPARE(persistence.alarm(), same);
        }
    }
};

CHATTER_TEST(AutoStagesTest)
#include "auto_stages_test.moc"
