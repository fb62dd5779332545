// The value that a wandering measurement mostly had, in bounded memory.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace chatter {

/// Gathers positive values into clusters; a mean over all would land between two chatter tones or speeds.
class PrevailingValue {
public:
    /// Values within this fraction of a cluster's mean join it.
    explicit PrevailingValue(double tolerance) : tolerance_(tolerance) {}

    void add(double value);

    /// The mean of the largest cluster.
    [[nodiscard]] std::optional<double> value() const;

private:
    struct Cluster {
        double mean = 0.0;
        std::size_t count = 0;
    };
    double tolerance_;
    std::vector<Cluster> clusters_;
};

} // namespace chatter
