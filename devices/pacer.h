// Makes a source that could run at any speed deliver its blocks as a device would.
#pragma once

#include "devices/address.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

namespace chatter {

class Pacer {
public:
    /// Runs at the address's `speed` times real time; at 0 it never waits.
    Pacer(const Address& address, double rateHz);

    [[nodiscard]] std::size_t blockFrames() const { return blockFrames_; }

    /// Waits until this many more frames would have been sampled. Returns false, promptly, on `stop`.
    bool waitFor(std::size_t frames, const std::stop_token& stop);

    /// For a source that makes its samples: waits for the next block, and returns its frames.
    /// 0 on `stop`, and once the address's `seconds` have passed.
    std::size_t nextFrames(const std::stop_token& stop);

private:
    using Clock = std::chrono::steady_clock;

    double framesPerSecond_;
    std::size_t blockFrames_;
    double framesLeft_; ///< infinite for an endless source
    std::optional<Clock::time_point> due_;
    std::mutex mutex_;
    std::condition_variable_any sleeper_;
};

} // namespace chatter
