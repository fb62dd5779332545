// What the decoders make of a sensor's bytes.
#pragma once

#include "core/signal/block.h"

namespace chatter {

/// Consecutive samples; never empty.
struct Packet {
    std::size_t channels = 0;
    std::vector<double> values;            ///< all channels of the first sample, then of the second, ...
    std::size_t bytes = 0;                 ///< that carried them
    std::optional<double> rateHz;          ///< if the device has stated it
    std::optional<std::uint32_t> sequence; ///< of a binary frame: the number of its first sample
    std::int64_t lostBefore = 0;           ///< these two, of text: damaged lines, and the mark `#burst`
    bool startsBurst = false;
    std::optional<double> fullScale; ///< if the form of the values tells it

    [[nodiscard]] std::size_t frames() const { return values.size() / channels; }
};

} // namespace chatter
