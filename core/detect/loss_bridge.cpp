#include "core/detect/loss_bridge.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// A lost packet of a wireless sensor, or a few rows: a sixteenth of the shortest window.
constexpr double longestSeconds = 0.01;
constexpr double longestFrames = 3.0;
// What is filled in acts as noise with about this part of the signal's power.
constexpr double mostShare = 0.03;

} // namespace

LossBridge::LossBridge(double rateHz)
    : longest_(std::max(longestFrames, longestSeconds * rateHz)),
      mostCredit_(3.0 * longest_),
      credit_(mostCredit_) {}

std::optional<Block> LossBridge::before(const Block& block) {
    std::optional<Block> filling;
    if (const auto lost = static_cast<double>(block.firstIndex() - endIndex_); lost > 0.0 && !last_.empty()) {
        credit_ =
            std::min(mostCredit_, credit_ + mostShare * static_cast<double>(endIndex_ - creditedIndex_));
        creditedIndex_ = endIndex_;
        if (lost <= std::min(longest_, credit_)) {
            credit_ -= lost;
            filling.emplace(endIndex_, block.channels(), static_cast<std::size_t>(lost));
            for (std::size_t channel = 0; channel < block.channels(); ++channel) {
                for (double frame = 1.0; double& sample : filling->channel(channel)) {
                    sample =
                        std::lerp(last_[channel], block.channel(channel).front(), frame++ / (lost + 1.0));
                }
            }
        }
    }
    last_.resize(block.channels());
    for (std::size_t channel = 0; channel < block.channels(); ++channel) {
        last_[channel] = block.channel(channel).back();
    }
    endIndex_ = block.endIndex();
    return filling;
}

} // namespace chatter
