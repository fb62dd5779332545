// Makes a Source of a real device, which may fall silent or be unplugged at any time.
#pragma once

#include "core/monitor/source.h"

#include <chrono>
#include <functional>

namespace chatter {

/// A device for as long as it stays plugged in. Used from one thread.
class Connection {
public:
    virtual ~Connection() = default;
    [[nodiscard]] virtual const SourceInfo& info() const = 0;

    /// The next samples, or nothing if none come within about a tenth of a second. The index counts from 0
    /// for each connection, and jumps over samples that were lost. Throws Error when the device has gone.
    virtual std::optional<Block> poll(const std::stop_token& stop) = 0;

    /// Warnings that have arisen since the last call.
    virtual std::vector<std::string> takeWarnings() { return {}; }

    /// For how long from its last block on it is expected to send nothing: between bursts, or while it
    /// starts.
    [[nodiscard]] virtual std::chrono::duration<double> normalPause() const { return {}; }
};

/// Throws Error, with cause and remedy, if the device is not there.
using Connector = std::function<std::unique_ptr<Connection>(const std::stop_token& stop)>;

/// Connects at once, and passes on what that throws. From then on the source never ends or fails: it warns
/// once when the device is gone or silent, connects again by itself, and jumps over the time that was lost.
/// A device that comes back with another rate or number of channels is refused.
/// While nothing comes, read() returns blocks without frames, so that its caller gets to see the warnings.
/// Such a block has channels only during a normal pause.
std::unique_ptr<Source> reconnecting(Connector connect);

} // namespace chatter
