#include "app/gui/shared/state/machine_link.h"

#include "app/gui/shared/state/device_memory.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "devices/open_machine.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"

#include <QSettings>

#include <array>

namespace chatter {
namespace {

constexpr QLatin1String machineAddressKey("machine/address");
constexpr QLatin1String followKey("machine/followProgram");
constexpr QLatin1String speedsKey("machine/speedsRpm");
constexpr std::array limitKeys{std::pair{"machine/minRpm", &TypedLimits::minRpm},
                               std::pair{"machine/maxRpm", &TypedLimits::maxRpm},
                               std::pair{"machine/minSpindleOverride", &TypedLimits::minSpindle},
                               std::pair{"machine/maxSpindleOverride", &TypedLimits::maxSpindle},
                               std::pair{"machine/minFeedOverride", &TypedLimits::minFeed},
                               std::pair{"machine/maxFeedOverride", &TypedLimits::maxFeed}};
constexpr std::chrono::milliseconds pollPeriod(200);

} // namespace

MachineLink::MachineLink(Engine& engine) : engine_(engine) {
    const QSettings stored;
    address_ = stored.value(machineAddressKey).toString();
    keepsPasswords_ = withoutPasswords(address_) != address_;
    followsProgram_ = stored.value(followKey).toBool();
    for (const auto& [key, limit] : limitKeys) {
        if (const double value = stored.value(key).toDouble(); value > 0.0) {
            limits_.*limit = value;
        }
    }
    for (const QString& word : stored.value(speedsKey).toStringList()) {
        if (const double speedRpm = word.toDouble(); speedRpm >= minSpeedRpm && speedRpm <= maxSpeedRpm) {
            limits_.speedsRpm.push_back(speedRpm);
        }
    }
    poll_.setInterval(pollPeriod);
    poll_.callOnTimeout(this, &MachineLink::poll);
    connect(&engine_, &Engine::controlChanged, this, &MachineLink::takeStatus);
    connect(&engine_, &Engine::controlActed, this, &MachineLink::takeEvent);
    connect(&engine_, &Engine::stateChanged, this, [this](const Reading& reading) {
        inAir_ = reading.state == CutState::NoCut && reading.fault == SignalFault::None;
    });
    connect(&engine_, &Engine::finished, this, &MachineLink::endRun);
}

bool MachineLink::isConnectedTo(const QString& address) const {
    return address == address_ && (address.isEmpty() || (connected_ && !connected_->state().abandoned));
}

void MachineLink::connectTo(const QString& address) {
    if (isConnectedTo(address)) {
        return;
    }
    connected_ = address.isEmpty() ? nullptr : openMachine(address.toStdString());
    address_ = connected_ ? address : QString();
    rememberAddress();
    resting_ = ControlMode::AdviceOnly;
    Q_EMIT rewired();
    poll();
}

void MachineLink::expect(const QString& address) {
    connected_.reset();
    address_ = address;
    rememberAddress();
    resting_ = ControlMode::AdviceOnly;
    poll();
}

void MachineLink::setKeepsPasswords(bool keeps) {
    keepsPasswords_ = keeps;
    rememberAddress();
}

void MachineLink::rememberAddress() const {
    QSettings().setValue(machineAddressKey, keepsPasswords_ ? address_ : withoutPasswords(address_));
}

void MachineLink::setFollowsProgram(bool follows) {
    followsProgram_ = follows;
    QSettings().setValue(followKey, follows);
    if (connected_) {
        Q_EMIT rewired();
    }
}

void MachineLink::setTypedLimits(const TypedLimits& limits) {
    (simulated() ? simulatedLimits_ : limits_) = limits;
    QSettings stored;
    for (const auto& [key, limit] : limitKeys) {
        stored.setValue(key, (limits_.*limit).value_or(0.0));
    }
    QStringList speeds;
    for (const double speedRpm : limits_.speedsRpm) {
        speeds << QString::number(speedRpm);
    }
    stored.setValue(speedsKey, speeds);
    useSetup(setup_);
}

ControlLimits MachineLink::limitsWith(const TypedLimits& typed) const {
    return controlLimitsOf(setup_.get(), typed);
}

void MachineLink::useSetup(std::shared_ptr<const Setup> setup) {
    const bool otherSetup = setup != setup_;
    const ControlLimits before = limits();
    setup_ = std::move(setup);
    if (inUse_) {
        if (otherSetup && armed() && limits() != before) {
            disarm();
            Q_EMIT noticed(tr("Automatic control is disarmed, as the setup brings other limits."));
        }
        engine_.setControlLimits(limits());
    }
    Q_EMIT changed();
}

void MachineLink::equip(RunRequest& request, bool sensor) {
    QStringList notes{armed() ? tr("Automatic control is disarmed, as the source started again.") : QString(),
                      leftBehind()};
    endRun();
    reason_.clear();
    deed_.clear();
    const bool wanted = sensor && !address_.isEmpty() && !connected_;
    if (wanted && !connectionHazard(address_.toStdString()).empty()) {
        notes << tr("The machine is not connected, as connecting can stop a running job. Connect it in Run > "
                    "Machine.");
    } else if (wanted) {
        try {
            connected_ = openMachine(address_.toStdString());
        } catch (const UsageError& error) {
            notes << sentence(error.message());
        }
    }
    request.machine = sensor ? connected_ : nullptr;
    request.followProgram = request.machine && followsProgram_;
    notes.removeAll(QString());
    if (!notes.isEmpty()) {
        // Later, since a start clears the notices.
        QTimer::singleShot(0, this, [this, notes] { Q_EMIT noticed(notes.join(u' ')); });
    }
    poll();
}

void MachineLink::adopt(const OpenedSource& source, const std::weak_ptr<Machine>& own) {
    running_ = own.expired() && source.hasMachine ? connected_ : own.lock();
    inUse_ = source.hasMachine;
    if (inUse_) {
        engine_.setControlLimits(limits());
        if (!simulated() && resting_ != ControlMode::AdviceOnly) {
            engine_.setControlMode(resting_);
        }
    }
    poll();
}

void MachineLink::endRun() {
    inUse_ = false;
    running_.reset();
    status_ = {};
    moved_ = inAir_ = gaveUp_ = awaited_ = down_ = disarmedByLoss_ = false;
    Q_EMIT changed();
}

std::shared_ptr<Machine> MachineLink::machine() const {
    const std::shared_ptr<Machine> running = running_.lock();
    return running ? running : connected_;
}

std::optional<MachineState> MachineLink::state() const {
    const std::shared_ptr<Machine> present = machine();
    return present ? std::optional(present->state()) : std::nullopt;
}

MachineInfo MachineLink::info() const {
    const std::shared_ptr<Machine> present = machine();
    return present ? present->info() : MachineInfo();
}

void MachineLink::setMode(ControlMode mode) {
    if (mode != ControlMode::Automatic && !simulated()) {
        resting_ = mode;
    }
    if (inUse_) {
        disarmedByLoss_ = false;
        reason_.clear();
        engine_.setControlMode(mode);
    }
    Q_EMIT changed();
}

void MachineLink::disarm() {
    if (armed()) {
        setMode(ControlMode::AdviceOnly);
    }
}

QString MachineLink::news() const {
    QStringList parts{armed() && !gaveUp_ ? sentence(status_.text) : reason_, deed_};
    parts.removeAll(QString());
    return parts.join(u' ');
}

QString MachineLink::armingObstacle() const {
    const std::optional<MachineState> now = state();
    if (!now) {
        return tr("No machine is connected.");
    }
    if (!info().takesOverrides) {
        return tr("This control only reports; it takes no overrides.");
    }
    if (!now->linked) {
        return tr("The machine does not answer.");
    }
    return inUse_ ? QString() : tr("Start a sensor first.");
}

QString MachineLink::obstacle() const {
    if (QString cause = armingObstacle(); !cause.isEmpty()) {
        return cause;
    }
    if (armed()) {
        return tr("Automatic control makes the changes.");
    }
    if (mode() == ControlMode::AdviceOnly && !simulated()) {
        return tr("For an Apply button, choose “Apply on a click”.");
    }
    if (state().value_or(MachineState()).synchronised) {
        return tr("Nothing is changed during threading or tapping.");
    }
    if (inAir_) {
        return tr("Nothing is changed while the tool is in air.");
    }
    return status_.changing ? tr("The last change is settling.") : QString();
}

void MachineLink::acknowledge() {
    acknowledged_ = true;
    disarmedByLoss_ = false;
    Q_EMIT changed();
}

QString MachineLink::leftBehind() const {
    const std::optional<MachineState> now = state();
    if (!inUse_ || !moved_ || simulated() || !now) {
        return {};
    }
    if (now->linked &&
        std::abs(now->spindleOverride - 1.0) + std::abs(now->feedOverride - 1.0) < percent / 2) {
        return {};
    }
    if (!now->linked) {
        return tr("The overrides were changed and cannot be restored, as the machine does not answer. Check "
                  "them at the control.");
    }
    return inAir_ || now->spindleOn == false
               ? QString()
               : tr("The overrides are left as they are in mid-cut: spindle %1\u00a0%, feed %2\u00a0%. Set "
                    "them back at the control after the cut.")
                     .arg(fixedText(now->spindleOverride / percent), fixedText(now->feedOverride / percent));
}

void MachineLink::takeStatus(const ControlStatus& status) {
    gaveUp_ = gaveUp_ && status.triesMade >= status_.triesMade;
    if (status_.mode != ControlMode::AdviceOnly && status.mode == ControlMode::AdviceOnly && !simulated()) {
        resting_ = status.mode;
    }
    status_ = status;
    Q_EMIT changed();
}

void MachineLink::takeEvent(const ControlEvent& event) {
    using enum ControlEvent::Kind;
    const QString text = sentence(event.text);
    gaveUp_ = event.kind == GaveUp;
    switch (event.kind) {
    case Armed:
        deed_.clear();
        break;
    case ReadBack:
        break;
    case Disarmed:
        reason_ = text;
        break;
    case LinkLost:
        // The event comes before the status that it changes.
        if (status_.mode != ControlMode::AdviceOnly) {
            disarmedByLoss_ = true;
            acknowledged_ = false;
            reason_ = tr("Disarmed, as the link was lost.");
        }
        awaited_ = true;
        break;
    case Sent:
    case Restored:
        moved_ = event.kind == Sent;
        [[fallthrough]];
    default:
        deed_ = text;
    }
    if (event.kind == LeftAsIs && !simulated()) {
        // The strip goes with the run, and this must outlast it.
        deed_.clear();
        Q_EMIT noticed(text);
    }
    poll();
}

void MachineLink::poll() {
    const std::optional<MachineState> now = state();
    if (now && !poll_.isActive()) {
        poll_.start();
    } else if (!now) {
        poll_.stop();
    }
    const bool linked = inUse_ && now && now->linked;
    awaited_ = awaited_ || linked;
    down_ = awaited_ && !linked;
    acknowledged_ = acknowledged_ && down_;
    Q_EMIT changed();
}

} // namespace chatter
