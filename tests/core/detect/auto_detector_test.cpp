// The default detector on signals made of sines and noise.
#include "tests/core/detect/made_signal.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>
#include <numeric>

using namespace chatter;
using namespace chatter::test;

namespace {

// 3000 rpm and 4 teeth: harmonics every 50 Hz, tooth harmonics every 200 Hz.
constexpr double rpm = 3000.0;
constexpr double toothHz = 200.0;
constexpr double toneHz = 877.0;
constexpr double noise = 0.1;
const CutConditions typed{rpm, 4};

MadeSignal cutFrom(double start, double seconds = 5.0) {
    MadeSignal signal(seconds, noise);
    signal.milling(constant(rpm), 4, between(start, 99.0, 1.0));
    return signal;
}

bool near(std::optional<double> value, double expected, double fraction) {
    return value && std::abs(*value / expected - 1.0) <= fraction;
}

} // namespace

class AutoDetectorTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void measuresTheSpeedWhenTheTypedOneIsOff_data() {
        QTest::addColumn<double>("factor");
        for (const double factor : {0.9, 0.98, 1.0, 1.02, 1.1}) {
            QTest::addRow("%.2f", factor) << factor;
        }
    }
    void measuresTheSpeedWhenTheTypedOneIsOff() {
        QFETCH(double, factor);
        const AnalysisSummary found = cutFrom(1.0).analyse({rpm * factor, 4});
        QCOMPARE(found.verdict, CutState::Stable);
        QVERIFY(near(found.speedRpm, rpm, 0.001));
    }

    void warnsSoonAfterTheToneMatchesTheHarmonics_data() {
        QTest::addColumn<double>("growthRate");
        QTest::addColumn<bool>("sideBands");
        for (const double rate : {2.0, 10.0, 1000.0}) {
            QTest::addRow("%.0f per second, side bands", rate) << rate << true;
            QTest::addRow("%.0f per second, bare", rate) << rate << false;
        }
    }
    void warnsSoonAfterTheToneMatchesTheHarmonics() {
        QFETCH(double, growthRate);
        QFETCH(bool, sideBands);
        const Course amplitude = growingTo(3.0, 3.0 + std::log(3.0) / growthRate, growthRate);
        MadeSignal signal = cutFrom(0.5);
        sideBands ? signal.chatter(toneHz, toothHz, amplitude) : signal.tone(constant(toneHz), amplitude);
        const AnalysisSummary found = signal.analyse({rpm * 1.02, 4});
        QCOMPARE(found.episodes.size(), 1U);
        // A bare tone that is switched on is much like a pump, and is listened to for longer.
        QVERIFY(found.episodes[0].alarm <= (!sideBands && growthRate > 100.0 ? 4.0 : 3.3));
        QVERIFY(found.episodes[0].alarm > 3.0 - std::log(8.0) / growthRate);
        QVERIFY(found.episodes[0].start <= found.episodes[0].alarm);
        QVERIFY(near(found.chatterHz, toneHz, 0.002));
        QVERIFY(near(found.speedRpm, rpm, 0.001));
    }

    void aBareToneThatComesToOutweighTheCutIsChatterHoweverItRises() {
        for (const double rise : {0.01, 0.1, 0.375, 0.7}) {
            MadeSignal signal(4.5, 0.02, 8000.0);
            for (int harmonic = 1; harmonic <= 12; ++harmonic) {
                signal.tone(constant(100.0 * harmonic), constant(1.0 / harmonic));
            }
            signal.tone(constant(837.0),
                        [=](double time) { return 3.0 * std::clamp((time - 2.0) / rise, 0.0, 1.0); });
            const AnalysisSummary found = signal.analyse({rpm, 2});
            QVERIFY2(found.episodes.size() == 1 && found.episodes[0].alarm < 3.0,
                     qPrintable(QString::number(rise)));
        }
    }

    void findsChatterInARecordingThatStartsInIt() {
        QCOMPARE(cutFrom(-1.0).chatter(toneHz, toothHz, constant(1.5)).analyse(typed).verdict,
                 CutState::Chatter);
        QCOMPARE(cutFrom(-1.0).tone(constant(toneHz), constant(5.0)).analyse(typed).verdict,
                 CutState::Chatter);
    }

    void aShopToneAsLoudAsTheCutIsNotChatter_data() {
        QTest::addColumn<double>("start");
        QTest::addColumn<double>("period");
        QTest::newRow("pump that runs") << -1.0 << 99.0;
        QTest::newRow("pump that starts") << 2.0 << 99.0;
        QTest::newRow("beeper") << 2.0 << 0.8;
    }
    void aShopToneAsLoudAsTheCutIsNotChatter() {
        QFETCH(double, start);
        QFETCH(double, period);
        MadeSignal signal = cutFrom(-1.0);
        const std::span<const double> samples = signal.block.channel(0);
        const double amplitude =
            std::sqrt(2.0 * std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0) /
                      static_cast<double>(samples.size()));
        signal.tone(constant(toneHz), [=](double time) {
            return time > start && std::fmod(time - start, period) < 0.5 * period ? amplitude : 0.0;
        });
        QCOMPARE(signal.analyse(typed).episodes.size(), 0U);
    }

    void humHoweverLoudNeitherAlarmsNorHidesChatter() {
        for (const double mainsHz : {50.0, 50.3, 60.0}) {
            MadeSignal signal(5.0, noise);
            signal.milling(constant(3300.0), 4, between(1.0, 99.0, 1.0));
            for (const int multiple : {1, 2, 3, 5, 7}) {
                signal.tone(constant(multiple * mainsHz), constant(40.0 / multiple));
            }
            QCOMPARE(signal.analyse({3300.0, 4}).verdict, CutState::Stable);
            signal.chatter(913.0, 220.0, growingTo(2.0, 3.0, 5.0));
            QVERIFY(near(signal.analyse({3300.0, 4}).chatterHz, 913.0, 0.002));
        }
    }

    void theAlarmEndsWithTheChatterThoughAPumpGoesOn() {
        MadeSignal signal = cutFrom(0.5, 7.0);
        signal.chatter(toneHz, toothHz, between(2.0, 3.0, 3.0))
            .tone(constant(1330.0), between(1.0, 99.0, 1.5));
        const AnalysisSummary found = signal.analyse(typed);
        QCOMPARE(found.episodes.size(), 1U);
        QVERIFY(found.episodes[0].end < 3.5 && near(found.chatterHz, toneHz, 0.002));
    }

    void aKnockDoesNotDeafenIt() {
        MadeSignal signal = cutFrom(0.5).chatter(toneHz, toothHz, growingTo(2.0, 3.0, 10.0));
        signal.block.channel(0)[25'000] = 1e4;
        const AnalysisSummary found = signal.analyse(typed);
        QCOMPARE(found.episodes.size(), 1U);
        QVERIFY(found.episodes[0].alarm < 3.5);
    }

    void saysWhichSpeedAndTeethFit() {
        MadeSignal signal(6.0, 0.02);
        signal.milling(constant(4440.0), 3, between(1.0, 99.0, 1.0));
        QVERIFY(!signal.analyse({4400.0, 3}).misfit);
        for (const CutConditions& wrong : {CutConditions{4900.0, 3}, {6500.0, 3}, {4440.0, 4}}) {
            const AnalysisSummary found = signal.analyse(wrong);
            QCOMPARE(found.episodes.size(), 0U);
            // Half as fast again with two teeth sounds the same but for the run-out.
            const Misfit fit = found.misfit.value();
            QVERIFY(near(fit.speedRpm * fit.teeth.value_or(wrong.teeth.value()), 3 * 4440.0, 0.002));
        }
    }

    // Every line is a multiple of 50 Hz, and many of the faint ones are harmonics of the typed speed too.
    void aLoudLowLineOutweighsManyFaintOnesAndIsNoHum() {
        MadeSignal signal(5.0, 0.001);
        signal.tone(constant(150.0), constant(1.0)).tone(constant(300.0), constant(0.1));
        for (int multiple = 7; multiple < 40; ++multiple) {
            signal.tone(constant(50.0 * multiple), constant(multiple % 3 == 0 ? 0.02 : 0.01));
        }
        const AnalysisSummary found = signal.analyse({5000.0, 4});
        QVERIFY(found.episodes.empty());
        QVERIFY(near(found.misfit.value().speedRpm, 4500.0, 0.002));
    }

    void aLoudPumpNearALowHarmonicDoesNotTakeTheSpeed() {
        for (const double hz : {47.0, 93.0, 143.0, 190.0}) {
            const AnalysisSummary found = cutFrom(2.0, 7.0).tone(constant(hz), constant(3.0)).analyse(typed);
            QVERIFY2(found.episodes.empty() && near(found.speedRpm, rpm, 0.001),
                     qPrintable(QString::number(hz)));
        }
    }

    void roughChatterUnderALouderToothLineIsAlarmed() {
        const Course rough = [](double time) {
            return toneHz + 5.0 * std::sin(7.0 * time) + 4.0 * std::sin(31.0 * time);
        };
        MadeSignal signal = cutFrom(0.5);
        for (const auto& [apartHz, amplitude] : {std::pair{0.0, 0.7}, {-toothHz, 0.4}, {toothHz, 0.3}}) {
            signal.tone([&, apart = apartHz](double time) { return rough(time) + apart; },
                        growingTo(amplitude, 2.0, 10.0));
        }
        const AnalysisSummary found = signal.analyse(typed);
        QCOMPARE(found.episodes.size(), 1U);
        QVERIFY(found.episodes[0].alarm < 2.5 && near(found.chatterHz, toneHz, 0.01));
    }

    void aDriveThatRunsUpInAirIsNotChatter() {
        const Course speed = [](double time) { return std::clamp((time - 1.0) / 2.5, 0.0, 1.0); };
        MadeSignal signal(6.0, noise);
        for (const double apartHz : {-210.0, 0.0, 210.0}) {
            signal.tone([=](double time) { return 2500.0 + apartHz * speed(time); }, speed);
        }
        QVERIFY(signal.analyse(typed).episodes.empty());
    }

    void theUsersWordMakesACutOfNoise() {
        QCOMPARE(MadeSignal(5.0, noise).analyse({400.0, 1}).verdict, CutState::NoCut);
        QCOMPARE(MadeSignal(5.0, noise).analyse({400.0, 1, true}).verdict, CutState::Stable);
    }

    void needsNoSpeed() {
        QCOMPARE(cutFrom(1.0).analyse({}).verdict, CutState::Stable);
        const AnalysisSummary found =
            cutFrom(1.0).chatter(toneHz, toothHz, growingTo(2.0, 3.0, 5.0)).analyse({});
        QCOMPARE(found.verdict, CutState::Chatter);
        QVERIFY(near(found.chatterHz, toneHz, 0.002));
        QVERIFY(!found.speedRpm);
    }

    void eachBurstIsAnEpisode() {
        MadeSignal signal = cutFrom(0.5, 8.0);
        signal.chatter(toneHz, toothHz, between(2.0, 3.0, 2.0))
            .chatter(1330.0, toothHz, between(5.0, 7.0, 2.0));
        const AnalysisSummary found = signal.analyse(typed);
        QCOMPARE(found.episodes.size(), 2U);
        QVERIFY(std::abs(found.episodes[0].start - 2.0) < 0.15 &&
                std::abs(found.episodes[0].end - 3.0) < 0.25);
        QVERIFY(near(found.episodes[0].chatterHz, toneHz, 0.002));
        QVERIFY(near(found.chatterHz, 1330.0, 0.002));
    }

    void followsTheSpeed_data() {
        QTest::addColumn<double>("change");
        QTest::addColumn<double>("duration");
        QTest::newRow("sag under load") << -0.03 << 0.1;
        QTest::newRow("override step") << 0.1 << 0.2;
        QTest::newRow("slow ramp") << 0.3 << 3.0;
        QTest::newRow("slow ramp down") << -0.3 << 3.0;
    }
    void followsTheSpeed() {
        QFETCH(double, change);
        QFETCH(double, duration);
        const Course speed = [=](double time) {
            return rpm * (1.0 + change * std::clamp((time - 1.5) / duration, 0.0, 1.0));
        };
        MadeSignal signal(8.0, noise);
        const AnalysisSummary found = signal.milling(speed, 4, between(0.5, 99.0, 1.0)).analyse(typed);
        QCOMPARE(found.verdict, CutState::Stable);
        QVERIFY(near(found.speedRpm, rpm * (1.0 + change), 0.002));
    }

    void aToneThatWasThereBeforeTheCutIsNotChatter() {
        QCOMPARE(cutFrom(1.5).tone(constant(toneHz), constant(3.0)).analyse(typed).verdict, CutState::Stable);
    }

    void aWeakSteadyToneIsNotChatter() {
        QCOMPARE(cutFrom(-1.0).tone(constant(toneHz), constant(0.6)).analyse(typed).verdict,
                 CutState::Stable);
    }

    void aPumpThatStartsInAirIsNotChatter() {
        QVERIFY(MadeSignal(4.0, noise)
                    .tone(constant(toneHz), between(1.0, 99.0, 2.0))
                    .analyse(typed)
                    .episodes.empty());
    }

    void ringingAfterEntryAndKnocksIsNotChatter() {
        MadeSignal signal = cutFrom(1.0);
        for (const auto& [start, decay] : {std::pair{1.0, 3.0}, {3.0, 40.0}, {4.0, 10.0}}) {
            signal.tone(constant(toneHz), [start, decay](double time) {
                return time < start ? 0.0 : 5.0 * std::exp(-decay * (time - start));
            });
        }
        QCOMPARE(signal.analyse(typed).verdict, CutState::Stable);
    }

    void aVoiceIsNotChatter() {
        MadeSignal signal(4.0, noise);
        for (int member = 1; member <= 10; ++member) {
            signal.tone([member](double time) { return member * (135.0 - 8.0 * time); },
                        between(1.0, 2.5, 1.0));
        }
        QVERIFY(signal.analyse(typed).episodes.empty());
    }

    void foldedHarmonicsAreNotChatter() {
        MadeSignal signal(6.0, 0.02, 1651.0);
        const AnalysisSummary found =
            signal.milling(constant(6000.0), 3, between(1.0, 99.0, 1.0)).analyse({6050.0, 3});
        QCOMPARE(found.verdict, CutState::Stable);
    }

    void aRunOutHarmonicFoldedTwiceIsNotChatter() {
        MadeSignal signal(6.0, 0.02, 1651.0);
        const Course cutting = between(1.0, 99.0, 1.0);
        signal.tone(constant(400.0), cutting)
            .tone(constant(600.0), cutting)
            .tone(constant(13 * 200.0), cutting);
        QCOMPARE(signal.analyse({12'000.0, 3}).verdict, CutState::Stable);
    }

    void aToneFromTheStartIsChatterIfItWanders() {
        MadeSignal signal(5.0, 0.02);
        signal.tone(constant(3 * toothHz), constant(1.0))
            .tone(constant(toothHz), constant(0.2))
            .tone(constant(50.0), constant(0.1));
        QCOMPARE(MadeSignal(signal).tone(constant(toneHz), constant(0.6)).analyse(typed).verdict,
                 CutState::Stable);
        const Course wandering = [](double time) { return toneHz + 8.0 * std::sin(6.0 * time); };
        QCOMPARE(signal.tone(wandering, constant(0.6)).analyse(typed).verdict, CutState::Chatter);
    }

    void periodDoublingIsToldFromRunOutByItsGrowth() {
        const double halfOrder = 4.5 * toothHz; // the 18th spindle harmonic
        QCOMPARE(cutFrom(1.0).chatter(halfOrder, toothHz, between(1.0, 99.0, 1.5)).analyse(typed).verdict,
                 CutState::Stable);
        const AnalysisSummary found =
            cutFrom(1.0).chatter(halfOrder, toothHz, growingTo(1.5, 3.5, 4.0)).analyse(typed);
        QCOMPARE(found.verdict, CutState::Chatter);
        QVERIFY(near(found.chatterHz, halfOrder, 0.002));
    }

    void aDeeperCutIsNotChatter() {
        MadeSignal signal(6.0, 0.01);
        const Course depth = [](double time) { return time < 3.0 ? 0.05 : 1.0; };
        signal.milling(constant(rpm), 4, depth).chatter(4.5 * toothHz, toothHz, depth);
        QCOMPARE(signal.analyse(typed).verdict, CutState::Stable);
    }

    void onASlowSpindleGrowthDecides_data() {
        QTest::addColumn<double>("speedRpm");
        QTest::addColumn<double>("growthRate");
        QTest::newRow("large workpiece") << 60.0 << 0.5;
        QTest::newRow("turning") << 400.0 << 1.0;
        QTest::newRow("grinding wheel") << 2100.0 << 0.15;
    }
    void onASlowSpindleGrowthDecides() {
        QFETCH(double, speedRpm);
        QFETCH(double, growthRate);
        const double spindleHz = speedRpm / 60.0;
        const double hz = std::round(455.0 / spindleHz) * spindleHz;
        MadeSignal signal(40.0, noise, 3200.0);
        for (int order = 1; order <= 4; ++order) {
            signal.tone(constant(order * spindleHz), constant(0.5 / order));
        }
        QVERIFY(MadeSignal(signal).tone(constant(hz), constant(0.3)).analyse({speedRpm, 1}).episodes.empty());
        const AnalysisSummary found =
            signal.tone(constant(hz), growingTo(2.0, 35.0, growthRate)).analyse({speedRpm, 1});
        QCOMPARE(found.verdict, CutState::Chatter);
        QVERIFY(near(found.chatterHz, hz, 0.002));
    }

    void aWrongTypedSpeedRaisesNoAlarm() {
        for (const double factor : {0.58, 0.75, 1.27, 1.6, 2.3}) {
            QVERIFY2(cutFrom(1.0).analyse({rpm * factor, 4}).episodes.empty(),
                     qPrintable(QString::number(factor)));
        }
    }

    void aStrongToneGetsNoAllClearFromASpindleThatCannotExplainIt() {
        MadeSignal signal(12.0, noise);
        QCOMPARE(signal.tone(constant(toneHz), between(3.0, 99.0, 2.0)).analyse({10.0, 4}).verdict,
                 CutState::Unknown);
    }

    void driftIsNoCut() {
        QCOMPARE(MadeSignal(5.0, noise).tone(constant(0.01), constant(100.0)).analyse({}).verdict,
                 CutState::NoCut);
    }

    void noiseIsNoCut() {
        QCOMPARE(MadeSignal(20.0, noise).analyse(typed).verdict, CutState::NoCut);
        QCOMPARE(MadeSignal(20.0, noise).analyse({}).verdict, CutState::NoCut);
    }

    void saysWhyItCannotTell() {
        const auto reason = [](const AnalysisSummary& found) {
            return found.verdict == CutState::Unknown ? QString::fromStdString(english(found.reason))
                                                      : QString();
        };
        QVERIFY(reason(MadeSignal(2.0, 0.0).analyse(typed)).contains(u"constant"));
        QVERIFY(reason(MadeSignal(0.05, noise).analyse(typed)).contains(u"short"));
        QVERIFY(reason(MadeSignal(3.0, noise).tone(constant(toneHz), constant(2.0)).analyse({}))
                    .contains(u"speed"));
        QVERIFY(reason(cutFrom(1.0).analyse({rpm * 0.75, 4})).contains(u"Check the speed"));
        MadeSignal clipped = cutFrom(1.0);
        clipped.stream.channels[0].fullScale = 1.5;
        for (double& sample : clipped.block.channel(0)) {
            sample = std::clamp(sample, -1.5, 1.5);
        }
        QVERIFY(reason(clipped.analyse(typed)).contains(u"clips"));
    }
};

CHATTER_TEST(AutoDetectorTest)
#include "auto_detector_test.moc"
