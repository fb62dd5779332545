// The binary frame of docs/devices.md. Bytes in, packets out; any bytes are safe.
#pragma once

#include "devices/streams/packet.h"

#include <string_view>

namespace chatter {

class FrameDecoder {
public:
    /// The frames that these bytes complete. What is no frame, or fails its checksum, is skipped.
    std::vector<Packet> push(std::string_view bytes);

private:
    std::string rest_; ///< shorter than the longest frame
};

} // namespace chatter
