// What a run needs of a live signal. Adapters are in devices/.
#pragma once

#include "core/analysis/replay.h"
#include "core/signal/block.h"
#include "core/signal/machine.h"

#include <memory>
#include <stop_token>

namespace chatter {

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
    std::shared_ptr<const StoredSettings> stored; ///< of a session or a speed column; else null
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
