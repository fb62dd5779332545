// Strikes on a tool, found in its sound or vibration alone: no force is measured.
#pragma once

#include "core/base/message.h"
#include "core/signal/block.h"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace chatter {

/// How much of a ring is fitted, in s. A mode of 100 Hz and 3 % falls to a tenth in it.
inline constexpr double ringSeconds = 0.125;
/// The sample rates at which a ring is taken, in Hz.
inline constexpr double lowestRingRate = 1000.0;
inline constexpr double highestRingRate = 1e6;

struct Strike {
    double time = 0.0; ///< s, in its stream
    double rateHz = 0.0;
    std::string channel;
    std::vector<double> samples; ///< in the channel's unit, with the quiet before it
    /// In `samples`, to a few ms: the first blow, and the last, which differ if the striker bounced.
    std::size_t first = 0;
    std::size_t last = 0;
    std::optional<double> fullScale;
    Message rejection; ///< why it is not to be used, as far as the finder can tell
};

/// Blind to how the signal is cut into blocks. Memory is bounded.
class StrikeFinder {
public:
    /// Listens to the channel of this name or number, or else to the first few that are neither a force nor a
    /// level. Throws UsageError if there is none, or for a rate that cannot hold a ring.
    StrikeFinder(const StreamInfo& stream, const std::optional<std::string>& channel);
    ~StrikeFinder();

    /// The strikes that this block completes: one for each channel that heard it.
    [[nodiscard]] std::vector<Strike> push(const Block& block);
    /// At the end of the stream.
    [[nodiscard]] std::vector<Strike> finish();

private:
    class Listener;
    std::vector<Listener> listeners_;
};

/// Whether a test that holds these strikes has room for another of this channel. It bounds the memory.
[[nodiscard]] bool hasRoomFor(const Strike& strike, const std::vector<std::shared_ptr<const Strike>>& held);

} // namespace chatter
