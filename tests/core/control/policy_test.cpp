// Each rule of the policy, and all of them under random sequences of events.
#include "core/advise/speed_rule.h"
#include "core/base/random.h"
#include "core/control/policy.h"
#include "core/process/milling/milling.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <array>
#include <cmath>

using namespace chatter;

namespace {

using Kind = ControlEvent::Kind;
constexpr double tick = 0.1;

std::string sentText(const Decision& decision) {
    const auto logged = std::ranges::find(decision.events, Kind::Sent, &ControlEvent::kind);
    return logged == decision.events.end() ? "" : english(logged->text);
}

/// Whether its command is a later stage of a change.
bool continues(const Decision& decision) {
    return sentText(decision).starts_with("The ") || sentText(decision).starts_with("Undoing");
}

/// A two-tooth cut, programmed at 6000 rpm, that chatters at 1100 Hz: 5 waves at 6600 rpm, 6 at 5500.
struct Shop {
    explicit Shop(const MachineInfo& info = {.overrideStep = 0.01,
                                             .lowestOverride = 0.1,
                                             .highestOverride = 2.0})
        : policy(info) {
        move(1.0, 1.0);
    }

    void move(double spindle, double feed) {
        now.machine.spindleOverride = spindle;
        now.machine.feedOverride = feed;
        now.machine.speedRpm = programmedRpm * spindle;
    }
    void take(const Decision& decision) {
        events.insert(events.end(), decision.events.begin(), decision.events.end());
        if (decision.command) {
            const Overrides to{decision.command->spindle.value_or(now.machine.spindleOverride),
                               decision.command->feed.value_or(now.machine.feedOverride)};
            if (!continues(decision)) {
                sent.push_back(to);
            }
            if (obeys) {
                move(to.spindle, to.feed);
            }
        }
    }
    void advise() {
        cut.speedRpm = now.machine.speedRpm;
        now.advice = adviseWithoutChart(policy.terms(cut));
    }
    void wait(double seconds) {
        for (const double end = now.time + seconds - tick / 2; now.time < end;) {
            now.time += tick;
            advise();
            take(policy.step(now));
        }
    }
    void choose(ControlMode mode) { take(policy.setMode(mode, now)); }
    void arm(double seconds) {
        choose(ControlMode::Automatic);
        wait(seconds);
    }
    [[nodiscard]] auto told(Kind kind) const { return std::ranges::count(events, kind, &ControlEvent::kind); }
    [[nodiscard]] bool armed() const { return policy.status().mode == ControlMode::Automatic; }
    [[nodiscard]] bool at(double spindle, double feed) const {
        return std::abs(now.machine.spindleOverride - spindle) + std::abs(now.machine.feedOverride - feed) <
               1e-9;
    }

    Policy policy;
    Situation now{.time = 10.0,
                  .limits = {.maxRpm = 24'000},
                  .reading = {.state = CutState::Chatter, .indicator = 3.0},
                  .teeth = 2};
    ChatteringCut cut{.chatterHz = 1100.0, .teeth = 2};
    double programmedRpm = 6000.0;
    bool obeys = true;
    std::vector<Overrides> sent; ///< the first command of each change
    std::vector<ControlEvent> events;
};

bool within(double value, const Interval& range) {
    return value >= range.low - 1e-9 && value <= range.high + 1e-9;
}

/// Random events, and a witness that knows nothing of the policy's state.
struct Monkey {
    explicit Monkey(std::uint64_t seed) : random(seed) {
        shop.now.limits = {.minRpm = random.uniform(3000, 6200),
                           .maxRpm = random.uniform(5800, 9000),
                           .spindleOverride = {random.uniform(0.0, 1.0), random.uniform(1.0, 2.5)},
                           .feedOverride = {random.uniform(0.0, 1.0), random.uniform(1.0, 2.5)}};
        shop.cut.grinding = chance(0.2);
        if (chance(0.2)) {
            shop.cut.feedFactor = random.uniform(0.0, 1.5);
        }
    }

    bool chance(double share) { return random.uniform(0.0, 1.0) < share; }

    void disturb() {
        Situation& now = shop.now;
        now.time += random.uniform(0.0, 1.0);
        now.age = chance(0.05) ? 1.5 : 0.1;
        now.watching = !chance(0.03);
        now.reading.state = chance(0.7) ? CutState::Chatter : static_cast<CutState>(random.bits() % 4);
        now.reading.fault = chance(0.9) ? SignalFault::None : static_cast<SignalFault>(random.bits() % 4);
        now.machine.linked = !chance(0.01);
        now.machine.synchronised = chance(0.05);
        now.machine.spindleOn = !chance(0.05);
        now.machine.sending = chance(0.05);
        shop.obeys = !chance(0.1);
        shop.cut.chatterHz = random.uniform(200.0, 3000.0);
        if (chance(0.02)) {
            shop.programmedRpm = random.uniform(3000.0, 9000.0);
        }
        shop.move(now.machine.spindleOverride, now.machine.feedOverride);
        if (chance(0.02)) {
            shop.move(std::round(random.uniform(50, 150)) / 100, std::round(random.uniform(0, 150)) / 100);
        }
        shop.advise();
        if (chance(0.1)) {
            now.advice->speedsRpm = {random.uniform(0.0, 20'000.0), NAN};
        }
    }

    Decision act() {
        if (chance(0.1)) {
            chosen = chance(0.6) ? ControlMode::Automatic : static_cast<ControlMode>(random.bits() % 2);
            return shop.policy.setMode(chosen, shop.now);
        }
        clicked = chance(0.1);
        if (clicked) {
            return chance(0.7) ? shop.policy.clickSpeed(random.uniform(3000, 9000), shop.now)
                               : shop.policy.clickFeed(random.uniform(-1.0, 3.0), shop.now);
        }
        return chance(0.02) ? shop.policy.quit(shop.now) : shop.policy.step(shop.now);
    }

    /// The rule that the decision breaks; empty if none.
    std::string breach(const Decision& decision) {
        const Situation& now = shop.now;
        const MachineState& is = now.machine;
        const Overrides to{decision.command->spindle.value_or(is.spindleOverride),
                           decision.command->feed.value_or(is.feedOverride)};
        const bool fresh = now.age <= 1.0 && now.reading.fault != SignalFault::NoSignal &&
                           now.reading.fault != SignalFault::LostData;
        const bool inAir = now.reading.state == CutState::NoCut;
        if (!is.linked || is.synchronised) {
            return "sent with no link, or into a thread";
        }
        const auto logged = std::ranges::find(decision.events, Kind::Sent, &ControlEvent::kind);
        if (logged == decision.events.end()) {
            return "not logged";
        }
        if (continues(decision)) {
            const bool one = decision.command->spindle.has_value() != decision.command->feed.has_value();
            const bool undoes = english(logged->text).starts_with("Undoing");
            return one && !is.sending && (undoes || chosen != ControlMode::AdviceOnly)
                       ? (undoes ? "" : beyondLimits(to, *decision.command))
                       : "went on when forbidden";
        }
        if (english(logged->text).starts_with("Restoring")) {
            ++restores;
            return is.spindleOn == false || (fresh && inAir) ? "" : "restored in the cut";
        }
        ++changes;
        if (!fresh || inAir || is.spindleOn == false || is.sending || !now.watching ||
            is.feedOverride == 0.0) {
            return "started when forbidden";
        }
        if (clicked ? chosen == ControlMode::AdviceOnly
                    : chosen != ControlMode::Automatic || now.reading.state != CutState::Chatter) {
            return "nobody asked for it";
        }
        return beyondLimits(to, *decision.command);
    }

    [[nodiscard]] std::string beyondLimits(const Overrides& to, const OverrideCommand& command) const {
        const ControlLimits& limits = shop.now.limits;
        const MachineState& is = shop.now.machine;
        if (command.feed && (!within(to.feed, limits.feedOverride) || !within(to.feed, {0.1, 2.0}))) {
            return "feed beyond its limits";
        }
        if (!command.spindle) {
            return "";
        }
        if (!within(to.spindle, limits.spindleOverride) || !within(to.spindle, {0.1, 2.0}) ||
            !within(to.spindle * shop.programmedRpm, {*limits.minRpm, *limits.maxRpm})) {
            return "speed beyond its limits";
        }
        return to.feed == is.feedOverride ? "" : "speed and feed at once";
    }

    Random random;
    Shop shop;
    ControlMode chosen = ControlMode::AdviceOnly;
    bool clicked = false;
    int changes = 0;
    int restores = 0;
};

/// A real spindle behind the control, and what the control and the signal tell of it.
struct Spindle {
    double ceilingRpm = 24'000.0;
    double rampRpmPerSecond = 1e9;
    bool ignores = false; ///< as a router with a dial does
    enum class Report { Commanded, Actual, Assumed } report = Report::Commanded;
    bool heard = false;

    double trueRpm = 6000.0;
    double thickest = 0.0; ///< by how much the feed override ever exceeded that of the programmed chip

    /// `feed` is the override with which the cut began.
    void turn(Shop& shop, double seconds, double feed = 1.0) {
        constexpr double slip = 0.99;
        MachineState& machine = shop.now.machine;
        for (int left = static_cast<int>(std::lround(seconds / tick)); left > 0; --left) {
            const double assumed = shop.programmedRpm * machine.spindleOverride;
            const double commanded = std::min(assumed, ceilingRpm);
            const double most = ignores ? 0.0 : rampRpmPerSecond * tick;
            thickest = std::max(thickest, machine.feedOverride - feed * trueRpm / shop.programmedRpm);
            trueRpm += std::clamp(commanded - trueRpm, -most, most);
            thickest = std::max(thickest, machine.feedOverride - feed * trueRpm / shop.programmedRpm);
            machine.speedAssumed = report == Report::Assumed;
            machine.speedRpm = std::array{commanded, trueRpm, assumed}.at(static_cast<std::size_t>(report));
            shop.now.reading.speedRpm = heard ? std::optional(slip * trueRpm) : std::nullopt;
            shop.wait(tick);
        }
    }
};

/// Something has to tell a fault: the control, or the signal.
Spindle randomSpindle(Random& random) {
    Spindle spindle{.report = static_cast<Spindle::Report>(random.bits() % 3),
                    .heard = random.bits() % 2 == 0};
    const bool hidden = spindle.report == Spindle::Report::Commanded && !spindle.heard;
    const auto fault = random.bits() % 4;
    if (fault == 0 || fault == 3) {
        spindle.ceilingRpm = random.bits() % 2 == 0 ? 6000.0 : random.uniform(6000.0, 7300.0);
    }
    if (fault == 1 || fault == 3) {
        // Unseen, it has the second that the manual allows.
        spindle.rampRpmPerSecond = hidden ? random.uniform(2500.0, 5000.0) : random.uniform(50.0, 2500.0);
    }
    spindle.ignores = fault == 2 && !hidden;
    return spindle;
}

} // namespace

class PolicyTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void startsInAdviceOnlyAndTakesNoClickThere() {
        Shop shop;
        shop.wait(10);
        shop.take(shop.policy.clickSpeed(6600, shop.now));
        QVERIFY(shop.sent.empty());
        shop.choose(ControlMode::OnClick);
        shop.wait(10);
        shop.take(shop.policy.clickSpeed(9900, shop.now));
        QVERIFY(shop.sent.empty());
        QCOMPARE(shop.told(Kind::Refused), 2);
        shop.take(shop.policy.clickSpeed(6600, shop.now));
        QVERIFY(shop.at(1.1, 1.0));
        shop.wait(1.5);
        QVERIFY(shop.at(1.1, 1.1));
    }

    void onlyStatedLimitsBindAClickOnASimulatedMachine() {
        Shop shop({.simulated = true});
        shop.now.limits.stated = true;
        shop.take(shop.policy.clickSpeed(9900, shop.now));
        QVERIFY(shop.sent.empty());
        shop.now.limits.stated = false;
        shop.take(shop.policy.clickSpeed(9900, shop.now));
        QVERIFY(shop.at(1.65, 1.65));
    }

    void aControlThatOnlyReportsCannotBeArmed() {
        Shop shop({.takesOverrides = false});
        shop.arm(5);
        QVERIFY(!shop.armed() && shop.sent.empty());
    }

    void goesToWholeWavesSettlesAndGivesUpAfterItsTries() {
        Shop shop;
        shop.arm(2.0);
        QCOMPARE(std::ssize(shop.sent), 1);
        QVERIFY(shop.at(0.92, 0.92));
        shop.wait(0.5);
        QCOMPARE(std::ssize(shop.sent), 2);
        shop.wait(60);
        QCOMPARE(std::ssize(shop.sent), 3);
        QCOMPARE(shop.told(Kind::ReadBack), 6); // the speed and the feed of each
        QCOMPARE(shop.told(Kind::GaveUp), 1);
        QVERIFY(english(shop.events.back().text).ends_with("Reduce the depth of cut."));
    }

    void aBriefAlarmMovesNothing() {
        Shop shop;
        shop.now.reading.state = CutState::Stable;
        shop.arm(1);
        shop.now.reading.state = CutState::Chatter;
        shop.wait(0.3);
        QVERIFY(shop.sent.empty());
        shop.wait(0.3);
        QCOMPARE(std::ssize(shop.sent), 1);
    }

    void aFaintAlarmMovesNothingIfItMayBeRinging() {
        Shop shop;
        shop.now.reading = {.state = CutState::Stable, .indicator = 1.2};
        shop.arm(1);
        shop.now.reading.state = CutState::Chatter;
        shop.wait(10);
        QVERIFY(shop.sent.empty());
        shop.now.hearsRinging = false;
        shop.wait(1);
        QCOMPARE(std::ssize(shop.sent), 1);
    }

    void bothOverridesMustFit() {
        Shop shop;
        shop.move(1.0, 0.5);
        shop.arm(1.5);
        QVERIFY(shop.at(1.1, 0.55));
    }

    void withNoWholeWaveInReachItTriesTheEndNearestToOne() {
        Shop shop;
        shop.cut.chatterHz = 260.0; // one wave at 7800 rpm, two at 3900
        shop.arm(1.5);
        QVERIFY(shop.at(1.2, 1.2));
    }

    void theSetupsCuttingSpeedBindsTheSpeed() {
        Setup setup{.process = Milling{.teeth = 2, .diameter = 0.01}};
        setup.machine = {.minRpm = 5900, .maxCuttingSpeed = 3.3, .spindleOverride = Interval{0.5, 1.5}};
        Shop shop;
        shop.now.limits = controlLimitsOf(&setup);
        shop.arm(1.5);
        QVERIFY(shop.at(1.05, 1.05)); // 60 × 3.3 m/s / (π × 10 mm) = 6303 rpm
    }

    void aTypedSpeedLimitCannotLoosenTheSetups() {
        Setup setup;
        setup.machine = {.minRpm = 5900, .maxRpm = 6300};
        const ControlLimits limits = controlLimitsOf(&setup, {.minRpm = 6000, .maxRpm = 9000});
        QVERIFY(limits.minRpm == 6000.0 && limits.maxRpm == 6300.0);
    }

    // 5.5 waves at 6000 rpm, 6.04 at 5460 and 5.39 at 6120.
    void onlyListedSpeedsAreSet() {
        Shop shop;
        shop.now.limits.speedsRpm = shop.cut.limits.speedsRpm = {5460, 6000, 6120};
        shop.choose(ControlMode::OnClick);
        shop.take(shop.policy.clickSpeed(6600, shop.now));
        QVERIFY(shop.sent.empty() && shop.told(Kind::Refused) == 1);
        shop.arm(30);
        QVERIFY(shop.sent.size() == 1 && shop.at(0.91, 0.91) && shop.told(Kind::GaveUp) == 1);
    }

    void itDoesNotHuntWhereSpeedWillNotCure() {
        Shop shop;
        shop.programmedRpm = 600; // 55 waves
        shop.move(1.0, 1.0);
        shop.arm(30);
        QVERIFY(shop.sent.empty() && shop.told(Kind::GaveUp) == 1);
    }

    void afterAChangeItTakesTheNewToneAndHoldsIt() {
        Shop shop;
        shop.arm(1);
        shop.now.reading.indicator = 1.2; // too faint to act on again
        shop.now.reading.chatterHz = 1110.0;
        shop.wait(3);
        shop.now.reading.chatterHz = 1125.0;
        shop.wait(1);
        QCOMPARE(shop.now.advice.value().chatterHz, 1110.0);
    }

    void startsNothingWhileAnyRuleForbidsIt() {
        const std::initializer_list<void (*)(Situation&)> bars{
            [](Situation& now) { now.age = 1.5; },
            [](Situation& now) { now.reading.fault = SignalFault::LostData; },
            [](Situation& now) { now.reading.state = CutState::NoCut; },
            [](Situation& now) { now.reading.state = CutState::Stable; },
            [](Situation& now) { now.machine.synchronised = true; },
            [](Situation& now) { now.machine.spindleOn = false; },
            [](Situation& now) { now.machine.speedRpm.reset(); },
            [](Situation& now) { now.heardRpm = 5000; },
            [](Situation& now) { now.speedDisputed = true; },
            [](Situation& now) { now.machine.overridesUnknown = true; },
            [](Situation& now) { now.watching = false; }};
        for (const auto bar : bars) {
            Shop shop;
            bar(shop.now);
            shop.arm(10);
            QVERIFY(shop.sent.empty());
            shop.now = Situation{.time = shop.now.time,
                                 .machine = {6000.0},
                                 .limits = shop.now.limits,
                                 .reading = {.state = CutState::Chatter, .indicator = 3.0},
                                 .teeth = 2};
            shop.wait(2.5);
            QVERIFY(!shop.sent.empty());
        }
    }

    void theOperatorWinsEvenDuringAChange() {
        for (const double seconds : {tick, 1.0}) {
            Shop shop;
            shop.arm(seconds);
            shop.move(0.92, 0.7);
            shop.wait(10);
            QVERIFY(!shop.armed());
            shop.now.reading.state = CutState::NoCut;
            shop.take(shop.policy.quit(shop.now));
            QCOMPARE(std::ssize(shop.sent), 1);
        }
    }

    void aChangeThatIsIgnoredDisarms() {
        Shop shop;
        shop.obeys = false;
        shop.arm(10);
        QVERIFY(!shop.armed());
        QCOMPARE(shop.told(Kind::Refused), 1);
        QCOMPARE(std::ssize(shop.sent), 1);
    }

    void aLostLinkDisarmsOnceAndForGood() {
        Shop shop;
        shop.arm(1);
        shop.now.machine.linked = false;
        shop.wait(3);
        shop.now.machine.linked = true;
        shop.wait(10);
        QVERIFY(!shop.armed());
        QCOMPARE(shop.told(Kind::LinkLost), 1);
        QCOMPARE(std::ssize(shop.sent), 1);
    }

    void leavesTheOverridesInTheCutAndRestoresThemOutOfIt() {
        Shop shop;
        shop.move(1.0, 0.5);
        shop.arm(1.5);
        shop.choose(ControlMode::AdviceOnly);
        QVERIFY(shop.at(1.1, 0.55) && shop.told(Kind::LeftAsIs) == 1);
        shop.now.reading.state = CutState::NoCut;
        shop.take(shop.policy.quit(shop.now));
        shop.wait(1);
        QVERIFY(shop.at(1.0, 0.5) && shop.told(Kind::Restored) == 1);
    }

    void aProgrammedSpeedThatTheOverrideLiftsBeyondTheLimitDisarms() {
        Shop shop;
        shop.now.limits = {.minRpm = 6000, .maxRpm = 7000};
        shop.arm(1.5);
        shop.now.reading.state = CutState::NoCut;
        shop.programmedRpm = 7000;
        shop.move(1.1, 1.1);
        shop.wait(1);
        QVERIFY(!shop.armed() && shop.at(1.0, 1.0));
    }

    void theFeedRemedyOnlyLowersTheFeedAndKeepsToItsLimit() {
        Shop shop;
        shop.cut.feedFactor = 0.76;
        shop.arm(1);
        QVERIFY(shop.at(1.0, 0.76));
        shop.cut.feedFactor = 0.9;
        shop.wait(5);
        QVERIFY(shop.at(1.0, 0.76));
        shop.cut.feedFactor = 0.2;
        shop.wait(5);
        QVERIFY(shop.at(1.0, 0.5));
    }

    void grindingLowersTheSpeedThenRaisesTheFeed() {
        Shop shop;
        shop.cut.grinding = true;
        shop.arm(10);
        QVERIFY(shop.at(0.9, 0.9));
        shop.wait(60);
        QVERIFY(shop.at(0.81, 0.89));
        QCOMPARE(shop.told(Kind::GaveUp), 1);
    }

    void automaticModeNeedsATopSpeed() {
        Shop shop;
        shop.now.limits.maxRpm.reset();
        shop.arm(5);
        QVERIFY(!shop.armed() && shop.sent.empty() && shop.told(Kind::Refused) == 1);
        shop.now.limits.maxRpm = 8000;
        shop.now.reading.state = CutState::Stable;
        shop.arm(1);
        QVERIFY(shop.armed());
        shop.now.limits.maxRpm.reset();
        shop.wait(tick);
        QVERIFY(!shop.armed());
    }

    void atTheCeilingItUndoesAndDisarmsWithTheFeedUntouched() {
        for (Spindle spindle :
             {Spindle{.ceilingRpm = 6000},
              Spindle{.ceilingRpm = 6000, .report = Spindle::Report::Assumed, .heard = true},
              Spindle{.ignores = true, .heard = true}}) {
            Shop shop;
            shop.cut.chatterHz = 260.0;
            shop.choose(ControlMode::Automatic);
            spindle.turn(shop, 20);
            QCOMPARE(std::ssize(shop.sent), 1);
            QCOMPARE(shop.sent[0].spindle, 1.2);
            QVERIFY(!shop.armed() && shop.at(1.0, 1.0) && spindle.thickest < 1e-9);
            QVERIFY(shop.told(Kind::Refused) == 1 && shop.told(Kind::Restored) == 1);
        }
    }

    void aSpeedThatDoesNotFallGetsItsFeedBack() {
        Shop shop;
        Spindle router{.ignores = true, .heard = true};
        shop.choose(ControlMode::Automatic);
        router.turn(shop, 1);
        QVERIFY(shop.sent.at(0).spindle == 1.0 && shop.at(0.92, 0.92));
        router.turn(shop, 20);
        QVERIFY(!shop.armed() && shop.at(1.0, 1.0) && shop.told(Kind::Restored) == 1);
    }

    void withNoWordOfTheTrueSpeedTheFeedStaysDown() {
        Shop shop;
        shop.cut.chatterHz = 260.0;
        shop.now.limits.tries = 1;
        shop.choose(ControlMode::Automatic);
        Spindle{.report = Spindle::Report::Assumed}.turn(shop, 20);
        QVERIFY(shop.at(1.2, 1.0) && shop.told(Kind::LeftAsIs) == 1);
    }

    void aNewProgrammedSpeedAtTheCeilingTakesTheFeedBackInTheCut() {
        Shop shop;
        shop.now.limits = {.minRpm = 6000, .maxRpm = 7000, .tries = 1};
        Spindle spindle{.ceilingRpm = 7000};
        shop.choose(ControlMode::Automatic);
        spindle.turn(shop, 5);
        QVERIFY(shop.at(1.1, 1.1));
        shop.programmedRpm = 7000;
        spindle.turn(shop, 1);
        QVERIFY(!shop.armed() && shop.at(1.0, 1.0));
    }

    void aControlThatTakesNoMoreThanFullSpeedIsOnlySlowed() {
        Shop shop;
        shop.cut.chatterHz = 260.0;
        shop.now.machine.highestSpindleOverride = 1.0;
        shop.choose(ControlMode::OnClick);
        shop.take(shop.policy.clickSpeed(6600, shop.now));
        QVERIFY(shop.sent.empty());
    }

    void noSpindleThickensTheChipByMoreThanAStep() {
        int raised = 0;
        int undone = 0;
        for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
            Random random(seed);
            Spindle spindle = randomSpindle(random);
            const double feed = std::round(random.uniform(60, 100)) / 100;
            Shop shop;
            shop.move(1.0, feed);
            shop.choose(ControlMode::Automatic);
            for (int stretch = 0; stretch < 8; ++stretch) {
                shop.cut.chatterHz = random.uniform(200.0, 2000.0);
                shop.now.reading.state = stretch % 2 == 0 ? CutState::Chatter : CutState::Stable;
                spindle.turn(shop, random.uniform(1.0, 15.0), feed);
                raised += shop.now.machine.feedOverride > feed + 0.015 ? 1 : 0;
            }
            undone += shop.told(Kind::Restored) > 0 ? 1 : 0;
            QVERIFY2(spindle.thickest <= 0.01 + 1e-9,
                     qPrintable(QStringLiteral("%1 at seed %2").arg(spindle.thickest).arg(seed)));
        }
        qInfo("%d stretches at a raised feed, %d changes undone", raised, undone);
        QVERIFY(raised > 500 && undone > 200);
    }

    void noSequenceOfEventsBreaksARule() {
        int changes = 0;
        int restores = 0;
        for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
            Monkey monkey(seed);
            for (int turn = 0; turn < 300; ++turn) {
                monkey.disturb();
                const Decision decision = monkey.act();
                const std::string breach = decision.command ? monkey.breach(decision) : "";
                QVERIFY2(breach.empty(), (breach + ", seed " + std::to_string(seed)).c_str());
                monkey.shop.take(decision);
            }
            changes += monkey.changes;
            restores += monkey.restores;
        }
        qInfo("%d changes and %d restores", changes, restores);
        QVERIFY(changes > 5000 && restores > 200);
    }
};

CHATTER_TEST(PolicyTest)
#include "policy_test.moc"
