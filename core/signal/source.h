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
};

/// A control that reports its speed and takes overrides. Callable from any thread; never blocks.
class Machine {
public:
    virtual ~Machine() = default;
    [[nodiscard]] virtual MachineState state() const = 0;
    virtual void setOverrides(double spindle, double feed) = 0;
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
