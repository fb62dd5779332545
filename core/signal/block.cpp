#include "core/signal/block.h"

#include <algorithm>

namespace chatter {

Block Block::slice(std::size_t offset, std::size_t count) const {
    Block result(firstIndex_ + static_cast<std::int64_t>(offset), channels_, count);
    for (std::size_t index = 0; index < channels_; ++index) {
        std::ranges::copy(channel(index).subspan(offset, count), result.channel(index).begin());
    }
    return result;
}

Block Block::select(std::span<const std::size_t> chosen) const {
    Block result(firstIndex_, chosen.size(), frames_);
    for (std::size_t index = 0; index < chosen.size(); ++index) {
        std::ranges::copy(channel(chosen[index]), result.channel(index).begin());
    }
    return result;
}

} // namespace chatter
