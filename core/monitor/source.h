// What the engine needs of a live signal and of the machine that makes it. Adapters are in devices/.
#pragma once

#include "core/signal/block.h"

#include <memory>
#include <stop_token>

namespace chatter {

class StoredSettings;
struct Setup;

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

struct SourceInfo {
    std::string title; ///< for the user: a file's or setup's name
    StreamInfo stream;
    bool simulated = false;
    /// A replay or simulation waits for a slow reader. A real device cannot, and loses samples instead.
    bool canWait = false;
    std::optional<int> teeth; ///< if the source knows the cutter
    // A simulation knows what it cuts, and so may a session.
    std::shared_ptr<const Setup> setup;
    std::optional<double> depth;                  ///< m
    std::shared_ptr<const StoredSettings> stored; ///< of a session that has them; else null
};

/// A stream of blocks that arrive in real time. Used from one thread.
class Source {
public:
    virtual ~Source() = default;
    [[nodiscard]] virtual const SourceInfo& info() const = 0;

    /// Waits for the next block. Returns nothing at the end of the stream, or promptly on `stop`.
    /// Throws Error when the source fails.
    virtual std::optional<Block> read(const std::stop_token& stop) = 0;

    /// Warnings that have arisen since the last call.
    virtual std::vector<std::string> takeWarnings() { return {}; }

    /// The machine that is part of this source, as in a simulation; else null.
    [[nodiscard]] virtual std::shared_ptr<Machine> machine() { return nullptr; }
};

} // namespace chatter
