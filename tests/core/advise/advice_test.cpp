// Which speeds are advised, within which limits, and what is said when none will do.
#include "core/advise/chart_adviser.h"
#include "core/advise/speed_rule.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <cmath>

using namespace chatter;

namespace {

using Speeds = std::vector<double>;

Speeds rounded(const Advice& advice) {
    Speeds speedsRpm = advice.speedsRpm;
    std::ranges::transform(speedsRpm, speedsRpm.begin(),
                           [](double speedRpm) { return std::round(speedRpm); });
    return speedsRpm;
}

bool says(const Advice& advice, std::string_view words) {
    return english(advice.note).find(words) != std::string::npos;
}

/// 60 × 899 / 6 = 8990 rpm puts one wave between two teeth.
Advice faceMill(const SpeedLimits& limits, double presentRpm = 1656.0) {
    return adviseSpeeds(899.0, presentRpm, 6, limits);
}

} // namespace

class AdviceTest : public QObject {
    Q_OBJECT

    // One mode at 601 Hz. Lobes peak just above 36 060 / k rpm, and are lowest near 37 500 / (k − 1/4) rpm.
    const Setup bar_ = loadSetup("turning-bar-30");

private Q_SLOTS:
    void speedWillNotCureCloseLobes_data() {
        QTest::addColumn<double>("chatterHz");
        QTest::addColumn<double>("speedRpm");
        QTest::addColumn<int>("teeth");
        QTest::addColumn<QString>("waves");
        QTest::newRow("turning") << 95.0 << 325.0 << 1 << "18 waves a revolution";
        QTest::newRow("boring") << 1150.0 << 770.0 << 1 << "90 waves a revolution";
        QTest::newRow("slow milling") << 2000.0 << 1000.0 << 4 << "30 waves a tooth";
    }

    void speedWillNotCureCloseLobes() {
        const QFETCH(double, chatterHz);
        const QFETCH(double, speedRpm);
        const QFETCH(int, teeth);
        const QFETCH(QString, waves);
        const Advice advice = adviseSpeeds(chatterHz, speedRpm, teeth, {});
        QCOMPARE(advice.speedsRpm, Speeds());
        QCOMPARE(advice.code, "speed-will-not-cure");
        QVERIFY(says(advice, waves.toStdString()));
        for (const char* remedy : {"depth or width", "overhang", "feed", "slower"}) {
            QVERIFY2(says(advice, remedy), remedy);
        }
    }

    void everyAdvisedSpeedCanBeHeldAndIsAChange() {
        int advised = 0;
        for (int presentRpm = 300; presentRpm < 20'000; presentRpm += 37) {
            for (const double speedRpm : adviseSpeeds(1150.0, presentRpm, 2, {}).speedsRpm) {
                const double waves = 60.0 * 1150.0 / (2 * speedRpm);
                // 1 % off in speed and 1 % in tone, it is still short of the worst phase.
                QVERIFY(std::abs(waves * 1.01 * 1.01 - std::round(waves)) < 0.25);
                QVERIFY(std::abs(speedRpm / presentRpm - 1.0) >= 0.02);
                ++advised;
            }
        }
        QVERIFY(advised > 1000);
    }

    // 60 × 95 = 5700 rpm, over 12 and 11.
    void aLatheLeavesCloseLobesOnlyWhereItsHighestSpeedIsKnown() {
        QCOMPARE(rounded(adviseSpeeds(95.0, 325.0, 1, {.maxRpm = 550.0})), (Speeds{475, 518}));
        QCOMPARE(adviseSpeeds(95.0, 325.0, 1, {.maxRpm = 450.0}).code, "speed-will-not-cure");
        QCOMPARE(rounded(adviseSpeeds(190.0, 325.0, 2, {})), (Speeds{475, 518, 570, 633}));
    }

    void theSlowerGearIsOneThatTheLimitsAllow() {
        const Speeds gears{160, 230, 325, 475};
        QVERIFY(says(adviseSpeeds(95.0, 325.0, 1, {.speedsRpm = gears}), "a slower gear, 230 rpm"));
        QVERIFY(says(adviseSpeeds(95.0, 333.0, 1, {.speedsRpm = gears}), "a slower gear, 230 rpm"));
        QVERIFY(says(adviseSpeeds(733.0, 6000.0, 2, {.speedsRpm = {200.0, 715.0}}), "end at 715 rpm"));
        QVERIFY(!says(adviseSpeeds(95.0, 325.0, 1, {.minRpm = 300.0, .speedsRpm = gears}), "slower"));
        QVERIFY(!says(adviseSpeeds(95.0, 325.0, 1, {.minRpm = 325.0}), "slower"));
    }

    // Waves between teeth: 6.42, 5.62, 4.99, 4.09, 3.60 and 2.00.
    void listedSpeedsAreRankedByPhaseAndALeapComesLast() {
        const Speeds gears{1400, 1600, 1800, 2200, 2500, 4500, 1800};
        const Advice advice = faceMill({.speedsRpm = gears});
        QCOMPARE(advice.speedsRpm, (Speeds{1800, 2200, 4500}));
        QCOMPARE(advice.code, "change-speed");
        QCOMPARE(faceMill({2000.0, 3000.0, gears}).speedsRpm, Speeds{2200});
        QCOMPARE(faceMill({.speedsRpm = gears}, 1800.0).speedsRpm, (Speeds{2200, 4500}));
    }

    void itSaysSoWhenNoListedSpeedHelps() {
        const Advice advice = faceMill({.speedsRpm = {1400, 1656, 2500}});
        QCOMPARE(advice.speedsRpm, Speeds());
        QCOMPARE(advice.code, "no-listed-speed");
        QVERIFY(says(advice, "Reduce the depth"));
    }

    void limitsFromTwoPlacesBothHold() {
        QVERIFY(
            (intersection({1000.0, 6000.0}, {2000.0, {}, {2200}}) == SpeedLimits{2000.0, 6000.0, {2200}}));
        QVERIFY((intersection({{}, 6000.0, {1, 2}}, {{}, 3000.0, {2, 3}}) == SpeedLimits{{}, 3000.0, {2}}));
        for (const SpeedLimits& none : {intersection({.minRpm = 3000.0}, {.maxRpm = 2000.0}),
                                        intersection({.speedsRpm = {1800}}, {.speedsRpm = {2200}})}) {
            QCOMPARE(faceMill(none).code, "no-speed-in-limits");
            QCOMPARE(faceMill(none).speedsRpm, Speeds());
        }
    }

    void adviceWithNoSpeedHasTheCodeOfItsCause() {
        QCOMPARE(adviseWithoutChart({.chatterHz = 899.0}).code, "needs-speed-and-teeth");
        QCOMPARE(adviseWithoutChart({.chatterHz = 899.0, .teeth = 6}).code, "needs-speed");
        QCOMPARE(adviseWithoutChart({.chatterHz = 899.0, .speedRpm = 1656.0}).code, "needs-teeth");
        QCOMPARE(adviseWithoutChart({.speedRpm = 1656.0, .teeth = 6}).code, "no-tone");
        QCOMPARE(adviseWithoutChart({.feedFactor = 0.8}).code, "change-feed");
        QCOMPARE(adviseWithoutChart({.grinding = true}).code, "grinding-remedy");
    }

    void theChartPicksAmongListedSpeeds() {
        const auto adviser = makeChartAdviser(bar_);
        ChatteringCut cut{.chatterHz = 625.0,
                          .speedRpm = 6500.0,
                          .teeth = 1,
                          .depth = 0.8e-3,
                          .limits = {.speedsRpm = {5550, 7900, 9250, 10'000}}};
        const Advice advice = adviser->advise(cut, {});
        QCOMPARE(advice.speedsRpm, Speeds{9250});
        QVERIFY(advice.safeDepths.at(0) > *cut.depth && !advice.depth);
        QCOMPARE(makeModel(bar_)->solve({9250.0, *cut.depth}).stability, Stability::Stable);

        cut.limits.maxRpm = 9000.0;
        const Advice none = adviser->advise(cut, {});
        QCOMPARE(none.code, "no-listed-speed");
        QVERIFY(none.speedsRpm.empty());
        QCOMPARE(makeModel(bar_)->solve({6500.0, none.depth.value()}).stability, Stability::Stable);
    }

    void withCloseLobesTheChartNamesADepth() {
        const Advice advice = makeChartAdviser(bar_)->advise(
            {.chatterHz = 625.0, .speedRpm = 700.0, .teeth = 1, .depth = 2e-3}, {});
        QCOMPARE(advice.code, "speed-will-not-cure");
        QCOMPARE(makeModel(bar_)->solve({700.0, advice.depth.value()}).stability, Stability::Stable);
    }

    void aWheelIsSentToAListedSpeedOrKeepsItsOwn() {
        const Setup wheel = loadSetup("wheel-basic");
        ChatteringCut cut{
            .chatterHz = 1.02 * wheel.modes.at(0).frequencyHz, .speedRpm = 2200.0, .depth = 10e-3};
        for (const Speeds& listed : {Speeds{2200}, Speeds{1000, 1500, 2200, 3000}}) {
            cut.limits.speedsRpm = listed;
            const Advice advice = makeChartAdviser(wheel)->advise(cut, {});
            QCOMPARE(advice.code, "change-point");
            QCOMPARE(std::ranges::count(listed, advice.speedsRpm.at(0)), 1);
            QCOMPARE(makeModel(wheel)->solve({advice.speedsRpm.at(0), advice.safeDepths.at(0)}).stability,
                     Stability::Stable);
        }
    }
};

CHATTER_TEST(AdviceTest)
#include "advice_test.moc"
