// A two-way stream of bytes to a sensor or a control, whatever carries it.
#pragma once

#include "devices/address.h"

#include <chrono>
#include <memory>
#include <stop_token>
#include <vector>

namespace chatter {

/// Used from one thread.
class ByteStream {
public:
    virtual ~ByteStream() = default;

    /// What has come, as soon as there is any; nothing after `wait`, or promptly on `stop`.
    /// Throws Error, naming the device, when the far end has gone.
    virtual std::string read(std::chrono::milliseconds wait, const std::stop_token& stop) = 0;
    /// Throws Error if it cannot be sent within a second.
    virtual void write(std::string_view bytes) = 0;

    /// Of a serial line: the most that it can carry.
    [[nodiscard]] virtual std::optional<double> bytesPerSecond() const { return std::nullopt; }
};

/// Opens "serial:PORT?baud=N", "tcp:HOST:PORT" or "bluetooth:ADDRESS", and ignores other parameters.
/// Throws UsageError for a wrong address, else Error with cause and remedy, within a few seconds or promptly
/// on `stop`.
std::unique_ptr<ByteStream> openByteStream(const Address& address, const std::stop_token& stop = {});

/// The parameters that openByteStream() reads for this scheme.
std::vector<std::string_view> transportParameters(std::string_view scheme);

} // namespace chatter
