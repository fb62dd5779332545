// One connection to a control, as the polling thread of polled_machine.h uses it.
#pragma once

#include "core/base/error.h"
#include "core/monitor/source.h"

#include <chrono>
#include <functional>

namespace chatter {

enum class Knob { Spindle, Feed };

/// The control would not take an override, but the link is sound.
class OverrideRefused : public Error {
public:
    using Error::Error;
};

/// A control that is silent counts as not linked within a second, but its connection is kept for this long.
inline constexpr std::chrono::seconds linkPatience{4};

/// Used from one thread. An Error means that the connection is of no more use.
class ControlLink {
public:
    virtual ~ControlLink() = default;

    /// Asks the control for its state. Nothing if it has not answered yet.
    virtual std::optional<MachineState> poll() = 0;

    /// Whether that answer held the overrides. If not, the state has them as they were last told.
    [[nodiscard]] virtual bool toldOverrides() const { return true; }
    /// Whether it has turned out that connecting again can do no harm.
    [[nodiscard]] virtual bool provedHarmless() const { return false; }

    /// The percentage that one command reaches on the way to `target`; never one beyond it.
    [[nodiscard]] virtual int nextStep(int /*from*/, int target) const { return target; }
    /// Sends that command. Throws OverrideRefused or Error.
    virtual void send(Knob /*knob*/, int /*from*/, int /*to*/) {
        throw OverrideRefused("it takes no overrides");
    }
};

/// A control whose address has been checked, but to which nothing has been sent.
struct ControlAdapter {
    MachineInfo info;
    /// Throws Error. Neither this nor the link waits any longer once `stop` is requested.
    std::function<std::unique_ptr<ControlLink>(const std::stop_token& stop)> connect;
    bool connectsOnce = false; ///< as connecting may disturb a job
};

} // namespace chatter
