// Seeded recordings from a simulated shop, with what truly happened in them.
#pragma once

#include "core/detect/detector.h"
#include "core/process/setup.h"

namespace chatter::test {

enum class Truth : std::uint8_t {
    Calm,
    Unclear, ///< chatter is growing or dying away
    Chatter,
};

struct ShopCut {
    static constexpr double truthRateHz = 20.0;

    std::string story; ///< the operation, the sensor and the disturbances, for people
    StreamInfo stream;
    Block signal;        ///< in single precision, as recorders have it; NaN where a sample was lost
    CutConditions typed; ///< as a user would give them, slips included
    bool chatters = false;
    std::vector<Truth> truth;
    std::vector<double>
        chatterHz; ///< the tones of it that the sensor hears, as they fold; empty if not known
    std::vector<double> foreignHz; ///< steady tones that are not the cut's

    [[nodiscard]] double seconds() const { return static_cast<double>(signal.frames()) / stream.rateHz; }
    /// Unclear unless it is the same throughout.
    [[nodiscard]] Truth truthOver(double from, double to) const;
};

/// Milling, turning, drilling or grinding at 100 to 30 000 rpm. It chatters if the seed is even: its depth is
/// beyond the linear stability limit, the simulated chip's thickness confirms it, and the sensor hears it.
ShopCut shopCut(std::uint64_t seed);

/// The same, but stable, and with passes for a minute or more.
ShopCut stableShopWork(std::uint64_t seed);

/// A stable cut on a machine whose own tones glide and swell: the spindle runs up slowly, dips at each entry
/// and coasts down, the drive whines, and a guard rings at a harmonic.
ShopCut restlessCut(std::uint64_t seed);

} // namespace chatter::test
