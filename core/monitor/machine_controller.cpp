#include "core/monitor/machine_controller.h"

#include "core/wording/control.h"

#include <cmath>
#include <thread>

namespace chatter {
namespace {

/// Longer than the policy waits for a control that does not take a change.
constexpr std::chrono::seconds lastReadBack(3);
/// A control that tells its overrides only in every 20th report, and misses one.
constexpr std::chrono::seconds lastSending(12);
constexpr std::chrono::milliseconds readBackPoll(10);

auto valuesOf(const MachineState& state) {
    return std::tie(state.speedRpm, state.feed, state.spindleOverride, state.feedOverride, state.linked,
                    state.problem, state.spindleOn, state.programRunning, state.synchronised, state.sending,
                    state.abandoned, state.toolNumber);
}

double secondsSince(MachineController::Clock::time_point time) {
    return std::chrono::duration<double>(MachineController::Clock::now() - time).count();
}

} // namespace

void MachineController::open(std::shared_ptr<Machine> machine, News news) {
    const std::scoped_lock lock(mutex_);
    news_ = std::move(news);
    machine_ = std::move(machine);
    if (machine_) {
        simulated_ = machine_->info().simulated;
        policy_.emplace(machine_->info());
        decide([&](Policy& policy, const Situation& now) { return policy.setMode(firstMode_, now); });
    }
}

void MachineController::update(News news) {
    const std::scoped_lock lock(mutex_);
    news_ = std::move(news);
    decide(&Policy::step);
}

void MachineController::release() {
    const std::scoped_lock lock(mutex_);
    decide(&Policy::quit);
}

void MachineController::close(const std::stop_token& abandon) {
    std::unique_lock lock(mutex_);
    closing_ = true;
    decide(&Policy::quit);
    const Clock::time_point begun = Clock::now();
    while (policy_ && policy_->awaitsReadBack() && !abandon.stop_requested() &&
           Clock::now() < begun + (machine_->state().sending ? lastSending : lastReadBack)) {
        lock.unlock();
        std::this_thread::sleep_for(readBackPoll);
        lock.lock();
        decide(&Policy::step);
    }
    if (policy_ && policy_->awaitsReadBack()) {
        listener_.acted({.time = news_.signalTime,
                         .kind = ControlEvent::Kind::LeftAsIs,
                         .text = say::restoringNotReadBack()});
    }
    policy_.reset();
}

void MachineController::setMode(ControlMode mode) {
    const std::scoped_lock lock(mutex_);
    firstMode_ = mode;
    if (!closing_) {
        decide([&](Policy& policy, const Situation& now) { return policy.setMode(mode, now); });
    }
}

void MachineController::setLimits(const ControlLimits& limits) {
    const std::scoped_lock lock(mutex_);
    limits_ = limits;
    const ControlLimits usual;
    limits_->stated = limits.stated || limits.spindleOverride != usual.spindleOverride ||
                      limits.feedOverride != usual.feedOverride;
}

bool MachineController::applySpeed(double speedRpm) {
    const std::scoped_lock lock(mutex_);
    return !closing_ &&
           decide([&](Policy& policy, const Situation& now) { return policy.clickSpeed(speedRpm, now); });
}

bool MachineController::applyFeed(double factor) {
    const std::scoped_lock lock(mutex_);
    return !closing_ &&
           decide([&](Policy& policy, const Situation& now) { return policy.clickFeed(factor, now); });
}

ChatteringCut MachineController::terms(const ChatteringCut& cut) const {
    const std::scoped_lock lock(mutex_);
    return policy_ ? policy_->terms(cut) : cut;
}

ControlMode MachineController::mode() const {
    const std::scoped_lock lock(mutex_);
    return status_ ? status_->mode : ControlMode::AdviceOnly;
}

int MachineController::speedChanges() const {
    const std::scoped_lock lock(mutex_);
    return speedChanges_;
}

/// Returns whether a command was sent.
bool MachineController::decide(const std::function<Decision(Policy&, const Situation&)>& ask) {
    if (!policy_) {
        return false;
    }
    const Situation now = situation();
    if (!state_ || valuesOf(*state_) != valuesOf(now.machine)) {
        state_ = now.machine;
        listener_.machineChanged(now.machine);
    }
    Decision decision = ask(*policy_, now);
    if (decision.cancel) {
        machine_->cancel();
    }
    if (decision.command) {
        machine_->setOverrides(decision.command->spindle, decision.command->feed);
        speedChanges_ += decision.command->spindle ? 1 : 0;
    }
    for (ControlEvent& event : decision.events) {
        event.time = news_.signalTime;
        listener_.acted(event);
    }
    if (const ControlStatus status = policy_->status(); status != status_) {
        status_ = status;
        listener_.changed(status);
    }
    return decision.command.has_value();
}

Situation MachineController::situation() const {
    Situation now = news_.situation;
    // A simulated machine lives in the time of its signal, however fast that runs.
    now.time = simulated_ ? news_.signalTime : secondsSince(start_);
    now.age = news_.sampledAt ? secondsSince(*news_.sampledAt) : HUGE_VAL;
    now.machine = machine_->state();
    now.limits = narrowed(limits_.value_or(now.limits), news_.speeds);
    return now;
}

} // namespace chatter
