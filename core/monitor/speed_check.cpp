#include "core/monitor/speed_check.h"

#include "core/control/cut_watch.h"
#include "core/detect/detector.h"
#include "core/wording/control.h"

#include <utility>

namespace chatter {
namespace {

/// More than a motor's slip under load.
constexpr double agreeing = 0.04;
/// In s: longer than a spindle's run-up, and than a detector's window.
constexpr double lastingDoubt = 3.0;

} // namespace

Message SpeedCheck::update(double time, std::optional<double> typedRpm, const MachineState& machine,
                           const Reading& latest) {
    if (std::exchange(typedRpm_, typedRpm) != typedRpm) {
        borneOut_ = toldOfTyped_ = false;
        steadySince_ = time;
    }
    const double reported = machine.speedRpm.value_or(0.0);
    if (!withinShare(reported, reportedRpm_, speedWander)) {
        reportedRpm_ = reported;
        steadySince_ = time;
        misfitSince_.reset();
    }
    if (reported < minSpeedRpm) {
        return {};
    }
    const auto agrees = [](double one, double other) { return withinShare(one, other, agreeing); };
    const bool likeTyped =
        typedRpm && (agrees(reported, *typedRpm) || agrees(reported, *typedRpm * machine.spindleOverride));
    const std::optional<double> measured = measuredRpm(latest);

    if (measured && agrees(*measured, reported)) {
        misfitSince_.reset();
        againstSignal_ = false;
        heardRight_ = true;
        if (!std::exchange(borneOut_, true) && typedRpm && !likeTyped) {
            return say::signalSidesWithReport(reported, *typedRpm);
        }
    } else if (!measured || (heardRight_ && latest.state == CutState::Chatter)) {
        // In rough chatter a detector may take other lines for the spindle's harmonics.
        misfitSince_.reset();
    } else {
        misfitSince_ = misfitSince_.value_or(time);
        if (time >= *misfitSince_ + lastingDoubt && !std::exchange(againstSignal_, true)) {
            borneOut_ = borneOut_ && !(typedRpm && agrees(*measured, *typedRpm));
            return toldOfTyped_ ? Message() : say::reportAgainstSignal(reported, *measured);
        }
    }
    borneOut_ = borneOut_ || (likeTyped && !againstSignal_);
    if (typedHolds() && !againstSignal_ && time >= steadySince_ + lastingDoubt &&
        !std::exchange(toldOfTyped_, true)) {
        return say::reportAgainstTyped(reported, *typedRpm);
    }
    return {};
}

} // namespace chatter
