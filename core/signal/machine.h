// The machine that makes a signal: what it reports, and the overrides that it takes. Adapters are in
// devices/.
#pragma once

#include <optional>
#include <string>

namespace chatter {

/// What a machine reports of itself. Overrides are fractions: 1 is 100 %.
struct MachineState {
    std::optional<double> speedRpm; ///< commanded, override included
    std::optional<double> feed;     ///< m/s, override included
    double spindleOverride = 1.0;
    double feedOverride = 1.0;

    /// The control has answered within the last second, overrides included. If not, the rest means nothing.
    bool linked = true;
    std::string problem; ///< why it is not linked, or why the last override was refused or had no effect
    std::optional<bool> spindleOn; ///< these two, if the control tells
    std::optional<bool> programRunning;
    bool synchronised = false; ///< it is threading or tapping
    bool sending = false;      ///< an override that was asked for is still on its way

    /// The speed is only S times the override, and so blind to the spindle's ceiling.
    bool speedAssumed = false;
    /// The speed has changed since the control last told its overrides, which may have moved too.
    bool overridesUnknown = false;
    std::optional<double> highestSpindleOverride; ///< if this control takes less than others of its kind
    bool abandoned = false;        ///< it is not linked, and connects again only if it is opened anew
    std::optional<int> toolNumber; ///< of the tool in the spindle, if the control tells and there is one
};

struct MachineInfo {
    std::string title;
    bool simulated = false;
    bool takesOverrides = true;
    double overrideStep = 0.0;   ///< to which it rounds an override; 0 if it does not
    double lowestOverride = 0.0; ///< of those that the control itself accepts
    double highestOverride = 4.0;
};

/// A control that reports its speed and takes overrides. Callable from any thread; never blocks.
class Machine {
public:
    virtual ~Machine() = default;
    [[nodiscard]] virtual MachineState state() const = 0;
    [[nodiscard]] virtual MachineInfo info() const { return {.title = "simulated", .simulated = true}; }
    /// Sends those that are given, once. A request is dropped, never kept for later, if the link is down, and
    /// is given up if someone else moves that override meanwhile. One that is still on its way when the
    /// machine is destroyed is completed first, within a second.
    virtual void setOverrides(std::optional<double> spindle, std::optional<double> feed) = 0;
    /// Drops what has not been sent yet.
    virtual void cancel() {}
};

} // namespace chatter
