// The extremes and the mean of a channel, gathered as it is read.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <span>

namespace chatter {

/// Missing values do not count. With no value at all there is no result.
class ChannelRange {
public:
    void add(std::span<const double> samples);

    [[nodiscard]] std::optional<double> min() const { return ifAny(min_); }
    [[nodiscard]] std::optional<double> max() const { return ifAny(max_); }
    [[nodiscard]] std::optional<double> mean() const { return ifAny(sum_ / static_cast<double>(count_)); }

private:
    [[nodiscard]] std::optional<double> ifAny(double value) const {
        return count_ > 0 ? std::optional(value) : std::nullopt;
    }

    double min_ = std::numeric_limits<double>::infinity();
    double max_ = -std::numeric_limits<double>::infinity();
    double sum_ = 0.0;
    std::size_t count_ = 0;
};

} // namespace chatter
