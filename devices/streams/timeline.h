// Gives packets their place in time: lost frames, damaged lines and pauses become gaps.
#pragma once

#include "devices/streams/packet.h"
#include "devices/streams/rate_check.h"

#include <deque>

namespace chatter {

/// Has no clock: all times are the caller's, in s.
class Timeline {
public:
    Timeline(double rateHz, std::optional<double> lineBytesPerSecond)
        : rateHz_(rateHz), check_(rateHz, lineBytesPerSecond) {}

    void push(Packet packet, double time);
    /// Nothing has come until this time.
    void idle(double time);

    /// Joins the packets that follow each other without a gap. All must have had the same channels.
    std::optional<Block> take();
    std::vector<std::string> takeWarnings() { return check_.takeWarnings(); }

    /// The longest of the last pauses between bursts; 0 for a continuous stream.
    [[nodiscard]] double normalPause() const;

private:
    /// Text after a silence. If the link only stalled, the missing samples follow at once; else it paused.
    struct Held {
        double silentFrom = 0.0;
        double since = 0.0;
        double samples = 0.0;
        double missingSeconds = 0.0;
        std::vector<std::pair<Packet, double>> packets;
    };

    void placeFrame(const Packet& packet, double time);
    void placeMarked(const Packet& packet, double time);
    void placeText(Packet packet, double time);
    void release(bool paused);
    void skipUnknown(double samples);
    void place(const Packet& packet, std::int64_t skipped, double time);

    double rateHz_;
    RateCheck check_;
    std::deque<Block> blocks_;
    std::int64_t end_ = 0;
    std::optional<double> lastTime_;
    double runStart_ = 0.0; ///< when the last silence ended
    std::deque<double> pauses_;
    std::optional<std::uint32_t> nextSequence_;
    std::optional<std::pair<std::int64_t, double>> burstStart_; ///< index and time of the last marked one
    std::optional<Held> held_;
};

} // namespace chatter
