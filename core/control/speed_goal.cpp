#include "core/control/speed_goal.h"

#include <algorithm>

namespace chatter {
namespace {

// In seconds.
/// Most controls report the speed that they command, which the spindle then has to reach.
constexpr double runUpTime = 1.0;
/// A slow drive's ramp, and the longest window of a detector after it.
constexpr double followingTime = 5.0;

/// Less than half of the least step of an override.
constexpr double reachedWithin = 0.004;
/// A motor's slip, where there is no measurement from before the change to tell it.
constexpr double unknownSlip = 0.03;

} // namespace

SpeedGoal::SpeedGoal(const Situation& now, double from, double to)
    : reportedRpm_(now.machine.speedRpm.value_or(0.0) * to), start_(from / to) {
    if (const std::optional<double> measured = measuredRpm(now.reading);
        measured && isFresh(now) && withinShare(*measured * to, reportedRpm_, unknownSlip)) {
        measuredRpm_ = *measured * to;
    }
}

SpeedGoal::Finding SpeedGoal::judge(const Situation& now) {
    if (now.machine.spindleOn == false || !now.machine.speedRpm) {
        return {Verdict::Unconfirmed};
    }
    begunAt_ = begunAt_.value_or(now.time);
    const double share = *now.machine.speedRpm / reportedRpm_;
    const bool last = now.time >= *begunAt_ + followingTime;
    if (!withinShare(share, 1.0, reachedWithin)) {
        reportedAt_.reset();
        return {last ? Verdict::Missed : Verdict::Waiting, share};
    }
    reportedAt_ = reportedAt_.value_or(now.time);
    if (now.time < *reportedAt_ + runUpTime) {
        return {};
    }
    Finding finding = asItStands(now, last);
    if (finding.verdict == Verdict::Followed) {
        finding.share = std::min(finding.share, share);
    }
    return finding;
}

/// The control reports the goal. The signal has the last word.
SpeedGoal::Finding SpeedGoal::asItStands(const Situation& now, bool last) const {
    const Finding byReport{now.machine.speedAssumed ? Verdict::Unconfirmed : Verdict::Followed};
    const std::optional<double> measured = isFresh(now) ? measuredRpm(now.reading) : std::nullopt;
    const double share = measured.value_or(0.0) / measuredRpm_.value_or(reportedRpm_);
    // The load changes as the chatter ends, and the slip with it.
    const double slip = measuredRpm_ ? speedWander : unknownSlip;
    // No spindle leaves the way from the start to the goal, but in rough chatter a detector may take other
    // lines for its harmonics.
    if (share < std::min(start_, 1.0) * (1.0 - slip) || share > std::max(start_, 1.0) * (1.0 + slip)) {
        // It needs a moment to find a new speed.
        return last || !(measuredRpm_ || now.machine.speedAssumed) ? byReport : Finding{};
    }
    if (withinShare(share, 1.0, reachedWithin)) {
        return {Verdict::Followed, share};
    }
    if (!last) {
        return {};
    }
    const bool pastHalfWay = !measuredRpm_ || std::abs(share - 1.0) < std::abs(share - start_);
    const bool near = withinShare(share, 1.0, slip) && pastHalfWay;
    return {near ? Verdict::Followed : Verdict::Missed, share};
}

} // namespace chatter
