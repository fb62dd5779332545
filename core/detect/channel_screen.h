// Finds the columns of a stream that are no sensor: speeds, counters, time stamps, slow and empty ones.
#pragma once

#include "core/signal/block.h"

namespace chatter {

/// Judges by name and unit, and then by behaviour, sample by sample, so that a live stream and a file agree.
class ChannelScreen {
public:
    explicit ChannelScreen(const StreamInfo& stream);

    /// Holds each channel at its last value while it is no sensor, which a detector takes for silence.
    void apply(Block& block);

    /// Names of those that are left out now, and of those that have been all along.
    [[nodiscard]] std::vector<std::string> ignoredNow() const;
    [[nodiscard]] std::vector<std::string> ignoredThroughout() const;

private:
    struct Column {
        std::string name;
        bool namedOther = false;
        std::int64_t filling = 0; ///< up for each value, and down for each empty cell
        double last = 0.0;
        double held = 0.0;
        int direction = 0;          ///< of the last change
        std::int64_t changedAt = 0; ///< these three in frames seen
        std::int64_t roseAt = -1;   ///< twice running
        std::int64_t fellAt = -1;
        std::int64_t trustedUntil = 0;
        std::int64_t ignoredFrames = 0;
        bool ignored = false;
    };

    void watch(Column& column, double value) const;
    void screen(Column& column, double& value) const;

    std::vector<Column> columns_;
    std::int64_t memory_; ///< in frames
    std::int64_t frames_ = 0;
};

} // namespace chatter
