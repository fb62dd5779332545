// The machine beside the sensor: which it is, what the user allows, and how the engine's control of it goes.
#pragma once

#include "core/jobs/live/engine.h"

#include <QTimer>

namespace chatter {

class MachineLink : public QObject {
    Q_OBJECT

public:
    explicit MachineLink(Engine& engine);

    /// Empty for none. It is remembered, but not connected before connectTo() is called or, where connecting
    /// is harmless, a sensor starts.
    [[nodiscard]] const QString& address() const { return address_; }
    /// Or is on its way to be.
    [[nodiscard]] bool isConnectedTo(const QString& address) const;
    /// Throws UsageError for a wrong address, and then changes nothing.
    void connectTo(const QString& address);
    /// In place of the present one, to be connected as one that is remembered is. Not while a source runs.
    void expect(const QString& address);
    /// Otherwise the address is remembered without them.
    [[nodiscard]] bool keepsPasswords() const { return keepsPasswords_; }
    void setKeepsPasswords(bool keeps);
    [[nodiscard]] bool followsProgram() const { return followsProgram_; }
    void setFollowsProgram(bool follows);

    /// A simulation has its own, which are not remembered.
    [[nodiscard]] const TypedLimits& typedLimits() const { return simulated() ? simulatedLimits_ : limits_; }
    void setTypedLimits(const TypedLimits& limits);
    [[nodiscard]] ControlLimits limits() const { return limitsWith(typedLimits()); }
    [[nodiscard]] ControlLimits limitsWith(const TypedLimits& typed) const;
    void useSetup(std::shared_ptr<const Setup> setup);

    /// Gives the machine to the run of a sensor: no replay may move a real spindle.
    void equip(RunRequest& request, bool sensor);
    /// The run has opened, and this is its source's own machine, if any.
    void adopt(const OpenedSource& source, const std::weak_ptr<Machine>& own);

    /// Whether a source runs, with a machine.
    [[nodiscard]] bool inUse() const { return inUse_; }
    /// Of the run's machine, else of the one that is connected.
    [[nodiscard]] std::optional<MachineState> state() const;
    [[nodiscard]] MachineInfo info() const;
    [[nodiscard]] bool simulated() const { return inUse_ && info().simulated; }

    [[nodiscard]] ControlMode mode() const { return inUse_ ? status_.mode : resting_; }
    [[nodiscard]] bool armed() const { return mode() == ControlMode::Automatic; }
    /// Automatic holds for this run only, the others until the machine changes.
    void setMode(ControlMode mode);
    void disarm();
    /// What the policy does, or why it stopped.
    [[nodiscard]] QString news() const;
    /// Why a click on Apply would not work now; empty if it would.
    [[nodiscard]] QString obstacle() const;
    /// The same for arming.
    [[nodiscard]] QString armingObstacle() const;

    /// The link of a running source is lost. If that disarmed control, this holds until acknowledge().
    [[nodiscard]] bool lost() const { return down_ || disarmedByLoss_; }
    [[nodiscard]] bool disarmedByLoss() const { return disarmedByLoss_; }
    [[nodiscard]] bool acknowledged() const { return acknowledged_; }
    void acknowledge();

    /// What ending the run now would leave on a real machine; empty if nothing.
    [[nodiscard]] QString leftBehind() const;

Q_SIGNALS:
    /// Also several times a second while there is a machine.
    void changed();
    /// A running sensor must start again for this.
    void rewired();
    /// What the user must not miss.
    void noticed(const QString& text);

private:
    [[nodiscard]] std::shared_ptr<Machine> machine() const;
    void rememberAddress() const;
    void takeStatus(const ControlStatus& status);
    void takeEvent(const ControlEvent& event);
    void poll();
    void endRun();

    Engine& engine_;
    QString address_;
    bool keepsPasswords_ = false;
    bool followsProgram_ = false;
    TypedLimits limits_;
    TypedLimits simulatedLimits_;
    std::shared_ptr<const Setup> setup_;
    std::shared_ptr<Machine> connected_;
    std::weak_ptr<Machine> running_; ///< the present run's
    bool inUse_ = false;
    ControlMode resting_ = ControlMode::AdviceOnly; ///< of the connected machine, when it is not armed
    ControlStatus status_;
    QString reason_; ///< for which it was disarmed
    QString deed_;   ///< the last command, or what came of it
    bool gaveUp_ = false;
    bool moved_ = false; ///< an override was sent and not restored
    bool inAir_ = false;
    bool awaited_ = false; ///< the link has been up, or has had time to be
    bool down_ = false;
    bool disarmedByLoss_ = false;
    bool acknowledged_ = false;
    QTimer poll_;
};

} // namespace chatter
