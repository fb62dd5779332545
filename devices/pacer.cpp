#include "devices/pacer.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Short against a frame of the display and against the detector's window.
constexpr double blockSeconds = 0.01;
/// Slower than this, a source would pass for dead.
constexpr double slowestSpeed = 0.02;
/// After a longer stall, such as a suspended computer, the source goes on from there and does not race.
constexpr std::chrono::seconds longestCatchUp(2);

} // namespace

Pacer::Pacer(const Address& address, double rateHz)
    : framesPerSecond_(rateHz * address.number("speed").value_or(1.0)),
      blockFrames_(static_cast<std::size_t>(std::ceil(rateHz * blockSeconds))),
      framesLeft_(std::round(address.number("seconds").value_or(INFINITY) * rateHz)) {
    if (framesPerSecond_ > 0.0 && framesPerSecond_ < slowestSpeed * rateHz) {
        address.refuse("that speed is too slow to follow; give 1 for real time, or 0 for no waiting");
    }
}

bool Pacer::waitFor(std::size_t frames, const std::stop_token& stop) {
    if (framesPerSecond_ > 0.0) {
        const Clock::time_point now = Clock::now();
        const std::chrono::duration<double> length(static_cast<double>(frames) / framesPerSecond_);
        due_ =
            std::max(due_.value_or(now), now - longestCatchUp) + std::chrono::round<Clock::duration>(length);
        std::unique_lock lock(mutex_);
        sleeper_.wait_until(lock, stop, *due_, [] { return false; });
    }
    return !stop.stop_requested();
}

std::size_t Pacer::nextFrames(const std::stop_token& stop) {
    const auto frames = static_cast<std::size_t>(std::min(framesLeft_, static_cast<double>(blockFrames_)));
    if (!waitFor(frames, stop)) {
        return 0;
    }
    framesLeft_ -= static_cast<double>(frames);
    return frames;
}

} // namespace chatter
