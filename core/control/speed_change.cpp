// The stages of a change of speed on a real machine. At no moment is the chip thicker than before it.
#include "core/base/units.h"
#include "core/control/policy.h"
#include "core/wording/control.h"

#include <algorithm>
#include <utility>

namespace chatter {

void Policy::beginSpeedChange(const Overrides& target, const Message& text) {
    const Overrides is = reported();
    const double factor = target.spindle / is.spindle;
    speedChange_ = {is, target, SpeedGoal(now_, 1.0, factor), SpeedGoal(now_, factor, 1.0)};
    const bool feedFirst = target.feed < is.feed && !same(target.feed, is.feed);
    send(feedFirst ? Overrides{is.spindle, target.feed} : Overrides{target.spindle, is.feed},
         joined(text, feedFirst ? say::feedFirst() : say::speedFirst()), false);
}

/// Takes the next stage once the one before is read back. Wherever it ends early, the chip is only thinner.
void Policy::carryOn() {
    if (!speedChange_ || pending_ || now_.machine.sending) {
        return;
    }
    const Overrides is = reported();
    SpeedChange& change = *speedChange_;
    const bool spindleDue = !same(is.spindle, change.to.spindle);
    const bool reprogrammed =
        spindleDue && !change.undoing &&
        !withinShare(now_.machine.speedRpm.value_or(0.0), change.back.speedRpm(), speedWander);
    if (now_.machine.synchronised || reprogrammed) {
        speedChange_.reset();
        tell(ControlEvent::Kind::LeftAsIs, say::cutShortAt(textOf(is)), is);
    } else if (change.to.feed < is.feed && !same(change.to.feed, is.feed)) {
        send({is.spindle, change.to.feed}, say::undoing(textOf({is.spindle, change.to.feed})), false);
    } else if (spindleDue) {
        const Overrides next{change.to.spindle, is.feed};
        send(next, change.undoing ? say::undoing(textOf(next)) : say::nowTheSpeed(next.spindle / percent),
             false);
    } else if (change.undoing && same(is.feed, change.to.feed)) {
        finishSpeedChange({SpeedGoal::Verdict::Followed});
    } else if (const SpeedGoal::Finding finding = change.goal.judge(now_);
               finding.verdict != SpeedGoal::Verdict::Waiting) {
        finishSpeedChange(finding);
    }
}

void Policy::finishSpeedChange(const SpeedGoal::Finding& finding) {
    using Kind = ControlEvent::Kind;
    const SpeedChange done = std::exchange(speedChange_, std::nullopt).value();
    const Overrides is = reported();
    leftAtRpm_ = now_.machine.speedRpm;
    if (finding.verdict == SpeedGoal::Verdict::Missed && !done.undoing) {
        disarm(Kind::Refused,
               say::speedDidNotFollow(done.goal.speedRpm(), done.goal.speedRpm() * finding.share));
        undo(done);
        return;
    }
    // No further than the speed has come.
    const double feed =
        std::min(done.to.feed, overrideRange().forFeed(done.to.feed * finding.share).value_or(done.to).feed);
    if (feed < is.feed || same(feed, is.feed)) {
        if (done.undoing && original_ && same(is.spindle, original_->spindle) &&
            same(is.feed, original_->feed)) {
            original_.reset();
            tell(Kind::Restored, say::restored(textOf(is)), is);
        }
    } else if (finding.verdict != SpeedGoal::Verdict::Followed) {
        tell(Kind::LeftAsIs, say::feedStaysDown(is.feed / percent), is);
    } else {
        const Overrides next{is.spindle, feed};
        const bool restores =
            done.undoing && original_ && same(is.spindle, original_->spindle) && same(feed, original_->feed);
        send(next, done.undoing ? say::undoing(textOf(next)) : say::nowTheFeed(feed / percent), restores);
        pending_->catchesUp = true;
    }
}

void Policy::undo(const SpeedChange& failed) {
    speedChange_ = {failed.to, failed.from, failed.back, failed.back, true};
}

} // namespace chatter
