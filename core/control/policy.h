// Decides every command that a machine is sent. It has no clock, thread or socket: the same calls give the
// same decisions.
#pragma once

#include "core/control/cut_watch.h"
#include "core/control/next_try.h"
#include "core/control/speed_goal.h"

namespace chatter {

/// Those that are to change; at least one.
struct OverrideCommand {
    std::optional<double> spindle;
    std::optional<double> feed;
};

struct Decision {
    bool cancel = false; ///< first drop what is still on its way
    std::optional<OverrideCommand> command;
    std::vector<ControlEvent> events;
};

class Policy {
public:
    explicit Policy(MachineInfo machine) : machine_(std::move(machine)) {}

    /// Call it often. Each of the others begins by taking in the situation too.
    Decision step(const Situation& now);
    /// The user's choice. To leave a mode that may send is to disarm.
    Decision setMode(ControlMode mode, const Situation& now);
    Decision clickSpeed(double speedRpm, const Situation& now);
    Decision clickFeed(double factor, const Situation& now);
    /// The run or the program ends. step() then reads back what was restored.
    Decision quit(const Situation& now);

    /// `cut`, as advice should be asked for it: within reach, and in automatic mode as it sounds since the
    /// speed has settled.
    [[nodiscard]] ChatteringCut terms(ChatteringCut cut) const;
    [[nodiscard]] ControlStatus status() const;
    [[nodiscard]] bool awaitsReadBack() const { return pending_.has_value(); }

private:
    struct Pending {
        Overrides target;
        double sentAt = 0.0;
        bool restoring = false;
        bool catchesUp = false; ///< the feed with the speed, which gives the chatter no new start
    };

    /// On a real machine the feed falls before the speed, and rises only after it.
    struct SpeedChange {
        Overrides from;
        Overrides to;
        SpeedGoal goal;
        SpeedGoal back; ///< the speed before it
        bool undoing = false;
    };

    void observe(const Situation& now);
    void watchLink();
    void readBack();
    void watchOperator();
    void watchCut();
    void watchCeiling();
    void watchTone();
    void search();
    void click(const std::optional<Overrides>& target);
    void change(Overrides target);
    void send(const Overrides& target, const Message& text, bool restoring);
    void disarm(ControlEvent::Kind kind, const Message& why);
    void release();
    void tell(ControlEvent::Kind kind, const Message& text, const Overrides& values);

    // In speed_change.cpp.
    void beginSpeedChange(const Overrides& target, const Message& text);
    void carryOn();
    void finishSpeedChange(const SpeedGoal::Finding& finding);
    void undo(const SpeedChange& failed);

    [[nodiscard]] Message armingObstacle() const;
    [[nodiscard]] Message obstacle() const;
    [[nodiscard]] Message changeText(const Overrides& target) const;
    [[nodiscard]] OverrideRange overrideRange() const;
    [[nodiscard]] Overrides reported() const;
    [[nodiscard]] bool same(double first, double second) const;
    [[nodiscard]] bool outOfCut() const;
    [[nodiscard]] bool changing() const;
    [[nodiscard]] bool settled() const;

    MachineInfo machine_;
    Situation now_;
    Decision decision_;
    ControlMode mode_ = ControlMode::AdviceOnly;
    Message disarmedText_;

    std::optional<double> startedAt_;
    bool linkLost_ = false;
    std::optional<Overrides> known_;    ///< as last read back; anything else is the operator's doing
    std::optional<Overrides> original_; ///< the operator's, while ours are in force
    std::optional<Pending> pending_;
    std::optional<SpeedChange> speedChange_;
    /// The feed override over the spindle's, before our changes of speed. Rounding must not add up.
    std::optional<double> chip_;
    std::optional<double> leftAtRpm_; ///< the speed when our last change of it was done

    CutWatch cut_;
    std::optional<Interval> advisable_; ///< the speeds in reach, steadied
    std::vector<double> reachableRpm_;
    std::vector<Observation> tried_; ///< one for each try
    bool gaveUp_ = false;
    std::optional<double> settledHz_; ///< the first tone heard at this speed; 0 if the method hears none
    bool toneIsNew_ = false;          ///< so that no advice has been asked for it yet
};

} // namespace chatter
