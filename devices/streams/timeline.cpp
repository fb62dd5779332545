#include "devices/streams/timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

// All in s.
/// For a stalled link to deliver what it held back.
constexpr double catchUpTime = 0.2;
/// A stream that is less behind than this has caught up.
constexpr double allowedLag = 0.04;
/// Silence after a longer run than this is a fault, and not how the device works.
constexpr double longestBurst = 3.0;
/// Allowed to a device that marks its bursts, until it has shown its own pause.
constexpr double firstPause = 3.0;
/// More than buffers hold: a sequence number that is further ahead of the clock has started anew.
constexpr double longestLead = 10.0;
/// Well within the engine's queue.
constexpr double longestBlock = 0.5;
constexpr std::size_t pausesKept = 3;

} // namespace

void Timeline::push(Packet packet, double time) {
    if (!lastTime_) {
        lastTime_ = runStart_ = time;
    }
    if (const double silence = time - *lastTime_; silence > shortestPause) {
        pauses_.push_back(packet.startsBurst || *lastTime_ - runStart_ < longestBurst ? silence : 0.0);
        if (pauses_.size() > pausesKept) {
            pauses_.pop_front();
        }
        runStart_ = time;
    }
    if (packet.sequence) {
        placeFrame(packet, time);
    } else if (packet.startsBurst || burstStart_) {
        placeMarked(packet, time);
    } else {
        placeText(std::move(packet), time);
    }
    lastTime_ = time;
}

void Timeline::placeFrame(const Packet& packet, double time) {
    // Unsigned, so that the count may wrap.
    std::uint32_t skipped = *packet.sequence - nextSequence_.value_or(*packet.sequence);
    const double silence = time - *lastTime_;
    if (skipped / rateHz_ > silence + longestLead) {
        skipUnknown(silence * rateHz_ - static_cast<double>(packet.frames()));
        skipped = 0;
    }
    nextSequence_ = *packet.sequence + static_cast<std::uint32_t>(packet.frames());
    place(packet, skipped, time);
}

void Timeline::placeMarked(const Packet& packet, double time) {
    release(true);
    if (packet.startsBurst) {
        const auto [index, then] = burstStart_.value_or(std::pair(end_, *lastTime_));
        if (end_ > 0) {
            skipUnknown(static_cast<double>(index - end_) + (time - then) * rateHz_);
        }
        burstStart_ = {end_, time};
    }
    // A burst is sent at the line's pace, which says nothing of the sampling.
    check_.restart();
    place(packet, packet.lostBefore, time);
}

void Timeline::placeText(Packet packet, double time) {
    const double samples = static_cast<double>(packet.frames()) + static_cast<double>(packet.lostBefore);
    const auto missing = [&] { return time - held_->silentFrom - (held_->samples + samples) / rateHz_; };
    const bool afterSilence = time - *lastTime_ > shortestPause;
    if (held_ && missing() > allowedLag && (afterSilence || time - held_->since > catchUpTime)) {
        release(true);
    }
    if (!held_ && afterSilence) {
        held_ = Held{.silentFrom = *lastTime_, .since = time, .missingSeconds = HUGE_VAL};
    }
    if (!held_) {
        place(packet, packet.lostBefore, time);
        return;
    }
    held_->missingSeconds = std::min(held_->missingSeconds, missing());
    held_->samples += samples;
    held_->packets.emplace_back(std::move(packet), time);
    if (held_->missingSeconds <= allowedLag) {
        release(false);
    }
}

void Timeline::idle(double time) {
    if (held_ && time - held_->since > catchUpTime) {
        release(true);
    }
}

void Timeline::release(bool paused) {
    const std::optional<Held> held = std::exchange(held_, std::nullopt);
    if (!held) {
        return;
    }
    if (paused) {
        skipUnknown(held->missingSeconds * rateHz_);
    }
    for (const auto& [packet, time] : held->packets) {
        place(packet, packet.lostBefore, time);
    }
}

void Timeline::skipUnknown(double samples) {
    end_ += std::max<std::int64_t>(std::llround(samples), 1);
    check_.restart();
}

void Timeline::place(const Packet& packet, std::int64_t skipped, double time) {
    Block& block = blocks_.emplace_back(end_ + skipped, packet.channels, packet.frames());
    for (std::size_t index = 0; index < packet.values.size(); ++index) {
        block.channel(index % packet.channels)[index / packet.channels] = packet.values[index];
    }
    end_ = block.endIndex();
    check_.add(time, static_cast<double>(block.frames()), static_cast<double>(skipped),
               static_cast<double>(packet.bytes));
}

std::optional<Block> Timeline::take() {
    if (blocks_.empty()) {
        return std::nullopt;
    }
    const std::int64_t first = blocks_.front().firstIndex();
    std::int64_t end = first;
    for (const Block& part : blocks_) {
        if (part.firstIndex() != end || static_cast<double>(end - first) >= longestBlock * rateHz_) {
            break;
        }
        end = part.endIndex();
    }
    Block block(first, blocks_.front().channels(), static_cast<std::size_t>(end - first));
    for (; !blocks_.empty() && blocks_.front().firstIndex() < end; blocks_.pop_front()) {
        const Block& part = blocks_.front();
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            std::ranges::copy(part.channel(channel),
                              block.channel(channel).begin() + (part.firstIndex() - first));
        }
    }
    return block;
}

double Timeline::normalPause() const {
    if (pauses_.empty()) {
        return burstStart_ ? firstPause : 0.0;
    }
    const bool continuous = !burstStart_ && *lastTime_ - runStart_ >= longestBurst;
    return continuous ? 0.0 : std::ranges::max(pauses_);
}

} // namespace chatter
