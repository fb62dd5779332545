// Finds the samples that a sound system lost without saying so, by holding their count against the clock.
#pragma once

#include "core/signal/block.h"

#include <chrono>

namespace chatter {

/// Samples that are late and then catch up were only delayed. If they stay late, some were lost. Late blocks
/// are held back until that is known, so that the jump comes before them.
class LossFinder {
public:
    using Seconds = std::chrono::duration<double>;

    explicit LossFinder(double rateHz) : rateHz_(rateHz) {}

    /// Takes a block whose last sample had arrived by `now`, and ignores its index. Returns those that can be
    /// passed on, with their true indices.
    std::vector<Block> add(Block block, Seconds now);

private:
    std::vector<Block> release();

    double rateHz_;
    std::int64_t received_ = 0;
    std::int64_t next_ = 0;
    std::optional<Seconds> usualLag_; ///< of the count behind the clock
    Seconds lastArrival_{};
    std::vector<Block> held_;
    Seconds heldSince_{};
    Seconds leastHeldLag_{};
};

} // namespace chatter
