// The value that a wandering measurement mostly had, in bounded memory.
#pragma once

#include <cstddef>
#include <map>
#include <optional>

namespace chatter {

/// A histogram of positive values. Their mean would land between two chatter tones, or two speeds.
class PrevailingValue {
public:
    /// Values within this fraction of one another count as one wandering value.
    explicit PrevailingValue(double tolerance) : tolerance_(tolerance) {}

    void add(double value);

    /// The median of the largest such group.
    [[nodiscard]] std::optional<double> value() const;

private:
    struct Bin {
        double sum = 0.0;
        std::size_t count = 0;
    };
    double tolerance_;
    std::map<long, Bin> bins_;
};

} // namespace chatter
