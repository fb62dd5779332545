// The tone and speed behind the advice hold still, and follow only what has really changed.
#include "core/advise/steady_chatter.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>

using namespace chatter;

namespace {

struct Listener {
    static constexpr double step = 0.05;

    void hear(double seconds, double chatterHz, std::optional<double> speedRpm) {
        for (long count = std::lround(seconds / step); count > 0; --count) {
            time += step;
            chatter.hear(
                {.time = time, .state = CutState::Chatter, .speedRpm = speedRpm, .chatterHz = chatterHz},
                givenRpm);
        }
    }
    [[nodiscard]] ChatteringCut cut() const { return chatter.steadied({.teeth = 6}); }

    SteadyChatter chatter;
    std::optional<double> givenRpm;
    double time = 0.0;
};

} // namespace

class SteadyChatterTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aWanderingToneAndSpeedChangeNothing() {
        Listener run;
        run.hear(0.35, 900.0, 1656.0);
        const ChatteringCut first = run.cut();
        QVERIFY(first.chatterHz == 900.0 && first.speedRpm == 1656.0);
        for (int index = 0; index < 600; ++index) {
            run.hear(Listener::step, 900.0 * (1.0 + 0.04 * std::sin(index / 90.0)),
                     1656.0 * (1.0 + 0.015 * std::sin(index / 70.0)));
            QVERIFY(run.cut() == first);
        }
    }

    void aToneThatGlidesIsAwaitedButNotForLong() {
        Listener run;
        for (const double hz : {930.0, 920.0, 910.0}) {
            run.hear(0.15, hz, 1656.0);
            QVERIFY(run.chatter.settling());
        }
        run.hear(0.35, 900.0, 1656.0);
        QVERIFY(!run.chatter.settling() && run.cut().chatterHz == 900.0);

        Listener restless;
        for (int index = 0; index < 11; ++index) {
            restless.hear(0.1, index % 2 == 0 ? 900.0 : 920.0, 1656.0);
        }
        QVERIFY(!restless.chatter.settling());
    }

    void anAlarmThatEndsAtOnceStillGivesItsTone() {
        Listener run;
        run.hear(0.1, 900.0, 1656.0);
        run.chatter.hear({.time = 0.15, .state = CutState::NoCut}, {});
        QVERIFY(!run.chatter.settling() && run.cut().chatterHz == 900.0);
    }

    void anotherToneMustLast() {
        Listener run;
        run.hear(1.0, 900.0, 1656.0);
        for (const double hz : {1065.0, 735.0, 1065.0, 900.0, 1065.0}) {
            run.hear(2.0, hz, 1656.0);
            QCOMPARE(run.cut().chatterHz, 900.0);
        }
        run.hear(1.5, 1065.0, 1656.0);
        QCOMPARE(run.cut().chatterHz, 1065.0);
    }

    void aNewSpeedBringsItsOwnToneAndTheOldOneCountsAsTried() {
        Listener run;
        run.hear(20.0, 900.0, 1656.0);
        run.hear(0.5, 900.0, 828.0);
        QVERIFY(run.cut().speedRpm == 1656.0 && run.cut().triedRpm.empty());
        run.hear(1.2, 915.0, 1800.0);
        QVERIFY(run.cut().speedRpm == 1800.0 && run.cut().chatterHz == 915.0);
        QCOMPARE(run.cut().triedRpm, std::vector{1656.0});
    }

    void theNextPassKeepsTheAdviceUnlessItIsAnotherCut() {
        Listener run;
        run.hear(1.0, 900.0, 1656.0);
        const ChatteringCut first = run.cut();
        run.time += 10.0;
        run.hear(Listener::step, 917.0, 1700.0);
        run.hear(1.0, 917.0, 1660.0);
        QVERIFY(run.cut() == first);
        run.time += 10.0;
        run.hear(0.35, 1400.0, 3000.0);
        QVERIFY(run.cut().chatterHz == 1400.0 && run.cut().speedRpm == 3000.0);
    }

    void aSpeedTypedAfterTheAlarmServesAtOnce() {
        Listener run;
        run.hear(1.0, 900.0, {});
        QVERIFY(!run.cut().speedRpm);
        run.givenRpm = 1656.0;
        run.hear(Listener::step, 910.0, {});
        QVERIFY(run.cut().speedRpm == 1656.0 && run.cut().chatterHz == 900.0);
    }
};

CHATTER_TEST(SteadyChatterTest)
#include "steady_chatter_test.moc"
