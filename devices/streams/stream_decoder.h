// Tells text lines from binary frames, and decodes whichever a device sends.
#pragma once

#include "devices/streams/frame_decoder.h"
#include "devices/streams/line_decoder.h"

namespace chatter {

class StreamDecoder {
public:
    std::vector<Packet> push(std::string_view bytes);

    /// Those of the last packet, which has `count`. Their names differ.
    [[nodiscard]] std::vector<Channel> channels(std::size_t count) const;

private:
    FrameDecoder frames_;
    LineDecoder lines_;
    bool binary_ = false;
    std::optional<double> fullScale_;
};

} // namespace chatter
