// Puts the policy between a run and its machine: tells it the situation, and carries out what it decides.
#pragma once

#include "core/control/policy.h"

#include <chrono>
#include <functional>
#include <mutex>

namespace chatter {

/// For any thread. Does nothing until it has a machine, but keeps the mode and limits for then.
class MachineController {
public:
    using Clock = std::chrono::steady_clock;

    /// Called with the controller's lock held, so in order.
    struct Listener {
        std::function<void(const ControlEvent&)> acted;
        std::function<void(const ControlStatus&)> changed;
        std::function<void(const MachineState&)> machineChanged;
    };

    /// What the analysis knows. Of the situation, the controller fills in the time, the age and the machine.
    struct News {
        Situation situation;
        double signalTime = 0.0;
        std::optional<Clock::time_point> sampledAt;
        SpeedLimits speeds;
    };

    explicit MachineController(Listener listener) : listener_(std::move(listener)) {}

    /// `machine` may be null.
    void open(std::shared_ptr<Machine> machine, News news);
    void update(News news);
    /// Disarms, and restores the overrides if that may be done.
    void release();
    /// The same, for good. Waits briefly for the read-back, unless `abandon`ed.
    void close(const std::stop_token& abandon);

    void setMode(ControlMode mode);
    void setLimits(const ControlLimits& limits);
    bool applySpeed(double speedRpm);
    bool applyFeed(double factor);

    [[nodiscard]] ChatteringCut terms(const ChatteringCut& cut) const;
    [[nodiscard]] ControlMode mode() const;
    [[nodiscard]] int speedChanges() const;

private:
    bool decide(const std::function<Decision(Policy&, const Situation&)>& ask);
    [[nodiscard]] Situation situation() const;

    const Listener listener_;
    const Clock::time_point start_ = Clock::now();
    mutable std::mutex mutex_;
    std::shared_ptr<Machine> machine_;
    std::optional<Policy> policy_;
    bool simulated_ = false;
    bool closing_ = false;
    ControlMode firstMode_ = ControlMode::AdviceOnly;
    std::optional<ControlLimits> limits_;
    News news_;
    std::optional<ControlStatus> status_;
    std::optional<MachineState> state_;
    int speedChanges_ = 0;
};

} // namespace chatter
