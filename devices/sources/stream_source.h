// A sensor that sends text lines or binary frames over any stream of bytes.
#pragma once

#include "devices/open_source.h"
#include "devices/transports/byte_stream.h"

#include <functional>

namespace chatter {

using StreamOpener = std::function<std::unique_ptr<ByteStream>(const std::stop_token& stop)>;

/// Waits for the first samples, as only they tell the channels. Reads the address's `rate` and `pause`.
std::unique_ptr<Source> streamSource(const Address& address, const SourceOptions& options, StreamOpener open);

} // namespace chatter
