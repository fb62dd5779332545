// Sampled signals: what a stream holds, and the blocks in which it travels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace chatter {

inline constexpr std::size_t maxChannels = 256;
inline constexpr double maxRateHz = 10e6;

struct Channel {
    std::string name;                ///< UTF-8, never empty
    std::string unit;                ///< empty if unknown
    std::optional<double> fullScale; ///< the magnitude at which the converter clips, if known
    /// Raw units, such as volts, for one `unit`, if the values were divided by a sensitivity.
    std::optional<double> sensitivity;
};

struct StreamInfo {
    double rateHz = 0.0;
    std::vector<Channel> channels;
};

/// Consecutive samples of every channel. Time is index over rate, from 0 at the stream's first sample.
/// A block that starts after the previous one's end marks lost samples; a NaN marks one missing value.
class Block {
public:
    Block() = default;
    Block(std::int64_t firstIndex, std::size_t channels, std::size_t frames)
        : firstIndex_(firstIndex), channels_(channels), frames_(frames), samples_(channels * frames) {}

    [[nodiscard]] std::int64_t firstIndex() const { return firstIndex_; }
    [[nodiscard]] std::int64_t endIndex() const { return firstIndex_ + static_cast<std::int64_t>(frames_); }
    [[nodiscard]] std::size_t channels() const { return channels_; }
    [[nodiscard]] std::size_t frames() const { return frames_; }

    [[nodiscard]] std::span<double> channel(std::size_t index) {
        return std::span(samples_).subspan(index * frames_, frames_);
    }
    [[nodiscard]] std::span<const double> channel(std::size_t index) const {
        return std::span(samples_).subspan(index * frames_, frames_);
    }

    /// A copy of `count` frames from frame `offset` on.
    [[nodiscard]] Block slice(std::size_t offset, std::size_t count) const;
    /// A copy with only these channels, in this order.
    [[nodiscard]] Block select(std::span<const std::size_t> chosen) const;

private:
    std::int64_t firstIndex_ = 0;
    std::size_t channels_ = 0;
    std::size_t frames_ = 0;
    std::vector<double> samples_;
};

} // namespace chatter
