// The scoring of a detector, on readings made up for the test, so that every figure can be worked out by
// hand.
#include "core/calibrate/score.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;

namespace {

struct Shown {
    double from = 0.0;
    CutState state = CutState::Unknown;
    std::optional<double> chatterHz;
};

/// A reading every quarter of a second, each as the last of `shown` that has begun.
ListedScore scored(const LabelledCut& listed, const std::vector<Shown>& shown) {
    const double to = listed.observed.to.value();
    StretchTally tally(listed.observed.from.value_or(0.0));
    for (int quarter = 1; quarter <= 4 * to; ++quarter) {
        Reading reading{.time = quarter / 4.0};
        for (const Shown& each : shown) {
            if (each.from <= reading.time) {
                reading.state = each.state;
                reading.chatterHz = each.chatterHz;
            }
        }
        reading.reason = reading.state == CutState::Unknown ? "No idea." : "";
        tally.add(reading);
    }
    return scoreOf(listed, tally.finish(to));
}

LabelledCut chatterRow(double from, double to, std::optional<double> chatterHz = {},
                       std::optional<double> speedRpm = {}) {
    return {.observed = {.outcome = Outcome::Chatter,
                         .speedRpm = speedRpm,
                         .chatterHz = chatterHz,
                         .from = from,
                         .to = to}};
}

LabelledCut noneRow(double from, double to) {
    return {.observed = {.outcome = Outcome::Stable, .from = from, .to = to}};
}

constexpr Shown stableAt(double time) {
    return {time, CutState::Stable};
}

constexpr Shown alarmAt(double time, std::optional<double> chatterHz = 500.0) {
    return {time, CutState::Chatter, chatterHz};
}

using Shortfalls = std::vector<Shortfall>;

} // namespace

class ScoreTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    // Green from 2.1 to 2.5 and from 10.5 to 12.1; red from 2.5 to 10.
    void aReadingShowsUntilTheNext() {
        const ListedScore score = scored(
            chatterRow(2.1, 12.1), {stableAt(0), alarmAt(2.5), {10, CutState::Unknown}, stableAt(10.5)});
        QCOMPARE(score.shown.alarmedTime, 7.5);
        QCOMPARE(score.shown.stableTime, 2.0);
        QCOMPARE(score.delay.value(), 0.4);
        QVERIFY(score.properHit());
        QVERIFY(!score.toneRight);
    }

    void anAlarmThatIsOnAlreadyHasANegativeDelay() {
        const ListedScore score = scored(chatterRow(4, 6), {alarmAt(1), stableAt(2), alarmAt(3.25)});
        QCOMPARE(score.delay.value(), -0.75);
        QCOMPARE(score.shown.alarmedTime, 2.0);
        QCOMPARE(score.shown.alarms, 1);
    }

    void anAlarmBeforeTheStretchIsNoHit() {
        QCOMPARE(scored(chatterRow(4, 8), {alarmAt(1), stableAt(4)}).outcome, CutOutcome::CalledStable);
        QCOMPARE(scored(chatterRow(4, 8), {{0, CutState::NoCut}}).outcome, CutOutcome::CalledStable);
        const ListedScore unknown = scored(chatterRow(4, 8), {stableAt(0), {4, CutState::Unknown}});
        QCOMPARE(unknown.outcome, CutOutcome::Unknown);
        QCOMPARE(english(unknown.shown.reason), "No idea.");
        QVERIFY(!unknown.delay && !unknown.properHit());
    }

    // Eight revolutions take 2 s at 240 rpm, and 0.1 s at 4800 rpm.
    void aHitIsLateAfterASecondOrEightRevolutions() {
        QCOMPARE(scored(chatterRow(1, 21, {}, 4800), {alarmAt(2)}).shortfalls, Shortfalls());
        QCOMPARE(scored(chatterRow(1, 21, {}, 4800), {alarmAt(2.25)}).shortfalls,
                 Shortfalls{Shortfall::Late});
        QCOMPARE(scored(chatterRow(1, 21), {alarmAt(2.25)}).shortfalls, Shortfalls{Shortfall::Late});
        QCOMPARE(scored(chatterRow(1, 21, {}, 240), {alarmAt(3)}).shortfalls, Shortfalls());
        QCOMPARE(scored(chatterRow(1, 21, {}, 240), {alarmAt(3.25)}).shortfalls, Shortfalls{Shortfall::Late});
    }

    void aHitIsBriefBelowSeventyPercent() {
        QCOMPARE(scored(chatterRow(1, 11), {alarmAt(1), stableAt(8)}).shortfalls, Shortfalls());
        QCOMPARE(scored(chatterRow(1, 11), {alarmAt(1), stableAt(7.75)}).shortfalls,
                 Shortfalls{Shortfall::Brief});
    }

    void theToneMustBeWithinThreePercent() {
        for (const double hz : {486.0, 514.0}) {
            QCOMPARE(scored(chatterRow(1, 5, 500), {alarmAt(1, hz)}).toneRight, true);
        }
        for (const std::optional<double> hz : {std::optional(484.0), {516.0}, {}}) {
            const ListedScore score = scored(chatterRow(1, 5, 500), {alarmAt(1, hz)});
            QCOMPARE(score.toneRight, false);
            QCOMPARE(score.shortfalls, Shortfalls{Shortfall::WrongTone});
        }
    }

    void theToneIsThatWithinTheStretch() {
        QCOMPARE(scored(chatterRow(20, 24), {alarmAt(1, 900), alarmAt(20, 500)}).shown.chatterHz, 500.0);
    }

    void onlyAlarmsWithinTheStretchAreFalse() {
        const std::vector<Shown> shown{alarmAt(1),  stableAt(2), alarmAt(6),
                                       stableAt(7), alarmAt(8),  stableAt(9)};
        QCOMPARE(scored(noneRow(2, 5.9), shown).outcome, CutOutcome::Quiet);
        QCOMPARE(scored(noneRow(2, 10), shown).shown.alarms, 2);
        QCOMPARE(scored(noneRow(1.9, 10), shown).shown.alarms, 3);
        QCOMPARE(scored(noneRow(1.9, 5), shown).outcome, CutOutcome::FalseAlarm);
    }

    void totalsWeighEachCutByItsLength() {
        const ScoreTotals totals =
            totalsOf(std::vector{scored(chatterRow(0, 10, 500), {stableAt(0), alarmAt(0.5)}),
                                 scored(chatterRow(2, 12, 500), {stableAt(0), alarmAt(6, 700)}),
                                 scored(chatterRow(2, 7), {stableAt(0), alarmAt(2.75)}),
                                 scored(chatterRow(1, 21), {stableAt(0)}), scored(chatterRow(1, 6), {}),
                                 scored(noneRow(0, 60), {alarmAt(1), stableAt(2), alarmAt(3), stableAt(4)}),
                                 scored(noneRow(0, 100), {stableAt(0)}), scored(noneRow(0, 20), {})});
        QCOMPARE(totals.chatterCuts, 5);
        QCOMPARE(totals.hits, 3);
        QCOMPARE(totals.properHits, 2);
        QCOMPARE(totals.calledStable, 1);
        QCOMPARE(totals.unknowns, 2);
        QCOMPARE(totals.tonesCompared, 2);
        QCOMPARE(totals.tonesRight, 1);
        QCOMPARE(totals.alarmedShare.value(), (9.5 + 6.0 + 4.25) / 50.0);
        QCOMPARE(totals.stableShare.value(), (0.25 + 4.0 + 0.75 + 20.0) / 50.0);
        QCOMPARE(totals.medianDelay.value(), 0.75);
        QCOMPARE(totals.longestDelay.value(), 4.0);
        QCOMPARE(totals.chatterFreeCuts, 3);
        QCOMPARE(totals.falseAlarmCuts, 1);
        QCOMPARE(totals.falseAlarms, 2);
        QCOMPARE(totals.falseAlarmsPerHour.value(), 40.0); // two in three minutes
    }

    void noCutsGiveNoRates() {
        const ScoreTotals totals = totalsOf({});
        QVERIFY(!totals.alarmedShare && !totals.medianDelay && !totals.falseAlarmsPerHour);
    }
};

CHATTER_TEST(ScoreTest)
#include "score_test.moc"
