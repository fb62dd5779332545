// Lets a detector judge across a few lost samples, by drawing a straight line over them.
#pragma once

#include "core/signal/block.h"

namespace chatter {

/// The result does not depend on how the signal is cut into blocks. What it fills in is for the detector
/// alone: the losses are still counted, drawn and recorded as losses.
class LossBridge {
public:
    explicit LossBridge(double rateHz);

    /// Takes the next finite samples. Returns what to put before them, if a loss lies there that is short
    /// enough, and losses have been rare enough.
    std::optional<Block> before(const Block& block);

private:
    double longest_;
    double mostCredit_;
    double credit_; ///< frames that may still be filled in
    std::int64_t endIndex_ = 0;
    std::int64_t creditedIndex_ = 0;
    std::vector<double> last_; ///< frame
};

} // namespace chatter
