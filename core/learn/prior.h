// What may be true of a machine before any cut: a map from standard normal numbers to its modes.
#pragma once

#include "core/learn/draw.h"
#include "core/process/setup.h"

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace chatter::learn {

/// Unknowns that are moved together.
struct Block {
    std::size_t first = 0;
    std::size_t count = 0;
};

class Prior {
public:
    /// A measured response gives way to the modes fitted to it.
    Prior(const Setup& setup, double unforeseenPeak);

    [[nodiscard]] std::size_t size() const { return blocks_.back().first + blocks_.back().count; }
    [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
    [[nodiscard]] Draw draw(std::span<const float> unknowns) const;
    /// The setup as it stands.
    [[nodiscard]] Draw nominal() const;
    /// In the order of a draw's slots, each with its spread.
    [[nodiscard]] std::span<const Mode> modes() const { return modes_; }
    /// The deviation of the logarithm of the cutting coefficients.
    [[nodiscard]] double cuttingSpread() const { return cuttingSpread_; }

    /// The unknown that sets the frequency of an unforeseen mode.
    [[nodiscard]] std::size_t unforeseenFrequency(std::size_t which) const;
    /// Its value for this frequency. Nothing outside the range in which such modes are sought.
    [[nodiscard]] std::optional<float> unforeseenAt(double hz) const;

private:
    void addUnforeseen(Draw& draw, std::span<const float> unknowns) const;

    std::vector<Mode> modes_;
    /// For each mode, the earlier one in the other direction that is the same bending of a round part.
    std::vector<std::optional<std::size_t>> twins_;
    std::vector<Block> blocks_;
    double cuttingSpread_;
    bool twoDirections_;
    float unforeseenPeak_;
    float highestPeak_;
    Interval logHz_; ///< of unforeseen modes
};

} // namespace chatter::learn
