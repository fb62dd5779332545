#include "devices/audio/loss_finder.h"

#include "devices/moved_block.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Sound arrives in portions of about 50 ms, and may be a portion or two late with nothing lost.
constexpr LossFinder::Seconds jitter{0.15};
/// What is waiting in the sound system's buffers comes through within this.
constexpr LossFinder::Seconds catchingUp{0.3};
/// Ten times what two quartz clocks differ by.
constexpr double drift = 1e-3;

} // namespace

std::vector<Block> LossFinder::add(Block block, Seconds now) {
    received_ += static_cast<std::int64_t>(block.frames());
    const Seconds lag = now - Seconds(static_cast<double>(received_) / rateHz_);
    usualLag_ = usualLag_ ? std::min(lag, *usualLag_ + drift * (now - lastArrival_)) : lag;
    lastArrival_ = now;
    if (held_.empty()) {
        heldSince_ = now;
        leastHeldLag_ = lag;
    }
    leastHeldLag_ = std::min(leastHeldLag_, lag);
    held_.push_back(std::move(block));
    if (lag - *usualLag_ <= jitter) {
        return release();
    }
    if (now - heldSince_ < catchingUp) {
        return {};
    }
    next_ += std::llround((leastHeldLag_ - *usualLag_).count() * rateHz_);
    usualLag_ = leastHeldLag_;
    return release();
}

std::vector<Block> LossFinder::release() {
    std::vector<Block> placed;
    for (const Block& block : held_) {
        next_ = placed.emplace_back(movedBlock(block, next_)).endIndex();
    }
    held_.clear();
    return placed;
}

} // namespace chatter
