// Seeded random numbers that are the same on every platform, unlike the standard distributions.
#pragma once

#include <cstdint>
#include <numbers>

namespace chatter {

class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    /// The SplitMix64 generator.
    std::uint64_t bits() {
        state_ += 0x9e3779b97f4a7c15U;
        std::uint64_t mixed = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
        mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
        return mixed ^ (mixed >> 31U);
    }

    double uniform(double low, double high) {
        return low + (high - low) * static_cast<double>(bits() >> 11U) * 0x1p-53;
    }

    /// Mean 0 and deviation 1. The sum of four uniform numbers: bell-shaped, and quick.
    double noise() {
        constexpr std::uint64_t part = 0xffff;
        const std::uint64_t all = bits();
        const auto sum = static_cast<std::int64_t>((all & part) + ((all >> 16U) & part) +
                                                   ((all >> 32U) & part) + (all >> 48U));
        return (static_cast<double>(sum) - 2.0 * part) * (std::numbers::sqrt3 / (part + 1));
    }

private:
    std::uint64_t state_;
};

} // namespace chatter
