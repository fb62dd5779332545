// Cuts a stream into overlapping windows, the same however the stream was cut into blocks.
#pragma once

#include "core/signal/block.h"

#include <functional>

namespace chatter {

class SlidingWindow {
public:
    /// A window of `length` frames every `hop` frames, where `hop` is at most `length`.
    SlidingWindow(std::size_t channels, std::size_t length, std::size_t hop);

    /// Calls `onWindow` for each window that the block completes. After a gap it fills up anew.
    void push(const Block& block, const std::function<void()>& onWindow);

    /// During `onWindow`: the window's samples, and the index after its last.
    [[nodiscard]] std::span<const double> channel(std::size_t index) const { return samples_[index]; }
    [[nodiscard]] std::int64_t endIndex() const { return endIndex_; }

    [[nodiscard]] std::size_t length() const { return length_; }
    [[nodiscard]] std::size_t hop() const { return hop_; }

private:
    std::size_t length_;
    std::size_t hop_;
    std::size_t filled_ = 0;
    std::int64_t endIndex_ = 0;
    std::vector<std::vector<double>> samples_;
};

} // namespace chatter
