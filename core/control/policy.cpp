#include "core/control/policy.h"

#include "core/advise/speed_rule.h"
#include "core/base/units.h"
#include "core/detect/detector.h"
#include "core/wording/control.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

using Kind = ControlEvent::Kind;

// In seconds.
constexpr double firstLinkTime = 5.0;
/// A control answers within a second. One that steps towards its target, and seldom tells its overrides, may
/// be sending for far longer.
constexpr double readBackTime = 2.0;
constexpr double longestSending = 30.0;

/// The most by which a clicked speed or the range of the advice may miss what is in reach.
constexpr double rangeTolerance = 0.005;
/// Controls report an override in whole percent or finer.
constexpr double overrideTolerance = 0.004;

} // namespace

Decision Policy::step(const Situation& now) {
    observe(now);
    if (now_.machine.linked) {
        carryOn();
    }
    if (mode_ == ControlMode::Automatic) {
        search();
    }
    return std::exchange(decision_, {});
}

Decision Policy::setMode(ControlMode mode, const Situation& now) {
    observe(now);
    if (mode != ControlMode::AdviceOnly && (!machine_.takesOverrides || linkLost_)) {
        tell(Kind::Refused, linkLost_ ? say::notArmed() : say::takesNoOverrides(), reported());
    } else if (mode == ControlMode::Automatic && !armingObstacle().empty()) {
        tell(Kind::Refused, say::notArmedBecause(armingObstacle()), reported());
    } else if (mode < mode_) {
        disarm(Kind::Disarmed, say::disarmed());
        release();
        mode_ = mode;
    } else if (mode > mode_) {
        mode_ = mode;
        disarmedText_ = {};
        tried_.clear();
        gaveUp_ = false;
        if (mode == ControlMode::Automatic) {
            tell(Kind::Armed, say::armed(), reported());
        }
    }
    return std::exchange(decision_, {});
}

Decision Policy::clickSpeed(double speedRpm, const Situation& now) {
    observe(now);
    const std::optional<Interval> range = overrideRange().speedsRpm();
    const bool within =
        range && withinShare(std::clamp(speedRpm, range->low, range->high), speedRpm, rangeTolerance);
    click(within ? overrideRange().forSpeed(speedRpm) : std::nullopt);
    return std::exchange(decision_, {});
}

Decision Policy::clickFeed(double factor, const Situation& now) {
    observe(now);
    const std::optional<Overrides> target = overrideRange().forFeed(factor);
    // A limit may shorten the move, but not turn it round.
    const bool onTheWay = target && (target->feed - reported().feed) * (factor - reported().feed) >= 0.0;
    click(onTheWay ? target : std::nullopt);
    return std::exchange(decision_, {});
}

Decision Policy::quit(const Situation& now) {
    observe(now);
    if (mode_ == ControlMode::Automatic) {
        disarm(Kind::Disarmed, say::disarmedAtEnd());
    }
    release();
    return std::exchange(decision_, {});
}

ChatteringCut Policy::terms(ChatteringCut cut) const {
    if (mode_ != ControlMode::AdviceOnly && advisable_ &&
        (mode_ == ControlMode::Automatic || !machine_.simulated)) {
        cut.limits = intersection(cut.limits, {advisable_->low, advisable_->high});
    }
    // An episode outlasts a change of speed, but its tone does not.
    if (mode_ == ControlMode::Automatic && settledHz_ && settled()) {
        const bool moved = !tried_.empty() || !withinShare(cut.speedRpm.value_or(0.0),
                                                           cut_.steadyRpm().value_or(0.0), speedWander);
        cut.speedRpm = cut_.steadyRpm();
        cut.chatterHz = moved && *settledHz_ > 0.0 ? *settledHz_ : cut.chatterHz;
        for (const Observation& earlier : tried_) {
            cut.triedRpm.push_back(earlier.speedRpm.value());
        }
        // Its own tones were heard once each speed had settled.
        std::erase_if(cut.earlier, [&](const Observation& other) {
            return other.judge == Judge::Detector && other.outcome == Outcome::Chatter &&
                   other.depth == cut.depth;
        });
        cut.earlier.insert(cut.earlier.end(), tried_.begin(), tried_.end());
        cut.reachableRpm = reachableRpm_;
    }
    return cut;
}

ControlStatus Policy::status() const {
    ControlStatus status{.mode = mode_,
                         .changing = changing(),
                         .triesMade = static_cast<int>(tried_.size()),
                         .text = disarmedText_};
    if (mode_ == ControlMode::Automatic) {
        status.text = gaveUp_ ? say::gaveUp() : obstacle();
        if (status.text.empty()) {
            status.text = now_.reading.state == CutState::Chatter && !cut_.confirmed(now_)
                              ? say::tooFaintToAct()
                              : say::watchingForChatter();
        }
    }
    return status;
}

void Policy::observe(const Situation& now) {
    now_ = now;
    watchLink();
    if (!now_.machine.linked) {
        return;
    }
    if (pending_) {
        readBack();
    } else {
        watchOperator();
    }
    watchCut();
}

void Policy::watchLink() {
    startedAt_ = startedAt_.value_or(now_.time);
    const bool lost = !now_.machine.linked && (known_ || now_.time >= *startedAt_ + firstLinkTime);
    if (lost && !linkLost_) {
        const std::string& problem = now_.machine.problem;
        disarm(Kind::LinkLost,
               joined(problem.empty()
                          ? say::noLink()
                          : say::noLinkBecause(problem.substr(0, problem.find_last_not_of('.') + 1)),
                      mode_ == ControlMode::AdviceOnly ? Message() : say::disarmed()));
        if (original_) {
            tell(Kind::LeftAsIs, say::overridesStayChanged(),
                 pending_ ? pending_->target : known_.value_or(*original_));
        }
        // Nobody knows who moves them meanwhile.
        original_.reset();
        pending_.reset();
        speedChange_.reset();
        chip_.reset();
        known_.reset();
    }
    linkLost_ = lost || (linkLost_ && !now_.machine.linked);
}

void Policy::readBack() {
    const Pending sent = pending_.value_or(Pending{});
    const Overrides before = known_.value_or(reported());
    const Overrides is = reported();
    const double waited = now_.time - sent.sentAt;
    if (now_.machine.sending && waited < longestSending) {
        return;
    }
    const bool spindleTaken = same(is.spindle, sent.target.spindle);
    const bool feedTaken = same(is.feed, sent.target.feed);
    if ((!spindleTaken && !same(is.spindle, before.spindle)) || (!feedTaken && !same(is.feed, before.feed))) {
        decision_.cancel = true;
        pending_.reset();
        watchOperator();
        return;
    }
    const bool taken = spindleTaken && feedTaken;
    if (!taken && waited < readBackTime) {
        return;
    }
    std::optional<SpeedChange> failed;
    if (taken) {
        tell(sent.restoring ? Kind::Restored : Kind::ReadBack,
             (sent.restoring ? say::restored : say::readBack)(textOf(is)), is);
        if (sent.restoring) {
            original_.reset();
        }
    } else {
        failed = std::exchange(speedChange_, std::nullopt);
        disarm(Kind::Refused, joined(say::changeNotTaken(textOf(is)), now_.machine.problem));
    }
    pending_.reset();
    known_ = is;
    if (!sent.catchesUp) {
        cut_.changedAt(now_.time);
    }
    if (failed && !failed->undoing && !same(is.feed, failed->from.feed)) {
        undo(*failed);
    }
}

void Policy::watchOperator() {
    const Overrides is = reported();
    if (!known_) {
        known_ = is;
    } else if (!same(is.spindle, known_->spindle) || !same(is.feed, known_->feed)) {
        if (mode_ == ControlMode::Automatic) {
            disarm(Kind::Disarmed, say::disarmedByOperator(textOf(is)));
        }
        original_.reset();
        speedChange_.reset();
        chip_.reset();
        known_ = is;
    }
}

void Policy::watchCut() {
    cut_.update(now_, changing());
    watchTone();
    const std::optional<Interval> range = overrideRange().speedsRpm();
    if (!range || !advisable_ || !withinShare(range->low, advisable_->low, rangeTolerance) ||
        !withinShare(range->high, advisable_->high, rangeTolerance)) {
        advisable_ = range;
        reachableRpm_ = overrideRange().steppedSpeedsRpm();
    }
    if (cut_.cured(now_)) {
        tried_.clear();
        gaveUp_ = false;
    }
    if (mode_ == ControlMode::Automatic && !armingObstacle().empty()) {
        disarm(Kind::Disarmed, joined(say::disarmed(), armingObstacle()));
        release();
    }
    watchCeiling();
}

/// An override outlasts the programmed speed that it was chosen for. At the ceiling the speed stops rising,
/// and the feed does not.
void Policy::watchCeiling() {
    const std::optional<double> speedRpm = now_.machine.speedRpm;
    const std::optional<double> topRpm = now_.limits.maxRpm;
    const Overrides is = reported();
    if (mode_ == ControlMode::AdviceOnly || pending_ || speedChange_ || !original_ || !speedRpm || !topRpm ||
        is.spindle <= original_->spindle) {
        return;
    }
    const bool reprogrammed = leftAtRpm_ && !withinShare(*speedRpm, *leftAtRpm_, rangeTolerance);
    if (*speedRpm < *topRpm * (reprogrammed ? 1.0 - rangeTolerance : 1.0 + speedWander)) {
        return;
    }
    disarm(Kind::Disarmed, say::disarmedByNewSpeed());
    if (outOfCut() || machine_.simulated || now_.machine.synchronised || is.feed <= original_->feed) {
        release();
    } else {
        const SpeedGoal unneeded(now_, 1.0, 1.0);
        undo({.from = *original_, .to = is, .goal = unneeded, .back = unneeded});
    }
}

void Policy::watchTone() {
    toneIsNew_ = false;
    if (mode_ != ControlMode::Automatic || !settled() || cut_.cured(now_) ||
        now_.reading.state == CutState::NoCut) {
        settledHz_.reset();
    } else if (now_.reading.state == CutState::Chatter &&
               (!settledHz_ || (*settledHz_ == 0.0 && now_.reading.chatterHz))) {
        settledHz_ = now_.reading.chatterHz.value_or(0.0);
        toneIsNew_ = !tried_.empty();
    }
}

void Policy::search() {
    const std::optional<Advice>& advice = now_.advice;
    const double speedRpm = now_.machine.speedRpm.value_or(0.0);
    if (!cut_.confirmed(now_) || !advice || !obstacle().empty() || !settled() || toneIsNew_ ||
        !withinShare(advice->presentRpm.value_or(0.0), speedRpm, speedWander)) {
        return;
    }
    const auto tries = static_cast<int>(tried_.size());
    tried_.push_back({.outcome = Outcome::Chatter,
                      .judge = Judge::Detector,
                      .speedRpm = speedRpm,
                      .chatterHz = advice->chatterHz});
    const Attempt attempt{reported(), now_.teeth, tried_, tries > 0 && tries + 1 == now_.limits.tries};
    if (const auto target =
            tries < now_.limits.tries ? nextOverrides(*advice, overrideRange(), attempt) : std::nullopt) {
        gaveUp_ = false;
        change(*target);
        return;
    }
    tried_.pop_back();
    if (!std::exchange(gaveUp_, true)) {
        const Message why = tries < now_.limits.tries ? say::nothingWorthATry() : say::stillChatters(tries);
        const bool lacksTeeth = !now_.teeth && !advice->grinding && !advice->feedFactor;
        tell(Kind::GaveUp,
             (advice->grinding ? say::gaveUpChangeDepth
                               : say::gaveUpReduceDepth)(lacksTeeth ? say::teethUnknown() : why),
             reported());
    }
}

void Policy::click(const std::optional<Overrides>& target) {
    Message why = mode_ == ControlMode::AdviceOnly && !machine_.simulated ? say::adviceOnly() : obstacle();
    if (why.empty() && !target) {
        why = say::beyondLimits();
    }
    if (why.empty() && target && same(target->spindle, reported().spindle) &&
        same(target->feed, reported().feed)) {
        why = say::thereAlready();
    }
    if (why.empty() && target) {
        change(*target);
    } else {
        tell(Kind::Refused, say::notApplied(why), reported());
    }
}

void Policy::change(Overrides target) {
    const Overrides is = reported();
    if (target.spindle == is.spindle) {
        chip_.reset();
    }
    if (target.spindle == is.spindle || machine_.simulated) {
        send(target, changeText(target), false);
        return;
    }
    chip_ = original_ && chip_ ? *chip_ : is.feed / is.spindle;
    target.feed =
        std::min(target.feed, overrideRange().forFeed(*chip_ * target.spindle).value_or(target).feed);
    beginSpeedChange(target, changeText(target));
}

void Policy::send(const Overrides& target, const Message& text, bool restoring) {
    const Overrides is = reported();
    // One that is being changed is named even if it has yet to move.
    const Overrides headed = pending_ ? pending_->target : is;
    const auto ifMoved = [](double to, double from, double towards) {
        return to == from && to == towards ? std::nullopt : std::optional(to);
    };
    decision_.command = {ifMoved(target.spindle, is.spindle, headed.spindle),
                         ifMoved(target.feed, is.feed, headed.feed)};
    original_ = original_.value_or(is);
    known_ = is;
    pending_ = {target, now_.time, restoring};
    tell(Kind::Sent, text, target);
}

void Policy::disarm(ControlEvent::Kind kind, const Message& why) {
    mode_ = ControlMode::AdviceOnly;
    disarmedText_ = why;
    speedChange_.reset();
    decision_.cancel = decision_.cancel || (pending_ && (kind != Kind::Disarmed || !pending_->restoring));
    tell(kind, why, reported());
}

/// Gives the overrides back to the operator.
void Policy::release() {
    speedChange_.reset();
    if (!original_ || (pending_ && pending_->restoring)) {
        return;
    }
    const Overrides is = reported();
    const Overrides original = *original_;
    const Overrides known = known_.value_or(is);
    const Overrides headed = pending_ ? pending_->target : known;
    if (!pending_ && same(is.spindle, original.spindle) && same(is.feed, original.feed)) {
        original_.reset();
        return;
    }
    decision_.cancel = decision_.cancel || pending_;
    const bool ours = (same(is.spindle, known.spindle) || same(is.spindle, headed.spindle)) &&
                      (same(is.feed, known.feed) || same(is.feed, headed.feed));
    if (ours && outOfCut() && !now_.machine.synchronised) {
        send(original, say::restoring(textOf(original)), true);
        return;
    }
    tell(Kind::LeftAsIs,
         say::overridesStay(ours ? say::mayBeInCut() : say::changeCutShort(), textOf(is),
                            original.spindle / percent, original.feed / percent),
         is);
    pending_.reset();
}

void Policy::tell(ControlEvent::Kind kind, const Message& text, const Overrides& values) {
    ControlEvent event{.time = now_.time, .kind = kind, .text = text};
    if (now_.machine.linked) {
        event.spindleOverride = values.spindle;
        event.feedOverride = values.feed;
    }
    decision_.events.push_back(std::move(event));
}

Message Policy::armingObstacle() const {
    return machine_.simulated || now_.limits.hasTopSpeed() ? Message() : say::needsTopSpeed();
}

/// Why no change may start now; empty if one may.
Message Policy::obstacle() const {
    const MachineState& machine = now_.machine;
    const std::initializer_list<std::pair<bool, Message>> rules{
        {!machine_.takesOverrides, say::takesNoOverrides()},
        {!machine.linked, say::waitingForControl()},
        {!now_.watching, say::waitingForProgram()},
        {machine.spindleOn == false || !(machine.speedRpm >= minSpeedRpm), say::noSpindleSpeed()},
        {machine.synchronised, say::mayBeThreading()},
        {now_.speedDisputed, say::speedInDispute()},
        {pending_ || machine.sending, say::readingBack()},
        {speedChange_.has_value(), say::waitingForSpeed()},
        {machine.overridesUnknown, say::waitingForOverrides()},
        {cut_.spindleSettles(now_), say::spindleSettles()},
        {!isFresh(now_), say::signalIsLate()},
        {now_.reading.state == CutState::NoCut, say::toolInAir()}};
    const auto* const broken = std::ranges::find(rules, true, &std::pair<bool, Message>::first);
    return broken == rules.end() ? Message() : broken->second;
}

Message Policy::changeText(const Overrides& target) const {
    const Overrides is = reported();
    if (target.spindle == is.spindle) {
        return say::feedChange(is.feed / percent, target.feed / percent);
    }
    const double speedRpm = now_.machine.speedRpm.value_or(0.0);
    return say::speedChange(speedRpm, speedRpm * target.spindle / is.spindle, textOf(target));
}

OverrideRange Policy::overrideRange() const {
    ControlLimits limits = now_.limits;
    if (machine_.simulated && mode_ != ControlMode::Automatic && !limits.stated) {
        limits.spindleOverride = limits.feedOverride = {machine_.lowestOverride, machine_.highestOverride};
    }
    return {now_.machine, machine_, limits};
}

Overrides Policy::reported() const {
    return {now_.machine.spindleOverride, now_.machine.feedOverride};
}

bool Policy::same(double first, double second) const {
    return std::abs(first - second) <= std::max(overrideTolerance, machine_.overrideStep / 2.0);
}

bool Policy::outOfCut() const {
    return now_.machine.spindleOn == false || (isFresh(now_) && now_.reading.state == CutState::NoCut);
}

bool Policy::changing() const {
    return pending_ || speedChange_ || cut_.spindleSettles(now_);
}

bool Policy::settled() const {
    return !pending_ && !speedChange_ && cut_.settled(now_);
}

} // namespace chatter
