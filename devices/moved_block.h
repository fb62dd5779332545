// A block at another place in its stream.
#pragma once

#include "core/signal/block.h"

#include <algorithm>

namespace chatter {

inline Block movedBlock(const Block& block, std::int64_t firstIndex) {
    Block moved(firstIndex, block.channels(), block.frames());
    for (std::size_t channel = 0; channel < block.channels(); ++channel) {
        std::ranges::copy(block.channel(channel), moved.channel(channel).begin());
    }
    return moved;
}

} // namespace chatter
